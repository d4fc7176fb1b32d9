"""The capacity of a line, in pairs of trains and in tonnes.

`in_use` gives the line its train's times, from `freight_runs`, and its kind of traction.
`conditions` reads each section's inputs and `checks` finds their problems. `periods` and
`stop_choice` give the graph period, and `throughput` the pairs. `displacement` takes off the other
trains, `carrying` turns the rest into tonnes, and `need` gives what the traffic requires.
`other_limits` has the caps of stations, power supply and depots. `capacity` puts them together,
`verdict` judges the result and `overload` warns of it. `estimate` works from speed alone, and
`formulas` has the published ones.
"""
