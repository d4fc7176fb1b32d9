"""Line capacity.

`sheet` has the sheet and its JSON, `summary` the answer and tables, `verdict` the sentences on the
verdict and the limits, and `charts` the bars and schemes.
"""
