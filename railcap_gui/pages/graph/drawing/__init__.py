"""The train graph drawn, on screen and on paper."""
