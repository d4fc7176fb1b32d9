"""Result blocks on screen.

`view` is the scrolling column. It shows each block with `answer`, `table` or `notes`.
`working_html` writes a figure's working as rich text.
"""
