"""Scenarios.

`sheet` has the sheet and its JSON. Its parts are the `comparison` under its `headline`, the staged
`plan` and the `sensitivity`; `charts` sets carrying capacity against the demand.
"""
