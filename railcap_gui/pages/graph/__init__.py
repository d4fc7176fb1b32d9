"""The Train graph page.

`page` joins `view` (the graph), `answer_strip`, `toolbar` and `side_panel`. `build_job` builds the
graph in the background. `dialogs` add a train and print; `drawing` draws for screen and paper.
"""
