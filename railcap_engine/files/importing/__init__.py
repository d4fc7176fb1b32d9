"""Finds the project's tables in workbooks and text files as people keep them."""
