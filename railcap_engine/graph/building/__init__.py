"""Lays freight trains around the pinned ones. It shares no logic with the checker."""
