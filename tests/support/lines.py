import csv

from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Section
from railcap_engine.model.project import Project
from railcap_engine.model.traffic import TrainFlow
from tests.support.paths import TEST_DATA

DATA = TEST_DATA


def line_of(times, **settings):
    """A project whose sections S0–S1, S1–S2, ... have these (even, odd) running times."""
    sections = [
        Section(from_station=f"S{n}", to_station=f"S{n + 1}", even_min=even, odd_min=odd)
        for n, (even, odd) in enumerate(times)
    ]
    return with_settings(with_rows(Project(), "sections", sections), **settings)


def changed_row(project, key, row, **changes):
    rows = list(getattr(project.line, key))
    rows[row] = rows[row].replace(**changes)
    return with_rows(project, key, rows)


def angren_pop(times="timetable", **settings):
    """The papers' line with one of their sets of running times."""
    with (DATA / "angren-pop" / f"sections-{times}.csv").open(encoding="utf-8") as file:
        names = ("from_station", "to_station", "length_km", "even_min", "odd_min")
        rows = list(csv.reader(file))[1:]
    project = with_rows(
        Project(), "sections", (Section(**dict(zip(names, r, strict=True))) for r in rows)
    )
    flows = [
        TrainFlow(category="passenger", pairs=5, displacement=1.08),
        TrainFlow(category="suburban", pairs=1, displacement=1),
    ]
    papers = {"scheme": "III", "accel_min": 3, "decel_min": 3}
    return with_settings(with_rows(project, "flows", flows), **{**papers, **settings})


def with_flows(project, *rows):
    """Rows of the traffic table, each (category, pairs, displacement)."""
    flows = [TrainFlow(category=c, pairs=n, displacement=e) for c, n, e in rows]
    return with_rows(project, "flows", flows)
