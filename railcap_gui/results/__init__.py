"""Result blocks on screen.

`view` is the scrolling column. It shows each block with `answer`, `table` or `notes`.
`formula_layout` sets a formula in type, for paper too, and `working_html` the words round it.
"""
