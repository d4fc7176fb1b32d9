"""Reports on paper: page layout, PDF and the printer."""
