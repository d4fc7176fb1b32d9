"""A station's logs of the day."""
