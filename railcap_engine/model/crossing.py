"""Non-stop crossing and station intervals on single track."""

from railcap_engine.model.fields import Record


class Crossing(Record):
    """Non-stop crossing and station intervals on single track."""
