"""Lays freight trains around the pinned ones. It shares no logic with the checker.

spacing, free_minutes, windows          when a train may enter a section, and where windows go
upper_bound, track_limits               the proved limit on the freight trains
train_counts, even_spread               how many trains to aim at, and how evenly
cheapest_path, train_by_train           laying one train at a time
other_trains                            laying the traffic table's passenger and other trains
overlaps                                fitting one more train by pushing the others aside
solver_model, section_by_section        fitting all trains at once with CP-SAT
shorter_waits                           improving a solution that has its trains
search, search_state, search_strategy   the two searchers, what they share, and what they try next
work_clock                              their work, counted so that a build can be repeated
"""
