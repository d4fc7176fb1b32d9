"""Fits what was read to the project: its stations, its forward direction and its locomotives."""

import difflib
import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import groupby

from railcap_engine.files.importing.cells.read_values import CellValue, Row, TablePart
from railcap_engine.files.importing.headings.table_kinds import PROFILE
from railcap_engine.files.importing.headings.words import name_key, romanised
from railcap_engine.files.importing.remarks import RemarkLog, once_key, some_of
from railcap_engine.files.importing.tables.trains.calls import set_ends
from railcap_engine.i18n import tr
from railcap_engine.model.line import Direction

_KIND_OF_POINT = re.compile(
    r"^(?:ст|станция|пл|платформа|о\.? ?п|рзд|разъезд|st)\b\.? ?| (?:bekati|stansiyasi)$", re.I
)
_LIKE = 0.8
_MOST_OFFERED = 4


def turned_forward(table_part: TablePart, forward: Direction, log: RemarkLog) -> TablePart:
    """ "There" is the line's forward direction, and a profile is kept in that direction."""
    if table_part.is_by_order and table_part.key != PROFILE:
        message = tr(
            "“There” is read as from the first station to the last, which is the direction: "
            "{direction}. If it is the other, change “First to last station” and import again.",
            direction=forward.label,
        )
        log.warn(message, table_part.location)
        if forward is Direction.ODD:
            return replace(table_part, rows=[_with_ways_exchanged(row) for row in table_part.rows])
    elif table_part.direction == (Direction.ODD if table_part.is_by_order else forward.opposite):
        message = tr(
            "This profile is listed against the line's forward direction ({direction}), so it is "
            "turned round: its last element comes first, and its rises become falls.",
            direction=forward.label,
        )
        log.warn(message, table_part.location)
        return replace(table_part, rows=_turned_round(table_part.rows))
    return table_part


def _with_ways_exchanged(row: Row) -> Row:
    other = {"even": "odd", "odd": "even"}
    row = {
        "_".join(other.get(part, part) for part in name.split("_")): e for name, e in row.items()
    }
    if (way := row.get("direction")) and isinstance(way.value, Direction):
        row["direction"] = way._replace(value=way.value.opposite)
    return row


def _turned_round(rows: Sequence[Row]) -> list[Row]:
    """The station at an element's end comes to stand at the end of its neighbour."""
    turned = [{n: e for n, e in row.items() if n != "end_station"} for row in reversed(rows)]
    for row, before in zip(turned, reversed(rows[:-1]), strict=False):
        if "end_station" in before:
            row["end_station"] = before["end_station"]
    for row in turned:
        if "grade" in row and row["grade"].number:
            row["grade"] = row["grade"]._replace(value=-(row["grade"].number or 0))
    return turned


def efforts_of_locomotive(table_part: TablePart, names: Sequence[str], log: RemarkLog) -> TablePart:
    """Gives an effort table to the locomotive that its title names."""
    said = table_part.name
    if not said or table_part.is_verbatim:
        return table_part
    key = _bare(said).replace(" ", "")
    owner = next((name for name in names if key in _bare(name).replace(" ", "")), None)
    owner = next((name for name in names if key == _bare(name).replace(" ", "")), owner)
    if names and owner is None:
        message = tr(
            "The title names “{name}”, which is none of the project's locomotives. "
            "Say whose efforts these are, or correct the title.",
            name=said,
        )
        labels = {name: name for name in (*names[:_MOST_OFFERED], said)}
        owner = log.ask(
            once_key(table_part.location, "owner"), message, table_part.location, labels
        )
    rows = [
        {**row, "locomotive": next(iter(row.values()))._replace(value=owner or said)}
        for row in table_part.rows
    ]
    return replace(table_part, rows=rows)


