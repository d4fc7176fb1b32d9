"""Formulas that follow an edit made in Excel."""
