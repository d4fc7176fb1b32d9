"""Stations studied on their own: tracks, facilities and logs."""

from railcap_engine.model.fields import Record


class StationStudies(Record):
    """Stations studied on their own: tracks, facilities and logs."""
