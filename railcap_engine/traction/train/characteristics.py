"""One locomotive's tables of effort, current and heating: the project's, or else the bundled."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from railcap_engine.i18n import Label, tr
from railcap_engine.model.problems import Place, Problem, error, errors_among, missing, warning
from railcap_engine.model.rolling_stock import EffortPoint, HeatingPoint, RollingStock
from railcap_engine.traction.train.bundled_locomotives import BundledTables

_Rows = Sequence[tuple[int | None, EffortPoint | HeatingPoint]]
"""Each with its row in the project, or None if it is bundled."""
_EFFORT_COLUMNS = ("speed_kmh", "effort_kn")
_HEATING_COLUMNS = ("current_a", "steady_rise_c", "time_constant_min")
_STARTING_EXCESS = 1.03
"""The current at rest flows for seconds, so it may pass the heating table's end by this much."""


class Point(NamedTuple):
    speed_kmh: float
    effort_kn: float


class Motor(NamedTuple):
    """What the heating of one traction motor follows from."""

    full_currents_a: tuple[float, ...]
    """At each point of the effort table."""
    currents_a: tuple[float, ...]
    steady_rises_c: tuple[float, ...]
    time_constants_min: tuple[float, ...]
    """These three are the heating table's columns, from no current up."""


class Characteristics(NamedTuple):
    points: tuple[Point, ...] = ()
    motor: Motor | None = None
    status: Label = ""
    """Of the bundled tables, where one is in use."""


def read_characteristics(
    stock: RollingStock, names: Collection[str], bundled: BundledTables, problems: list[Problem]
) -> Characteristics:
    """`names` are those by which the project's rows mean this locomotive."""
    efforts = _rows(stock.efforts, names, bundled.efforts)
    heating = _rows(stock.motor_heating, names, bundled.heating)
    if faults := [*_effort_faults(efforts), *_heating_faults(heating)]:
        problems += faults
        return Characteristics()
    points = tuple(map(Point, *(_column(efforts, name) for name in _EFFORT_COLUMNS)))
    motor = _motor(efforts, heating, stock.effort_factor, problems) if heating else None
    in_use = [*efforts, *(heating if motor else ())]
    is_bundled = any(row is None for row, _ in in_use)
    return Characteristics(points, motor, bundled.status if is_bundled else "")


def _rows(
    table: Sequence[EffortPoint | HeatingPoint],
    names: Collection[str],
    bundled: Sequence[EffortPoint | HeatingPoint],
) -> _Rows:
    own = [(row, p) for row, p in enumerate(table) if p.locomotive in names and not p.is_blank]
    return own or [(None, point) for point in bundled]


def _column(rows: _Rows, name: str) -> tuple[float, ...]:
    return tuple(getattr(point, name) for _, point in rows)


def _empty_cells(key: str, rows: _Rows, columns: Sequence[str]) -> list[Problem]:
    cells = ((row, name) for row, point in rows for name in columns if getattr(point, name) is None)
    return [missing(Place(key, row, name)) for row, name in cells]


def _not_rising(key: str, rows: _Rows, column: str) -> Iterator[Problem]:
    """Sorting would hide a slip such as 7 for 70, so the order is the user's to mend."""
    for (_, before), (row, point) in pairwise(rows):
        value, last = float(getattr(point, column)), float(getattr(before, column))
        if value <= last:
            message = tr(
                "{value} follows {last}, but this column must rise from row to row. "
                "Correct the value, or put the rows in order.",
                value=value,
                last=last,
            )
            yield error(message, Place(key, row, column))


def _effort_faults(rows: _Rows) -> list[Problem]:
    if faults := _empty_cells("efforts", rows, _EFFORT_COLUMNS):
        return faults
    if len(rows) == 1:
        message = tr("An effort table needs two speeds or more. Add a row.")
        return [error(message, Place("efforts", rows[0][0], "speed_kmh"))]
    return list(_not_rising("efforts", rows, "speed_kmh"))


def _heating_faults(rows: _Rows) -> list[Problem]:
    return (
        _empty_cells("motor_heating", rows, _HEATING_COLUMNS)
        or list(_not_rising("motor_heating", rows, "current_a"))
        or list(_not_rising("motor_heating", rows, "steady_rise_c"))
    )


def _motor(efforts: _Rows, heating: _Rows, factor: float, problems: list[Problem]) -> Motor | None:
    gaps = _empty_cells("efforts", efforts, ["current_a"])
    if len(gaps) == len(efforts):
        if (row := heating[0][0]) is not None:
            message = tr("Heating is not checked until the effort table has the motor's currents.")
            problems.append(warning(message, Place("motor_heating", row, "current_a")))
        return None
    faults = gaps or list(_currents_beyond(efforts, heating, factor))
    problems += faults
    if errors_among(faults):
        return None
    rows = list(zip(*(_column(heating, name) for name in _HEATING_COLUMNS), strict=True))
    if rows[0][0] > 0 or len(rows) == 1:  # no current, no heat
        rows.insert(0, (0, 0, rows[0][2]))
    (before_a, before_c, _), (last_a, last_c, last_min) = rows[-2:]
    more_a = last_a * (_STARTING_EXCESS - 1)
    rows.append(
        (
            last_a + more_a,
            last_c + more_a * (last_c - before_c) / (last_a - before_a or 1),
            last_min,
        )
    )
    return Motor(_column(efforts, "current_a"), *zip(*rows, strict=True))


def _currents_beyond(efforts: _Rows, heating: _Rows, factor: float) -> Iterator[Problem]:
    last_row, last_a = heating[-1][0], _column(heating, "current_a")[-1]
    drawn = [current * max(factor, 1) for current in _column(efforts, "current_a")]
    for (row, _), speed, current in zip(efforts, _column(efforts, "speed_kmh"), drawn, strict=True):
        if current <= last_a:
            continue
        place = Place("efforts", row, "current_a")
        if row is None:
            place = (
                Place("effort_factor")
                if last_row is None
                else Place("motor_heating", last_row, "current_a")
            )
        values = {"current": current, "last": last_a}
        if speed > 0 or current > last_a * _STARTING_EXCESS:
            message = tr(
                "The motor draws {current:.0f} A, but the heating table ends at {last:.0f} A. "
                "Correct the current, or extend the table.",
                **values,
            )
            yield error(message, place)
            return
        if row is not None or last_row is not None:  # a bundled table's status says this
            message = tr(
                "At rest the motor draws {current:.0f} A, just past the heating table's "
                "{last:.0f} A. Its last slope is continued for those seconds.",
                **values,
            )
            yield warning(message, place)
