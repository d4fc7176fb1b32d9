"""Finds the tables on a sheet.

table_search, cards            each table's header and kind
table_body                     its records, groups, totals and notes
column_roles, column_contents  which columns are read, and why the others are not
missing_columns                asks which unknown column holds a figure that is lacking
surroundings, qualifiers       what qualifies a table: it is understood, or put to the user
"""
