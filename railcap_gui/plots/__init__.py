"""Charts on screen and on paper.

`chart_painter` draws one, with the axes of `scale` and the pens of `strokes`. `track_plan` draws
the line over it. `chart_view` is the widget that shows it.
"""
