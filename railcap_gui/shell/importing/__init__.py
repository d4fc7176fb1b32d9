"""An import in the window.

`flow` leads it from the file to the undo step. `preview` is the dialog, with the user's sheet in
`sheet_view` and the choices in `table_panel`. `remembered_choices` keeps those for the next time.
`pasting` takes a range that is pasted into a grid with its headings the same way.
"""
