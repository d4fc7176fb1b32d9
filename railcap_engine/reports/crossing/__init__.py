"""Non-stop crossing.

`sheet` has the sheet and its JSON. Its parts are the `loop`'s length, the order of `conversion`,
the stations' `conditions`, and the `intervals` built up from their parts.
"""
