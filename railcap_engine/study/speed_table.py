"""The speed-by-mass table. Each row belongs to one locomotive and serves no other."""

from bisect import bisect_left
from collections.abc import Iterator

from railcap_engine.i18n import tr
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Place, Problem, error, missing
from railcap_engine.model.rolling_stock import RollingStock, SpeedByMass
from railcap_engine.traction.train.bundled_locomotives import name_key
from railcap_engine.traction.train.locomotives import find_locomotive, unknown_locomotive


def _name(stock: RollingStock, name: str) -> str:
    found = find_locomotive(stock, name)
    return found[1].name if found else name


def owner_of(stock: RollingStock, entry: SpeedByMass) -> str:
    """The row's own locomotive, or else the project's first, or else the train's."""
    is_named = entry.locomotive or find_locomotive(stock, "")
    return _name(stock, entry.locomotive if is_named else stock.locomotive)


def own_rows(stock: RollingStock) -> list[tuple[int, SpeedByMass]]:
    """The train locomotive's rows with their numbers, by rising mass. None while one is wrong."""
    if not stock.speed_by_mass or any(speed_table_problems(stock)):
        return []
    hauling = name_key(_name(stock, stock.locomotive))
    rows = [
        (row, entry)
        for row, entry in enumerate(stock.speed_by_mass)
        if entry.mass_t and name_key(owner_of(stock, entry)) == hauling
    ]
    return sorted(rows, key=lambda pair: pair[1].mass_t or 0)


def table_speed_kmh(stock: RollingStock, direction: Direction, mass_t: float) -> float | None:
    """On the straight line between the table's masses. None outside them."""
    points: list[tuple[float, float]] = [
        (entry.mass_t, speed)
        for _, entry in own_rows(stock)
        if entry.mass_t and (speed := getattr(entry, f"{direction}_kmh"))
    ]
    if not points or not points[0][0] <= mass_t <= points[-1][0]:
        return None
    above = bisect_left(points, (mass_t, 0))
    heavy_t, slow = points[above]
    if heavy_t == mass_t:
        return slow
    light_t, fast = points[above - 1]
    return fast + (slow - fast) * (mass_t - light_t) / (heavy_t - light_t)


def with_owner_named(stock: RollingStock, owner: str) -> RollingStock:
    """The stock with the rows that name no locomotive kept for this one, if it is known."""
    is_other = _name(stock, owner) != owner_of(stock, SpeedByMass())
    if not (stock.speed_by_mass and owner and is_other and find_locomotive(stock, owner)):
        return stock
    rows = tuple(
        entry if entry.locomotive or entry.is_blank else entry.replace(locomotive=owner)
        for entry in stock.speed_by_mass
    )
    return stock.model_copy(update={"speed_by_mass": rows})


def speed_table_problems(stock: RollingStock) -> Iterator[Problem]:
    seen, unknown = set(), set()
    for row, entry in enumerate(stock.speed_by_mass):
        place, name = Place("speed_by_mass", row, "mass_t"), entry.locomotive
        key = name_key(owner_of(stock, entry)), entry.mass_t
        if entry.mass_t is None and not entry.is_blank:
            yield missing(place)
        elif entry.mass_t and key in seen:
            yield error(
                tr("{name} is listed twice. Keep one row.", name=float(entry.mass_t)), place
            )
        elif name and name not in unknown and not find_locomotive(stock, name):
            unknown.add(name)
            yield unknown_locomotive(stock, name, Place("speed_by_mass", row, "locomotive"))
        seen.add(key)
