"""Scenarios.

`sheet` has the sheet and its JSON. Its parts are the `comparison`, the staged `plan` and the
`sensitivity`; `charts` sets carrying capacity against the demand.
"""
