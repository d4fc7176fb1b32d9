"""Opens files as worksheets.

worksheet                          a sheet of cells, and a location on it
opening                            picks the reader by the file's content
xlsx, xls_ods_details, text_files  the readers
size_limits                        refuses what is too large
"""
