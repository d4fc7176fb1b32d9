"""The High-speed trains page."""
