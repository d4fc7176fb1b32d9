"""The project's freight train, as every page takes it: its locomotives, mass and wagon mix."""

from typing import NamedTuple

from railcap_engine.caching import cached_by_identity
from railcap_engine.model.line import Direction
from railcap_engine.model.rolling_stock import Locomotive, RollingStock
from railcap_engine.model.traffic import Traffic
from railcap_engine.traction.train.locomotives import find_locomotive


class Consist(NamedTuple):
    """One type of freight train in one direction."""

    stock: RollingStock
    """With this type's locomotive chosen."""
    mass_t: float | None

    @property
    def locomotive(self) -> Locomotive | None:
        found = find_locomotive(self.stock, self.stock.locomotive)
        return found[1] if found else None


def consists(stock: RollingStock, traffic: Traffic, direction: Direction) -> tuple[Consist, ...]:
    """The direction's train, or with locomotive shares one for each type that hauls any."""
    shared = tuple(
        Consist(_hauled_by(stock, row.name), getattr(row, f"mass_{direction}_t"))
        for row in traffic.fleet
        if row.share_percent
    )
    return shared or (Consist(stock, traffic.mass_t(direction)),)


@cached_by_identity
def _hauled_by(stock: RollingStock, name: str) -> RollingStock:
    """A name that is no known locomotive's is only a label, and changes nothing."""
    is_known = name and find_locomotive(stock, name)
    return stock.model_copy(update={"locomotive": name}) if is_known else stock
