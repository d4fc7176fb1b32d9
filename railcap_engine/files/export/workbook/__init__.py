"""The sheets of a workbook.

book, page_fit, tab_names                     cells, formats, tabs and printed pages
data_sheets, project_workbook                 the project's tables and settings, and templates
result_sheet, working_sheet, report_workbook  a report with its working
own_workbook, sheet_insertion                 results added to a copy of the user's workbook
"""
