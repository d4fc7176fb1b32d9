"""Non-stop crossing on single track, and intervals built up from their parts."""
