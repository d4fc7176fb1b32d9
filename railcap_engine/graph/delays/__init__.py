"""How a timetable takes delays.

inputs        what a study needs, the assumed entry delays, and why it cannot be made
schedule      the trains of several days in a row, and the times at which they really ran
keep_order    many days at once, with the timetable's order of trains
reservations  what the trains already dispatched leave free
free_path     a train's earliest path through what is free
priority      the dispatcher who puts passenger trains first
late_trains   named trains made late, and those that they hold up
random_days   many days of random delays, summed up

Only `inputs` is free of numpy, and so may be imported at start-up.
"""
