"""The Overview page.

`page` lays the summary sheet's blocks out as panels. `verdict_banner` and `action_list` are its
widgets, and `next_steps` says what to enter next.
"""
