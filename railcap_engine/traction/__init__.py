"""Resistance, effort and brakes; the mass standard; the run."""
