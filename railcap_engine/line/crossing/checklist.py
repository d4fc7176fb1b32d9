"""The conditions of a non-stop crossing, checked for one station."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.crossing.loop import LoopDesign, allowed_difference
from railcap_engine.line.crossing.places import CrossingPlace, Neighbour
from railcap_engine.line.crossing.trains import restart
from railcap_engine.model.crossing import Crossing, Loop, LoopLayout
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.fields.units import METRES, MIN
from railcap_engine.model.line import Direction
from railcap_engine.model.project import Project
from railcap_engine.working import DERIVED, KHUSENOV_NON_STOP, Figure, calculated, given

_USUAL_SITES_M = {
    LoopLayout.LONGITUDINAL: (2000, 2450),
    LoopLayout.SEMI_LONGITUDINAL: (1600, 1800),
    LoopLayout.TRANSVERSE: (1100, 1500),
}
_PASSENGER_TRAIN_M = 450
_TECHNICAL_RESERVE_MIN = (4, 5)
_EQUIPMENT = ("centralised_control", "cab_signalling", "automatic_stops")
LINE_WIDE = ("arrival_difference", *_EQUIPMENT)
"""The keys of the checks that are the same at every station."""


class Status(StrEnum):
    MET = "met"
    NOT_MET = "not met"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Check:
    key: str
    condition: Label
    status: Status
    finding: Label
    """What was found, and what is missing."""
    figure: Figure | None = None


def checks_of(
    project: Project, place: CrossingPlace, design: LoopDesign | None
) -> tuple[Check, ...]:
    crossing = project.crossing
    return (
        _loop_length(place, design),
        _site(place, design),
        *_layout(place),
        *_pair_times(place, crossing),
        _arrival_difference(crossing),
        *(_start(project, place, direction) for direction in Direction),
        *(_equipment(crossing, key) for key in _EQUIPMENT),
    )


def shortfall(needed: Figure, present: Figure) -> Figure:
    """What a length lacks, in whole metres."""
    return calculated(
        tr("Length to add"),
        "ΔL",
        METRES,
        "max(0, ceil(needed - present))",
        {"needed": needed, "present": present},
        DERIVED,
    )


def _status(met: bool) -> Status:
    return Status.MET if met else Status.NOT_MET


def _enter(*what: Label) -> Label:
    return tr("Enter: {what}.", what=joined(what))


def _loop_heading(name: str) -> Label:
    return fields_of(Loop)[name].about.label


def _length_check(
    key: str, condition: Label, column: str, present: Figure | None, design: LoopDesign | None
) -> Check:
    if design is None:
        return Check(key, condition, Status.UNKNOWN, tr("The length needed is not known yet."))
    if present is None:
        return Check(key, condition, Status.UNKNOWN, _enter(_loop_heading(column)))
    lack = shortfall(design.length, present)
    values = {"present": float(present.value), "needed": design.length.value, "lack": lack.value}
    if lack.value:
        finding = tr("{present} m against {needed:.0f} m needed: {lack} m short.", **values)
    else:
        finding = tr("{present} m against {needed:.0f} m needed.", **values)
    if present.place and present.place.key == "stations":
        finding = joined((finding, tr("The station's useful length is taken.")), " ")
    return Check(key, condition, _status(not lack.value), finding, lack)


def _loop_length(place: CrossingPlace, design: LoopDesign | None) -> Check:
    key, condition = "loop_length", tr("The loop is long enough")
    if place.station.tracks == 1:
        return Check(key, condition, Status.NOT_MET, tr("The station has one track and no loop."))
    return _length_check(key, condition, "length_m", place.present_length, design)


def _site(place: CrossingPlace, design: LoopDesign | None) -> Check:
    condition = tr("The site holds the loop, before its turnouts")
    return _length_check(
        "site_length", condition, "site_length_m", place.loop_figure("site_length_m"), design
    )


def _layout(place: CrossingPlace) -> Iterator[Check]:
    condition, layout = tr("The site suits the present type"), place.loop.layout
    site = place.loop_figure("site_length_m")
    if layout is None:
        yield Check("layout", condition, Status.UNKNOWN, _enter(_loop_heading("layout")))
        return
    least, most = _USUAL_SITES_M[layout]
    parts = [
        tr(
            "Type: {layout}; it needs {least} to {most} m.",
            layout=layout.label,
            least=least,
            most=most,
        )
    ]
    if layout is LoopLayout.TRANSVERSE:
        parts.append(tr("This type costs most to convert."))
    status = _status(site.value >= least) if site else Status.UNKNOWN
    yield Check("layout", condition, status, joined(parts, " "), site)
    if layout is LoopLayout.SEMI_LONGITUDINAL:
        track = place.loop_figure("passenger_track_m")
        yield Check(
            "passenger_track",
            tr("A passenger train fits by the building"),
            _status(track.value >= _PASSENGER_TRAIN_M) if track else Status.UNKNOWN,
            tr("It takes 450 to 500 m.") if track else _enter(_loop_heading("passenger_track_m")),
            track,
        )


def _pair_time(neighbour: Neighbour) -> Figure:
    running = {direction.value: time for direction, time in neighbour.section.running.items()}
    name = tr("Time of a pair: {section}", section=neighbour.section.section.name)
    return calculated(name, "Σt", MIN, "even + odd", running)


def _pair_times(place: CrossingPlace, crossing: Crossing) -> Iterator[Check]:
    """Nothing to compare where single track lies on one side only."""
    if len(place.neighbours) != 2:
        return
    key, condition = "pair_times", tr("The pair times on both sides agree")
    if not all(neighbour.section.is_timed for neighbour in place.neighbours):
        yield Check(key, condition, Status.UNKNOWN, _enter(tr("the sections' running times")))
        return
    plain, other = sorted(place.neighbours, key=lambda neighbour: neighbour.to_technical)
    inputs = {"plain": _pair_time(plain), "other": _pair_time(other)}
    needs_reserve = other.to_technical and not plain.to_technical
    formula = "plain - other" if needs_reserve else "abs(plain - other)"
    figure = calculated(
        tr("Difference of the pair times"), "δt", MIN, formula, inputs, KHUSENOV_NON_STOP
    )
    values = {name: float(figure.value) for name, figure in inputs.items()}
    if needs_reserve:
        least, most = _TECHNICAL_RESERVE_MIN
        met = least - TOLERANCE <= figure.value <= most + TOLERANCE
        finding = tr(
            "{other} min beside a section station, against {plain}: it should be 4 to 5 less.",
            **values,
        )
    else:
        # Unequal times bring the trains to the axis that much apart, which the loop must allow.
        met = figure.value <= crossing.arrival_difference_min + TOLERANCE
        finding = tr(
            "{plain} and {other} min: they should be equal, within the arrival difference.",
            **values,
        )
    yield Check(key, condition, _status(met), finding, figure)


def _arrival_difference(crossing: Crossing) -> Check:
    late, allowed = given(crossing, "arrival_difference_min"), allowed_difference(crossing)
    return Check(
        "arrival_difference",
        tr("The arrival difference is allowed"),
        _status(late.value <= allowed.value),
        tr("At most {allowed} min on this line.", allowed=allowed.value),
        late,
    )


def _start(project: Project, place: CrossingPlace, direction: Direction) -> Check:
    key, column = f"start_{direction}", f"grade_{direction}"
    condition = tr("A stopped train can start, {direction}", direction=direction.label)
    grade = place.loop_figure(column)
    if grade is None:
        return Check(key, condition, Status.UNKNOWN, _enter(_loop_heading(column)))
    found = restart(project, direction, grade)
    status = Status.UNKNOWN if found.starts is None else _status(found.starts)
    return Check(key, condition, status, found.finding, found.limit)


def _equipment(crossing: Crossing, key: str) -> Check:
    condition, present = fields_of(Crossing)[key].about.label, getattr(crossing, key)
    if present is None:
        return Check(key, condition, Status.UNKNOWN, tr("Say in the settings if the line has it."))
    finding = tr("The line has it.") if present else tr("The line must be equipped with it.")
    return Check(key, condition, _status(present), finding)
