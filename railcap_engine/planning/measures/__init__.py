"""The kinds of measure, and what each does to a project."""
