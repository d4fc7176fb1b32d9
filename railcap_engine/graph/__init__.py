"""The 24-hour train graph.

trains, layout           a train's path, and the line as the graph's rules see it
timetable, laying        trains from the timetable's rows, or from a departure and running times
traffic_trains           the traffic table's trains that the timetable lacks
checker                  the rules, and the conflicts with them
study, fingerprint       the saved graph, read and checked; whether its line has changed
needed, load_curve       the freight pairs that the traffic needs; speed against pairs
editing, mending         edits by hand; the least change that ends a conflict
indicators, compression  speeds, waits and the occupancy of sections
builder, building/       the search for freight paths
delays/                  how the timetable takes delays
"""
