"""The train graph.

`sheet` has the sheet and its JSON, `summary` the answer, `tables` the indicators and the timetable,
`chart` the small graph, and `problems` the conflicts in words.
"""
