"""Line capacity.

`sheet` has the sheet and its JSON, `summary` the answer and tables, `charts` the bars and schemes.
"""
