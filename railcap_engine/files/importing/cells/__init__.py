"""Reads a cell as the value of a field."""
