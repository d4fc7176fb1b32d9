"""Traction's results as answers, tables and charts."""
