"""Where building is impossible."""

from collections.abc import Iterable, Iterator

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.line import Line
from railcap_engine.model.problems import Place, Problem, error, missing
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Measure, MeasureKind, NoBuilding
from railcap_engine.planning.measures.kinds import KINDS, apply_measure
from railcap_engine.planning.measures.line_measures import site_of
from railcap_engine.planning.measures.line_stretch import NotApplicable, stretch
from railcap_engine.planning.scenarios.applied_steps import Step

_EARTHWORKS = (
    MeasureKind.NEW_LOOP,
    MeasureKind.SECOND_TRACK,
    MeasureKind.LONGER_TRACKS,
    MeasureKind.NON_STOP,
)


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
            continue  # it is reported where it stands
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
    if measure.kind not in ((barrier.kind,) if barrier.kind else _EARTHWORKS) or not measure.kind:
        return False
    rows = sorted(stretch(line, barrier.from_station, barrier.to_station))
    fields = KINDS[measure.kind].fields
    if "position" in fields:
        return site_of(line, measure)[0] in rows
    if "from_station" in fields:
        return not set(rows).isdisjoint(stretch(line, measure.from_station, measure.to_station))
    inside = [line.sections[row].from_station for row in rows[1:]]
    return "station" in fields and bool(inside) and measure.station in ("", *inside)
