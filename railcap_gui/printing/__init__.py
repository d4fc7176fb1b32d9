"""Reports on paper, and the File menu's output.

`blocks`, `tables`, `working`, `contents` and `form` turn the calculation note into pieces, set in
the font of `lettering`. `pages` breaks them into pages, `output` paints those, and `preview` shows
them. `printer` puts any pages on a printer or into a PDF, and `word_copy` writes the note for Word.
`output_actions` are the menu's commands, the exports to Excel among them.
"""
