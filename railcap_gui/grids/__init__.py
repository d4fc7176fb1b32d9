"""Editors generated from the model's declared fields."""
