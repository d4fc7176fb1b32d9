"""The window around the pages.

application, window, menus     start-up, the frame and its commands
start_page, workspace          the first screen; the pages with `working_panel` and `problems_panel`
session                        the open project, undo and the list of problems
documents, recovery, importing opening, saving, autosave and import
jobs, task_bar                 long work, and the bars that show it
language, help                 the window's language; the manual
error_hook, error_log          unexpected errors
"""
