"""Finds the tables on a sheet."""
