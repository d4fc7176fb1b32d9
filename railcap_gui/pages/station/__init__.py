"""The parts of the Stations page."""
