"""The Overview page.

`page` lays the summary sheet's blocks out as panels. `verdict_banner`, `action_list` and
`step_strip` are its widgets, and `next_steps` says what to do next.
"""
