"""What joins the subjects."""
