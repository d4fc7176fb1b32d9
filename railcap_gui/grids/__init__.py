"""Editors generated from the model's declared fields.

`grid` has the widgets and their keys, `delegate` a cell's editor, and `clipboard` copy and paste.
`table_model` and `settings_model` feed them, and share `grid_model`. `cell_face` is what a cell
shows, and `cell_painter` paints it.
"""
