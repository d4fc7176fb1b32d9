"""Usual values to begin with. Each comes with a caveat, which labels it wherever it shows."""

from collections.abc import Mapping

from railcap_engine.i18n import Label, Text, tr
from railcap_engine.model.edits import with_rows
from railcap_engine.model.fields.declaration import Record
from railcap_engine.model.other_limits import LimitKind, OtherLimit
from railcap_engine.model.problems import Place
from railcap_engine.model.project import Caveat, Project
from railcap_engine.model.station import Facility, FacilityKind
from railcap_engine.model.traffic import Category, TrainFlow
from railcap_engine.station.results import project_studies
from railcap_engine.station.study import name_key

USUAL_DISPLACEMENT: Mapping[Category, tuple[float, float]] = {
    Category.PASSENGER: (1.3, 2.0),
    Category.SUBURBAN: (1.2, 1.4),
    Category.FAST_FREIGHT: (1.3, 2.0),
    Category.PICK_UP: (1.8, 3.0),
}
"""On single and on double track [usual practice, unconfirmed]. A high-speed train has none."""

_USUAL_NOTE = tr("Some displacement coefficients are usual values, not found for this line.")
_TEMPLATE_NOTE = tr(
    "The station began as a template: the figures that were not retyped are illustrative."
)
_TEMPLATE: tuple[tuple[Text, FacilityKind, Mapping[str, float]], ...] = (
    (
        tr("Receiving park"),
        FacilityKind.PARK,
        {"tracks": 4, "breaks_min": 480, "time_per_train_min": 90, "wagons_per_train": 55},
    ),
    (
        tr("Sorting hump"),
        FacilityKind.HUMP,
        {"breaks_min": 120, "time_per_train_min": 25, "wagons_per_train": 55},
    ),
    (
        tr("Departure park"),
        FacilityKind.PARK,
        {"tracks": 5, "breaks_min": 600, "time_per_train_min": 120, "wagons_per_train": 55},
    ),
)


def usual_displacement(project: Project, category: Category | None) -> float | None:
    """A line counts as single track if any of it is: that is where its capacity is decided."""
    if category is None or category not in USUAL_DISPLACEMENT:
        return None
    line = project.line
    tracks = [section.main_tracks or line.main_tracks for _, section in line.filled_sections()]
    return USUAL_DISPLACEMENT[category][min(tracks, default=line.main_tracks) - 1]


def with_usual_displacement(project: Project, row: int, was: Category | None = None) -> Project:
    """Fill a row's ε if it is empty, or is still the usual one of the category that it `was`."""
    flows = list(project.traffic.flows)
    flow = flows[row]
    is_own = flow.displacement not in (None, usual_displacement(project, was))
    if is_own or (flow.displacement is not None and not _has(project, "flows", _USUAL_NOTE)):
        return project
    flows[row] = flow.replace(displacement=usual_displacement(project, flow.category))
    project = with_rows(project, "flows", flows)
    if flows[row].displacement is not None:
        project = _with_caveat(project, "flows", _USUAL_NOTE)
    return project


def without_outdated_caveat(project: Project) -> Project:
    """Drop the note on usual coefficients once every one of them has been typed over."""
    caveat, caveats = _caveat("flows", _USUAL_NOTE), project.description.caveats
    if caveat not in caveats or any(map(_is_usual, project.traffic.flows)):
        return project
    return with_rows(project, "caveats", (other for other in caveats if other != caveat))


def starting_label(project: Project, place: Place, record: Record) -> Label:
    """What to call a cell that still holds its starting value. Empty for any other."""
    if isinstance(record, TrainFlow) and place.field == "displacement":
        return tr("usual") if _is_usual(record) and _has(project, "flows", _USUAL_NOTE) else ""
    if isinstance(record, Facility) and _has(project, "facilities", _TEMPLATE_NOTE):
        name = place.field or ""
        starts = (values.get(name) for _, kind, values in _TEMPLATE if kind is record.kind)
        return tr("sample") if getattr(record, name) in filter(None, starts) else ""
    return ""


def with_station_template(project: Project, study: str) -> Project:
    """Add two parks and a hump, named in the present language, with illustrative figures.

    Where the line has a freight train, the wagons are left empty, so that they are that train's.
    """
    kept = [row for row in project.station_studies.facilities if not row.is_blank]
    added = [
        Facility().replace(name=str(name), kind=kind, study=study, **values)
        for name, kind, values in _TEMPLATE
    ]
    following = [row.replace(wagons_per_train=None) for row in added]
    filled = with_rows(project, "facilities", [*kept, *following])
    if not any(one.train_wagons for one in project_studies(filled)):
        filled = with_rows(project, "facilities", [*kept, *added])
    return _with_caveat(filled, "facilities", _TEMPLATE_NOTE)


def limits_line(project: Project, study: str) -> bool:
    """Some facility of this station is among the line's other limits."""
    return any(_is_of(project, limit, study) for limit in project.limits.other_limits)


def with_station_limiting(project: Project, study: str, limits: bool = True) -> Project:
    """List every facility of a station among the other limits, or none: the weak spot may move."""
    rows = [row for row in project.limits.other_limits if not _is_of(project, row, study)]
    if limits:
        rows += [
            OtherLimit(
                name=f"{study}: {name}" if study else name,
                kind=LimitKind.STATION,
                facility=name,
                study=study,
            )
            for name in _facility_names(project, study).values()
        ]
    return with_rows(project, "other_limits", rows)


def _facility_names(project: Project, study: str) -> dict[str, str]:
    rows = project.station_studies.facilities
    return {name_key(row.name): row.name for row in rows if row.name and row.study == study}


def _is_of(project: Project, limit: OtherLimit, study: str) -> bool:
    is_named = name_key(limit.facility) in _facility_names(project, study)
    return is_named and name_key(limit.study) in ("", name_key(study))


def _is_usual(flow: TrainFlow) -> bool:
    usual = USUAL_DISPLACEMENT.get(flow.category, ()) if flow.category else ()
    return flow.displacement in usual


def _caveat(subject: str, note: Text) -> Caveat:
    return Caveat(subject=subject, text=note.template)  # stored in English, shown translated


def _has(project: Project, subject: str, note: Text) -> bool:
    return _caveat(subject, note) in project.description.caveats


def _with_caveat(project: Project, subject: str, note: Text) -> Project:
    if _has(project, subject, note):
        return project
    return with_rows(project, "caveats", [*project.description.caveats, _caveat(subject, note)])
