"""What headings mean.

lexicon, words, units     the words and units of three languages
qualifying_words          the words that change what a table's figures mean
setting_names             the setting that a row of a list names
section_names             a section's name as its two stations
table_kinds               the tables and columns that can be imported
header_rows, legends      which rows of a sheet are headings, and what notes add to them
meanings, column_mapping  the field that a heading names, and that a column fills
"""
