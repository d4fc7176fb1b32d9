"""Station studies.

`sheet` has the sheet and `json_output` its JSON. `capacity` shows the facilities, `variants` the
cases compared, `logs` and `log_charts` the day's logs. `row_keys` ties a result to its input row.
"""
