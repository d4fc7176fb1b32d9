"""Parts that many pages and dialogs use.

`common` has labels, layouts, questions and file dialogs, `columns` the widths of tables' columns,
and `theme` the colours.
"""
