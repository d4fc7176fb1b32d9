"""Finds what a measure points at, and says so plainly when it is gone."""

from functools import lru_cache
from typing import Any, TypeVar, cast

from railcap_engine.i18n import Label, tr
from railcap_engine.model.fields.declaration import Record
from railcap_engine.model.line import Line

R = TypeVar("R", bound=Record)


class NotApplicable(Exception):
    """A measure or a typed change cannot be applied. `field` is the column at fault."""

    def __init__(self, message: Label, field: str | None = None) -> None:
        super().__init__(message)
        self.message, self.field = message, field


def updated(record: R, **values: Any) -> R:
    """A row with valid values put in. Equal requests give one object, which the plan relies on
    for speed: it makes the same few rows many thousands of times.
    """
    return cast(R, _updated(record, tuple(values.items())))


@lru_cache(maxsize=4096)
def _updated(record: Record, values: tuple[tuple[str, Any], ...]) -> Record:
    update = dict(values)
    rejected = tuple(pair for pair in record.rejected if pair[0] not in update)
    return record.model_copy(update={**update, "rejected": rejected})


def off_the_line(station: str, field: str) -> NotApplicable:
    message = tr(
        "There is no station “{name}” on the line. Choose another, or delete this row.",
        name=station,
    )
    return NotApplicable(message, field)


def stretch(line: Line, start: str, end: str) -> list[int]:
    """The rows of the sections from one station to another, in that order.

    With neither station named, the whole line.
    """
    if not start and not end:
        return [row for row, _ in line.filled_sections()]
    if rows := _run(line, start, end) or _run(line, end, start)[::-1]:
        return rows
    for name, field in ((start, "from_station"), (end, "to_station")):
        if not name:
            raise NotApplicable(tr("The value is missing. Fill it in."), field)
        if name not in line.station_names():
            raise off_the_line(name, field)
    message = tr(
        "No section joins {start} and {end}. Choose other stations, or delete this row.",
        start=start,
        end=end,
    )
    raise NotApplicable(message, "to_station")


def _run(line: Line, start: str, end: str) -> list[int]:
    rows, reached = [], start
    for row, section in enumerate(line.sections):
        if reached and section.from_station == reached:
            rows.append(row)
            reached = section.to_station
            if end and reached == end:
                return rows
    return []
