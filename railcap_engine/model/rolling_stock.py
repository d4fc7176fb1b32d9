"""Locomotives, wagons and the train that they make."""

from railcap_engine.model.fields import Record


class RollingStock(Record):
    """Locomotives, wagons and the train that they make."""
