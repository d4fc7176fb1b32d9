"""How heavy a train may be, and how it runs.

`train` describes the train, `mass` finds the mass standard, and `run` gives speeds, times and
energy. `formulas` has the published formulas, and `wording` the labels that all three share.
"""
