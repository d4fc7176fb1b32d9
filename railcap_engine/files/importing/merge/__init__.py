"""Puts what was read into a project.

fitting    fits a table to the line's stations and direction
joining    makes one table of its parts
applying   replaces the project's tables
kept_data  the rows and notes that stay
"""
