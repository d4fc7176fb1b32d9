"""A station study as answers, charts and tables."""
