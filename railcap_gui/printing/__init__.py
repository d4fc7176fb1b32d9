"""Reports on paper, and the File menu's output.

`blocks`, `tables`, `working` and `form` turn a report into pieces, set in the font of `lettering`.
`pages` breaks them into pages, `output` paints those on a printer or a PDF, and `preview` on
screen. `output_actions` are the menu's commands, the exports to Excel among them.
"""