def calls_on_line(table_part: TablePart, stations: Collection[str], log: RemarkLog) -> TablePart:
    """A timetable less its halts, and its stations beyond the line. Both are counted."""
    rows = table_part.rows
    named = {str(r["station"].value): r["station"] for r in rows if _value(r, "station")}
    own = _line_names(named, stations, table_part, log)
    if len(set(own.values())) < 2:
        own = {name: name for name in named}  # no line yet, or another: the graph will say so
    kept: list[Row] = []
    passed: list[str] = []
    for number, group in groupby(rows, lambda row: _value(row, "train")):
        calls = list(group)
        on_line = [r for r in calls if not _value(r, "station") or _value(r, "station") in own]
        journey = _timed(on_line)
        if len(on_line) < len(calls) and len(journey) < 2:
            passed.append(str(number))
            continue
        for row in journey:
            if name := own.get(str(_value(row, "station"))):
                row["station"] = row["station"]._replace(value=name)
            if not _value(row, "category") and "category" in calls[0]:
                row["category"] = calls[0]["category"]
        if len(on_line) < len(calls):
            set_ends(journey)
        kept += journey
    if others := [name for name in named if name not in own]:
        message = tr(
            "Stopping points that are no stations of the line are passed over ({count}): {names}.",
            count=len(others),
            names=some_of(others),
        )
        log.warn(message, named[others[0]].location)
    if passed:
        message = tr(
            "Trains that run over no whole section of the line are passed over "
            "({count}): {numbers}.",
            count=len(passed),
            numbers=some_of(passed),
        )
        log.warn(message, table_part.location)
    return replace(table_part, rows=kept)


def _value(row: Row, name: str) -> object:
    return row[name].value if name in row else None


def _timed(calls: Sequence[Row]) -> list[Row]:
    """Less the stations that a printed timetable marks as passed, but for the last of the line."""
    has_times = [bool(row.keys() & {"arrival", "departure"}) for row in calls]
    timed = [row for row, is_timed in zip(calls, has_times, strict=True) if is_timed]
    return [*timed, calls[-1]] if timed and not has_times[-1] else timed


def _bare(name: str) -> str:
    return romanised(_KIND_OF_POINT.sub("", name).lower()).replace("-", " ").replace("ё", "е")


def _line_names(
    named: dict[str, CellValue], stations: Collection[str], table_part: TablePart, log: RemarkLog
) -> dict[str, str]:
    """The line's station for each name that is one. A name that is nearly one is asked about."""
    by_key = {name_key(station): station for station in stations}
    own = {name: by_key[name_key(name)] for name in named if name_key(name) in by_key}
    unmet = {_bare(station): station for station in stations if station not in own.values()}
    own |= {n: unmet.pop(_bare(n)) for n in named if n not in own and _bare(n) in unmet}
    rest = {_bare(name): name for name in named if name not in own}
    # A misspelling may stand beside the right name; but Bukhara-2 is not Bukhara-1.
    alike = {
        name: station
        for station in stations
        for bare, name in rest.items()
        if _is_like(bare, _bare(station), station not in own.values())
    }
    if not alike:
        return own
    message = tr(
        "These may be the line's stations under other spellings: {names}. "
        "Say whether they are, or spell them as the line does.",
        names=some_of(f"{name} → {station}" for name, station in alike.items()),
    )
    labels = {"same": tr("They are the same stations"), "other": tr("They are other places")}
    location = named[next(iter(alike))].location
    answer = log.ask(once_key(table_part.location, "names"), message, location, labels)
    return own if answer == "other" else own | alike


def _is_like(name: str, station: str, is_unmet: bool) -> bool:
    figures = re.findall(r"\d+", name), re.findall(r"\d+", station)
    if figures[0] != figures[1] and (all(figures) or not is_unmet):
        return False
    if is_unmet and (name.startswith(f"{station} ") or station.startswith(f"{name} ")):
        return True
    return name != station and difflib.SequenceMatcher(None, name, station).ratio() >= _LIKE
