"""Tables and charts of line capacity."""
