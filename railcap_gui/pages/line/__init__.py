"""The Line, Traffic and Capacity pages."""
