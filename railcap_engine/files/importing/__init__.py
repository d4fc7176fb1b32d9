"""Finds the project's tables in workbooks and text files as people keep them.

`importer` runs these steps in order, and `remarks` collects their warnings and questions.

readers/    open files as worksheets
headings/   tell what headings mean
detection/  find the tables on a sheet
cells/      read cells as values
tables/     turn each table into the project's rows
merge/      put the rows into the project
"""
