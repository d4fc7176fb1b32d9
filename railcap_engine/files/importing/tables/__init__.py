"""Turns each kind of table into rows of the project.

sheet_reading                             goes through the sheets and picks among the rest
sections, station_rows, kilometre_posts   the line and its profile
setting_rows, printed_timetable, records  settings, timetables and all other tables
own_sheets                                sheets that RailCap wrote
totals                                    checks totals against their rows
"""
