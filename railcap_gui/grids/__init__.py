"""Editors generated from the model's declared fields.

`grid` has the widgets and their keys, `delegate` a cell's editor and marks, and `clipboard` copy
and paste. `table_model` and `settings_model` feed them, and share `grid_model`.
"""
