"""A train's run over the profile.

`departures` chooses the trains. `route` and `route_cells` prepare the profile, and `force_tables`
the train. `stages` drives the `integrator` to get a `speed_curve`, from which come `running_times`,
`energy` and `heating`.
"""
