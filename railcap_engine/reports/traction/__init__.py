"""Traction: two sheets, each with its JSON.

`mass_sheet` is made of `mass`, `forces` and `best_mass`; `run_sheet` of `run`, which plots
`series`. `stock` shows the locomotives and the wagon mix.
"""
