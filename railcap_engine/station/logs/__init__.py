"""A station's logs of trains.

`stays` reads each row of the train log, `faults` checks the rows, and `train_log` adds up the
dwell. `means` gives the facilities' actual figures from this log and from the hump's.
"""
