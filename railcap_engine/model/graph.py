"""The day's trains."""

from railcap_engine.model.fields import Record


class Graph(Record):
    """The day's trains."""
