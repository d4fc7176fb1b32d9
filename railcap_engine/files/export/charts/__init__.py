"""Excel's own charts.

bars    bars by name, which follow the sheet's figures
curves  curves, and which charts a spreadsheet can draw
series  the strokes and the numbers of both
"""
