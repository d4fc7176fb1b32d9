"""The window and the command line.

cli       the command line
shell     the window around the pages: session, documents, jobs, menus
pages     one folder a subject
grids     editors of the project's tables and settings
results   result blocks on screen
plots     charts, on screen and on paper
printing  reports on paper, and the File menu's output
widgets   small parts that all of these use
"""
