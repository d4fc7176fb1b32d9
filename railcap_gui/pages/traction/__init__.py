"""What the traction pages are made of."""
