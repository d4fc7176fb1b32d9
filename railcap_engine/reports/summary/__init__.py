"""The summary sheet, with which the report and the workbook open.

`sheet` has the sheet and its JSON, `conclusion` its statements, `charts` the line and the years,
and `tables` the assumptions and the measures that would help.
"""
