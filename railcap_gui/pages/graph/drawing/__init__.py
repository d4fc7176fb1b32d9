"""The train graph drawn, on screen and on paper.

`sheet` draws it from `geometry`, `labels`, `margins` and `pens`. `paper` lays it out for printing,
as `paper_options` say.
"""
