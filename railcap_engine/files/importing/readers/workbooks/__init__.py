"""The readers of spreadsheets.

xlsx, xlsb, xls, ods, xml2003  one for each format
cell_styles                    what a number format and a font say of a cell, in any of them
"""
