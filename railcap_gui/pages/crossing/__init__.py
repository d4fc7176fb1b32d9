"""The Non-stop crossing page."""
