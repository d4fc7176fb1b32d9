"""Turns each kind of table into rows of the project."""
