"""The mass standard.

`standard` takes the least of the limits, with the grades and lengths of `line_conditions` and the
limit by the run from `run_limit`. `couplers` checks a mass, and `whole_wagons` makes up the train.
"""
