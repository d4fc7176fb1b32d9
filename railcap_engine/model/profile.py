"""The line's grades, curves and speed limits."""

from railcap_engine.model.fields import Record


class Profile(Record):
    """The line's grades, curves and speed limits."""
