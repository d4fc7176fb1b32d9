"""The mass standard and its limits."""
