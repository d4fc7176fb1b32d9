"""Takes the facilities' actual figures from the logs."""

from collections.abc import Iterable
from dataclasses import dataclass

from railcap_engine.expressions import round_up
from railcap_engine.model.edits import with_rows
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.fields.values import BadValue, parse_value
from railcap_engine.model.project import Project
from railcap_engine.model.station import Basis, Facility, FacilityKind
from railcap_engine.station.results import station_result
from railcap_engine.station.study import name_key
from railcap_engine.working import Figure

_DECIMALS_KEPT = 4  # as many as a working shows; the rest would only widen the grid


@dataclass(frozen=True)
class ActualFigure:
    """A mean of a log, on its way into a facility's actual row."""

    facility: str
    column: str
    mean: Figure
    before: float | None
    after: float


def actual_figures(
    project: Project, study: str = "", rounded_up: bool = False
) -> list[ActualFigure]:
    """What the logs give for the study's facilities. The published case has them `rounded_up`."""
    result = station_result(project, study)
    facilities = {name_key(facility.name): facility for facility in result.capacity.facilities}
    figures = []
    for logged in result.means:
        facility = facilities.get(name_key(logged.facility))
        # A dwell is a park's time per train, and no hump's.
        if facility is None or (facility.kind is FacilityKind.PARK) == bool(logged.sorted_trains):
            continue
        actual = facility.calculations.get(Basis.ACTUAL)
        for column, mean in logged.means.items():
            after = round_up(mean.value) if rounded_up else round(mean.value, _DECIMALS_KEPT)
            before = actual.terms.get(column) if actual else None
            if _fits(column, after):
                was = before.value if before else None
                figures.append(ActualFigure(facility.name, column, mean, was, after))
    return figures


def _fits(column: str, value: float) -> bool:
    try:
        parse_value(fields_of(Facility)[column], value)
    except BadValue:
        return False
    return True


def with_actual_figures(project: Project, study: str, figures: Iterable[ActualFigure]) -> Project:
    """The project with these figures typed in. A facility with no actual row gets one."""
    rows = list(project.station_studies.facilities)
    for figure in figures:
        key = name_key(figure.facility)
        own = [i for i, row in enumerate(rows) if row.study == study and name_key(row.name) == key]
        index = next((i for i in own if rows[i].basis is Basis.ACTUAL), None)
        if index is None:
            index, first = own[-1] + 1, rows[own[0]]
            new = Facility(name=first.name, kind=first.kind, basis=Basis.ACTUAL, study=study)
            rows.insert(index, new)
        rows[index] = rows[index].replace(**{figure.column: figure.after})
    return with_rows(project, "facilities", rows)
