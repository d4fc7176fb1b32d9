"""Turns the short answers on the new project's screen into the project's own tables."""

from collections.abc import Sequence
from itertools import pairwise

from railcap_engine.i18n import tr
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.fields.values import BadValue, parse_number
from railcap_engine.model.line import Section
from railcap_engine.model.problems import Place
from railcap_engine.model.project import Caveat, Project
from railcap_engine.model.traffic import Category, TrainFlow
from railcap_engine.study.starting_points import (
    starting_label,
    with_usual_displacement,
    without_outdated_caveat,
)

_ESTIMATE_NOTE = tr("Some running times are estimated from the lengths and an average speed.")
_MINUTES_PER_HOUR = 60
_SHORTEST_RUN_MIN = 0.1


def sections_of_station_list(rows: Sequence[Sequence[str]]) -> list[list[str]] | None:
    """Rows of "from, to, figures" for rows of "station, figures". None for any other range.

    The figures lead to the station if the first row has none, and from it if the last has none.
    """
    rows = [row for row in rows if any(map(str.strip, row))]
    figures = [[text for text in row[1:] if text.strip()] for row in rows]
    if len(rows) < 2 or not all(_is_number(text) for row in figures for text in row):
        return None
    if not figures[0]:
        return [[start[0], *end] for start, end in pairwise(rows)]
    if not figures[-1]:
        return [[start[0], end[0], *start[1:]] for start, end in pairwise(rows)]
    return None


def _is_number(text: str) -> bool:
    try:
        parse_number(text)
    except BadValue:
        return False
    return True


def passenger_row(project: Project) -> int | None:
    flows = enumerate(project.traffic.flows)
    return next((row for row, flow in flows if flow.category is Category.PASSENGER), None)


def with_passenger_pairs(project: Project, pairs: float) -> Project:
    """With the usual displacement coefficient of this kind of line, unless one was typed."""
    flows, row = list(project.traffic.flows), passenger_row(project)
    if row is None:
        row = len(flows)
        flows.append(TrainFlow(category=Category.PASSENGER))
    if not pairs:
        del flows[row]
        return without_outdated_caveat(with_rows(project, "flows", flows))
    if starting_label(project, Place("flows", row, "displacement"), flows[row]):
        flows[row] = flows[row].replace(displacement=None)
    flows[row] = flows[row].replace(pairs=pairs)
    return with_usual_displacement(with_rows(project, "flows", flows), row)


def lacks_times(section: Section) -> bool:
    """It has a length to estimate from, and a running time that nobody has tried to enter."""
    is_missing = section.even_min is None or section.odd_min is None
    return is_missing and section.length_km is not None and not section.rejected


def completed(project: Project, speed_kmh: float) -> Project:
    """Fill what the screen promises to: the sections' ends, the times and the other mass."""
    sections = _joined_up([section for _, section in project.line.filled_sections()])
    timed = [_with_times(one, speed_kmh) if lacks_times(one) else one for one in sections]
    project = with_rows(project, "sections", timed)
    if timed != sections:
        note = Caveat(subject="sections", text=_ESTIMATE_NOTE.template)
        project = with_rows(project, "caveats", [*project.description.caveats, note])
    traffic = project.traffic
    masses = {"mass_even_t": traffic.mass_even_t, "mass_odd_t": traffic.mass_odd_t}
    empty = [key for key, mass in masses.items() if not mass and key not in dict(traffic.rejected)]
    return with_settings(project, **dict.fromkeys(empty, traffic.mass_even_t or traffic.mass_odd_t))


def _joined_up(sections: Sequence[Section]) -> list[Section]:
    """Stations typed down the first column are a line: each section ends where the next begins."""
    joined = [
        one.replace(to_station=one.to_station or following.from_station)
        for one, following in pairwise(sections)
    ]
    last = sections[-1:]
    if joined and last[0] == Section(from_station=joined[-1].to_station):
        return joined
    return [*joined, *last]


def _with_times(section: Section, speed_kmh: float) -> Section:
    minutes = round(_MINUTES_PER_HOUR * (section.length_km or 0) / speed_kmh, 1)
    minutes = max(minutes, _SHORTEST_RUN_MIN)
    return section.model_copy(
        update={"even_min": section.even_min or minutes, "odd_min": section.odd_min or minutes}
    )
