"""The train.

`locomotives` (with `bundled_locomotives` and `locomotive_figures`) and `wagon_mix` describe its
parts, with the coefficients in `resistance`. `assembly` joins them, and `braking` gives the
distance to stop and whether the train starts again. `freight_train` gives its length, speed and
wagons to the other pages.
"""
