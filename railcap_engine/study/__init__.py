"""What joins the subjects.

`best_mass` sweeps the train mass through the run and the line's capacity. `adoption` puts the mass
standard and the calculated running times in place of the typed ones.
"""
