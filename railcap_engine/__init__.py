"""RailCap's calculations. Imports no Qt."""
