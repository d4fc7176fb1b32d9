"""Formulas that follow an edit made in Excel.

excel_formula   a figure's formula in Excel's spelling
figure_cells    which cell holds each figure
hidden_sheet    the inputs as exported, and the charts' numbers
changed_inputs  the line that says whether inputs were changed
limiting_row    the mark and the name of the limiting element
"""
