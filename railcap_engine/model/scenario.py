"""Scenarios, the forecast and the candidate measures."""

from railcap_engine.model.fields import Record


class Planning(Record):
    """Scenarios, the forecast and the candidate measures."""
