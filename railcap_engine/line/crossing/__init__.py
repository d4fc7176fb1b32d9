"""Crossing without stopping, and station intervals built up from their steps.

`loop` gives the length needed, from `formulas` and the braking in `trains`. `places` lists the
stations, `checklist` checks each, and `study` puts these together. `conversion` orders the stations
to convert. `intervals` builds up the station intervals and the headway.
"""
