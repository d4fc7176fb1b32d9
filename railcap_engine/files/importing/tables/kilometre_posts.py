"""Lengths from kilometre posts, and a profile's grades from levels or from a column of falls."""

from collections.abc import Sequence
from itertools import pairwise

from railcap_engine.files.importing.cells.read_values import CellValue, Row, Unread
from railcap_engine.files.importing.headings.table_kinds import SPAN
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


def profile_rows(rows: Sequence[Row], location: Location, log: RemarkLog) -> list[Row]:
    """Elements with a length and a grade, however the table gives the two."""
    rows = [_with_fall(row) for row in rows]
    if rows and "km_post" in rows[0]:
        return _between_posts(rows, location, log)
    if rows and SPAN[0] in rows[0]:
        for before, row in pairwise(rows):
            if before["end_km"].value != row["start_km"].value:
                message = tr("This element does not begin where the one before ends. Check both.")
                log.warn(message, row["start_km"].location)
        for row in rows:
            row["length_m"] = distance(row.pop("start_km"), row.pop("end_km"), _METRES_IN_KM)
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
