"""High-speed trains among freight.

`sheet` has the sheet and its JSON, `tables` the study's three parts, and `charts` their charts.
"""
