"""The window around the pages.

application, window, menus     start-up, the frame and its commands
starting                       the start page, and the questions of a new project
workspace, frame               the pages, and what stands around them
working_panel, answer_working  a figure's typeset working; large figures that ask for it
session                        the open project, undo and the list of problems
documents, recovery, importing opening, saving, autosave and import
jobs, task_bar                 long work, and the bars that show it
language, help                 the window's language; the manual
error_hook, error_log          unexpected errors
"""
