"""Lays freight trains around the pinned ones. It shares no logic with the checker.

spacing, free_minutes, windows          when a train may enter a section, and where windows go
upper_bound, train_counts, even_spread  how many trains to aim at, and how evenly
cheapest_path, train_by_train           laying one train at a time
solver_model, section_by_section        fitting all trains at once with CP-SAT
shorter_waits                           improving a solution that has its trains
search_state, search_strategy           what the threads share, and what they try next
"""
