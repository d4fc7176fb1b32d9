"""What joins the subjects.

`best_mass` sweeps the train mass through the run and the line's capacity. `adoption` puts the mass
standard and the calculated running times in place of the typed ones. `following_times` scales typed
times to another train, by runs or by the `speed_table`; `times_check` compares them with the run's.
`cells` tells a grid what stands behind a cell. `starting_points` has usual values to begin with.
"""
