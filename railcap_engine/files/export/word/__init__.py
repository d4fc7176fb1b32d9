"""The report as a Word file, with real headings, tables and equations.

`report_file` sets the calculation note in a `word_file`, which keeps the sections of paper, the
contents and the pictures. `form`, `tables`, `formulas` and `equations` make the parts, out of
`markup` and in the `styles`. Charts need Qt, so the caller draws them:
`railcap_gui.printing.word_copy` is the way in.
"""
