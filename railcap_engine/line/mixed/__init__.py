"""High-speed trains among freight: displacement, flights and coupling."""
