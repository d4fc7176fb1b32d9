"""The train graph as blocks."""
