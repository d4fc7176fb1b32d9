"""High-speed trains among freight on double track.

`interval` and `overtaking` give the times of an overtaking, `flights` the paths and waits, and
`coefficients` the displacement by each method, from `formulas`. `study` compares the methods and
variants, and `sweeps` gives the curves for charts. `freight` is the train that is overtaken.
"""
