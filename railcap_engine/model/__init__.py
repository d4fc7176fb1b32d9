"""The project's data, by subject."""
