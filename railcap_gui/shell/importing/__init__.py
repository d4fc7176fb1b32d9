"""The import preview: the user's sheet, what is read from it, and the choices."""
