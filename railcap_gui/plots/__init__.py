"""Charts on screen and on paper.

`chart_painter` draws one, with the axes of `scale` and the pens of `strokes`. `chart_view` is the
widget that shows it.
"""
