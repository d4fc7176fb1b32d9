"""The Line, Traffic and Capacity pages, one module each."""
