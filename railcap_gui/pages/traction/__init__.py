"""The Rolling stock, Mass standard and Speed profile pages, one module each.

`train_picker` chooses a ready train. `speed_plot`
draws a run, with the axes and legend of `plot_parts`.
"""
