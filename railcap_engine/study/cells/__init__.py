"""What a grid says of a cell besides what was typed in it.

`values_in_use` gives an empty cell's value with its origin, by the rules in `line_values`,
`train_values` and `study_values`, which share `origins`. `overrides` finds the inputs that others
put out of use. `name_lists` gives the names that a cell may hold.
"""
