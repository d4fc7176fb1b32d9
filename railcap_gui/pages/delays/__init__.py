"""Delays: the `page`, its `late_tab` for one late train, and the `view` that draws it."""
