"""Pieces that many pages and dialogs use."""
