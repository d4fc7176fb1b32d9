"""Fields: their `declaration`, the `values` that people type into them, and their `units`."""
