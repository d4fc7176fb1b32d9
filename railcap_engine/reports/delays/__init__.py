"""Delays.

`sheet` is the report's sheet, `random_days` its blocks and JSON, and `late_trains` those of named
trains made late.
"""
