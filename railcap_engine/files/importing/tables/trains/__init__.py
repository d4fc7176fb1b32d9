"""Tables of trains.

printed_timetable, calls  find a timetable with a column for each train; give any timetable's calls
log_days                  a log of several days
"""
