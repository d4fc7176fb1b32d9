"""The manual inside the window.

`manual` finds its pages, `manual_page` shows one, and `viewer` is the window with the search.
"""
