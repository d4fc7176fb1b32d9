"""Scenarios, the staged plan and the sensitivity as blocks."""
