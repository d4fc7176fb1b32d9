"""The 24-hour train graph.

trains, layout           a train's path, and the line as the graph's rules see it
timetable, laying        trains from the timetable's rows, or from a departure and running times
checker                  the rules, and the conflicts with them
study                    the saved graph, read and checked
editing                  edits by hand
indicators, compression  speeds, waits and the occupancy of sections
builder, building/       the search for freight paths
"""
