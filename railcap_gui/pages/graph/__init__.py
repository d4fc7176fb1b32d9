"""The train graph on screen and on paper."""
