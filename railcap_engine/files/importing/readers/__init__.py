"""Opens files as worksheets.

worksheet                the one model of a sheet and its cells, and a location on it
opening                  picks the reader by the file's content
workbooks/, documents/   the readers of spreadsheets; of Word documents and web pages
text_files, encodings    the reader of CSV; bytes as text
office_package           the parts of a zipped file, and XML that is safe to parse
sheet_builder            gathers a reader's cells into sheets
size_limits, unreadable  refuse what is too large, and what cannot be read
"""
