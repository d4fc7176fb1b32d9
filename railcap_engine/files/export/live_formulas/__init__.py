"""Formulas that follow an edit made in Excel, and the marks on whatever does not.

excel_formula   a figure's formula in Excel's spelling
figure_cells    which cell holds each figure
input_formula   how a data sheet's cell is read: a blank or a bad value gives an error
linked_parts    which of a report's figures are linked to the data sheets
hidden_sheet    the cells that no reader needs, such as the charts' numbers
changed_inputs  counts the changes in what each part of the report reads
choices         what RailCap chooses by the numbers, and formulas keep as exported
old_marks       strikes out what is out of date, and says why
limiting_row    the mark and the name of the limiting element
"""
