"""The mass standard.

`standard` takes the least of the limits, with the grades and lengths of `line_conditions`.
`run_limit` and `heating_limit` find theirs by runs over the profile. `couplers` checks a mass, and
`whole_wagons` makes up the train.
"""
