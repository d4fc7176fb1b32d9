"""The readers of documents that hold tables among their text.

word, web_page  give a file's paragraphs and tables
layout          lays those out as sheets
"""
