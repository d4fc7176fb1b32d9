"""Puts what was read into a project.

joining    makes one table of its parts
applying   replaces the project's tables
kept_data  the rows and notes that stay
"""
