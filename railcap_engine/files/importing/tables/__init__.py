"""Turns each kind of table into rows of the project.

sheet_reading                             goes through the sheets and picks among the rest
sections, station_rows, kilometre_posts   the line and its profile
setting_rows, records                     settings, and all other tables
rolling_stock, traffic, station_work      what some of those need besides
trains/                                   timetables and train logs
own_sheets                                sheets that RailCap wrote
totals, plausibility                      check totals, units and results
"""
