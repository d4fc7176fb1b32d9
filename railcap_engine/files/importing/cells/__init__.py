"""Reads a cell as the value of a field.

number_formats, time_formats, decimal_separator  how people spell numbers and times
dates                                            and dates
read_values                                      values, rows and parts of tables
cell_reader                                      the cells of one table
"""
