"""Lengths from kilometre posts, and a profile's grades from levels, falls or words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from railcap_engine.files.importing.cells.read_values import CellValue, Row, TablePart, Unread
from railcap_engine.files.importing.detection.column_roles import Columns
from railcap_engine.files.importing.detection.qualifiers import Qualifiers, Source
from railcap_engine.files.importing.headings.qualifying_words import Topic
from railcap_engine.files.importing.headings.table_kinds import END_LEVELS, SPAN, Slope
from railcap_engine.files.importing.readers.worksheet import Location, cell_text
from railcap_engine.files.importing.remarks import RemarkLog
from railcap_engine.i18n import tr

_METRES_IN_KM = 1000


def distance(start: CellValue, end: CellValue, scale: float = 1) -> CellValue:
    """Between two posts; or the post that is no number, so that it is reported."""
    first, last = start.number, end.number
    if first is None or last is None:
        return start if first is None else end
    return end._replace(value=round(abs(last - first) * scale, 6))


def doubt_turning_posts(
    spans: Sequence[tuple[CellValue, CellValue]], qualifiers: Qualifiers
) -> None:
    """Where the count of kilometres begins anew, the difference of two posts is no length."""
    steps = [
        (b.number > a.number, b) for a, b in spans if a.number is not None and b.number is not None
    ]
    rising = 2 * sum(rises for rises, _ in steps) >= len(steps)
    if turned := next((post for rises, post in steps if rises != rising), None):
        message = tr("The kilometre posts turn back here, so this length may be false.")
        qualifiers.doubt(message, turned.location)


def profile_parts(table_part: TablePart, columns: Columns, log: RemarkLog) -> Iterator[TablePart]:
    """A project keeps one profile. Of a table that gives both directions', the first is read."""
    ways = [row.pop("direction", None) for row in table_part.rows]
    said = [way.value if way else None for way in ways]
    first = next(filter(None, said), None)
    if other := next((way for way in ways if way and way.value not in (None, first)), None):
        message = tr("The other direction's grades are not read: they follow from the first's.")
        log.warn(message, other.location)
    rows = [row for row, way in zip(table_part.rows, said, strict=True) if way in (None, first)]
    if not columns.of("curve_radius_m") and not columns.of("curve_angle_deg"):
        columns.qualifiers.take(Topic.REDUCED)
    if columns.of("fall") or columns.of("slope") or columns.of("level_m"):
        columns.qualifiers.take(Topic.SLOPE)
    elif any((row["grade"].number or 0) < 0 for row in rows if "grade" in row):
        columns.qualifiers.take(Topic.SLOPE, Source.TITLE, Source.HEADING)
    _place_stations(rows, columns, log)
    rows = _elements([_with_slope(_with_fall(row), columns) for row in rows], columns, log)
    if rows and all(entry.value is None for entry in rows[0].values()):
        del rows[0]  # the first point of a levelling, which ends no element
    yield replace(table_part, rows=rows, direction=str(first or ""))


def _place_stations(rows: Sequence[Row], columns: Columns, log: RemarkLog) -> None:
    """A station named beside an element stands on it. The first begins the profile."""
    named = columns.of("end_station")
    if not named or not rows or columns.of("km_post") or len(named.heading.words) > 1:
        return
    rows[0]["end_station"] = rows[0]["end_station"]._replace(value=None)
    message = tr(
        "A station is placed at the end of the element that it is named beside; "
        "one beside the first element is where the profile begins."
    )
    log.warn(message, columns.header.column_location(named.column))


def _with_slope(row: Row, columns: Columns) -> Row:
    """A grade takes its sign from the word beside it."""
    slope, grade = row.pop("slope", None), row.get("grade")
    if slope is None or grade is None:
        return row
    if slope.value is Slope.LEVEL and grade.value is None:
        return {**row, "grade": grade._replace(value=0)}
    if not grade.number or slope.value is None:
        return row
    if slope.value is Slope.FALL:
        return {**row, "grade": grade._replace(value=-abs(grade.number))}
    if slope.value is not Slope.RISE or grade.number < 0:
        message = tr(
            "“{text}” does not agree with the grade {grade}, which is read as it stands.",
            text=cell_text(slope.cell),
            grade=float(grade.number),
        )
        columns.qualifiers.doubt(message, slope.location)
    return row


def _elements(rows: list[Row], columns: Columns, log: RemarkLog) -> list[Row]:
    """Elements with a length and a grade, however the table gives the two."""
    location = columns.header.location
    if rows and "km_post" in rows[0]:
        rows = _between_posts(rows, location, log)
    elif rows and SPAN[0] in rows[0]:
        doubt_turning_posts([(row["start_km"], row["end_km"]) for row in rows], columns.qualifiers)
        for before, row in pairwise(rows):
            if before["end_km"].value != row["start_km"].value:
                message = tr("This element does not begin where the one before ends. Check both.")
                log.warn(message, row["start_km"].location)
        for row in rows:
            row["length_m"] = distance(row.pop("start_km"), row.pop("end_km"), _METRES_IN_KM)
    for row in rows if rows and END_LEVELS[0] in rows[0] else ():
        row["grade"] = _grade(row.pop(END_LEVELS[0]), row.pop(END_LEVELS[1]), row["length_m"])
    return rows


def _with_fall(row: Row) -> Row:
    fall, rise = row.pop("fall", None), row.get("grade")
    if fall is None or (rise and rise.value is not None and not fall.value):
        return row
    if rise and rise.value:
        both = " / ".join(cell_text(entry.number) or str(entry.value) for entry in (rise, fall))
        return {**row, "grade": fall._replace(value=Unread(both))}
    return {**row, "grade": fall if fall.number is None else fall._replace(value=-abs(fall.number))}


def _between_posts(rows: list[Row], location: Location, log: RemarkLog) -> list[Row]:
    """Each row is a point. What is said of an element stands at its start or at its end."""
    posts = [row.pop("km_post") for row in rows]
    levels = [row.pop("level_m") for row in rows if "level_m" in row]
    numbers = [post.number for post in posts if post.number is not None]
    if len({b > a for a, b in pairwise(numbers)}) > 1:
        log.block(tr("The kilometre posts must all rise or all fall. Correct them."), location)
    stations = [
        {"end_station": row.pop("end_station")} if "end_station" in row else {} for row in rows
    ]
    at_first, at_last = (any(e.value is not None for e in rows[i].values()) for i in (0, -1))
    has_figures = any(entry.value is not None for row in rows for entry in row.values())
    if has_figures and at_first == at_last:
        message = tr(
            "A figure beside a kilometre post can be of the element before it or after it. "
            "Leave the first row's figures empty, or the last row's."
        )
        log.block(message, location)
    elements = []
    for index, row in enumerate(rows[:-1] if at_first else rows[1:]):
        length = distance(posts[index], posts[index + 1], _METRES_IN_KM)
        element = {**row, **stations[index + 1], "length_m": length}
        if levels:
            element["grade"] = _grade(levels[index], levels[index + 1], length)
        elements.append(element)
    return elements


def _grade(start: CellValue, end: CellValue, length: CellValue) -> CellValue:
    if start.number is None or end.number is None:
        return start if start.number is None else end
    rise_mm = (end.number - start.number) * 1000
    return end._replace(value=round(rise_mm / length.number, 6) if length.number else None)
