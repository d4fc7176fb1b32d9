"""High-speed trains among freight on double track."""

from railcap_engine.model.fields import Record


class MixedTraffic(Record):
    """High-speed trains among freight on double track."""
