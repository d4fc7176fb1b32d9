"""Excel's own charts."""
