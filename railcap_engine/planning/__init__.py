"""Scenarios, their comparison and the staged plan."""
