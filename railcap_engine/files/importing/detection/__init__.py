"""Finds the tables on a sheet.

table_search  each table's header and kind
table_body    its records, groups, totals and notes
column_roles  which columns are read, and why the others are not
"""
