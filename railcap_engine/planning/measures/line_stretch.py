"""Finds the sections between two stations, or says why there are none."""

from railcap_engine.i18n import tr
from railcap_engine.model.line import Line
from railcap_engine.planning.measures.declaration import NotApplicable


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
