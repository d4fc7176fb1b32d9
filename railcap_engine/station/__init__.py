"""The capacity of a station's parks, lead tracks and humps.

`study` picks one station's rows. `operations` adds up the times, `facility` applies `formulas`, and
`capacity` finds the weak spot; `variants` does so with some work switched off. `results` puts them
together with `logs`. `actual` fills in figures from the logs, and `edits` renames and deletes.
"""
