"""Opens files as worksheets."""
