"""Finds the measures that a no-building stretch, such as a tunnel, makes impossible."""

from collections.abc import Iterable, Iterator

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.line import Line
from railcap_engine.model.problems import Place, Problem, error, missing
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Measure, NoBuilding
from railcap_engine.planning.measures.declaration import NotApplicable, Site
from railcap_engine.planning.measures.kinds import apply_measure, kind_of
from railcap_engine.planning.measures.line_measures import site_of
from railcap_engine.planning.measures.line_stretch import stretch
from railcap_engine.planning.scenarios.applied_steps import Step


def barrier_problems(project: Project) -> Iterator[Problem]:
    for index, row in enumerate(project.planning.no_building):
        if row.is_blank:
            continue
        try:
            if not row.from_station:
                yield missing(Place("no_building", index, "from_station"))
            else:
                stretch(project.line, row.from_station, row.to_station)
        except NotApplicable as failure:
            yield error(failure.message, Place("no_building", index, failure.field))


def barred(project: Project, steps: Iterable[Step]) -> Iterator[tuple[Step, Label]]:
    """The measures that cannot be built, each with the reason. `project` is what they start on."""
    barriers = [row for row in project.planning.no_building if row.from_station]
    for step in steps if barriers else ():
        measure = step.record
        if not isinstance(measure, Measure) or measure.kind is None:
            continue
        try:
            after = apply_measure(project, measure)
            found = next((row for row in barriers if _bars(row, project.line, measure)), None)
        except NotApplicable:
            continue  # its own row reports the error
        if found:
            message = tr(
                "Impossible between {start} and {end}: {measure}.",
                measure=measure.kind.label,
                start=found.from_station,
                end=found.to_station,
            )
            yield step, joined(filter(None, (message, found.reason)), " ")
        project = after


def _bars(barrier: NoBuilding, line: Line, measure: Measure) -> bool:
    kind = kind_of(measure)
    if not (measure.kind is barrier.kind if barrier.kind else kind.is_earthworks):
        return False
    rows = sorted(stretch(line, barrier.from_station, barrier.to_station))
    match kind.site:
        case Site.POINT:
            return site_of(line, measure)[0] in rows
        case Site.STRETCH | Site.EACH_SECTION:
            return not set(rows).isdisjoint(stretch(line, measure.from_station, measure.to_station))
        case Site.STATIONS:
            inside = [line.sections[row].from_station for row in rows[1:]]
            return bool(inside) and measure.station in ("", *inside)
        case Site.NOWHERE:
            return False
