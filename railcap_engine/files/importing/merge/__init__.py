"""Puts what was read into a project."""
