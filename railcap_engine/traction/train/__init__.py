"""The train.

`locomotives` (with their `characteristics` and `locomotive_figures`) and `wagon_mix` describe its
parts, with the coefficients in `resistance`. They come from the project, or from
`bundled_locomotives` and `bundled_wagons`, which `copying` puts into it. `assembly` joins the
parts, and `freight_train` is the train that the other subjects read. `specific_forces` tabulates
its forces, and `braking` gives the distance to stop and whether it starts again.
"""
