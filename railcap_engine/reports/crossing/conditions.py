"""The stations against the conditions of a non-stop crossing."""

from collections.abc import Sequence

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.crossing.checklist import LINE_WIDE, Check, Status, shortfall
from railcap_engine.line.crossing.study import CrossingStudy, StationStudy, crossing_study
from railcap_engine.model.fields.units import METRES
from railcap_engine.model.problems import Problem
from railcap_engine.model.project import Project
from railcap_engine.reports.document import Answer, Block, Cell, Paragraph, Row, Table, Tone

_STATUS_LABELS = {
    Status.MET: tr("✓ met"),
    Status.NOT_MET: tr("✗ not met"),
    Status.UNKNOWN: tr("? not known"),
}


def condition_blocks(project: Project, selected: str | None = None) -> list[Block]:
    """The stations in a table, and the selected or else the first station's checklist."""
    study = crossing_study(project)
    stations = study.stations
    chosen = [station for station in stations if station.name == selected] or stations[:1]
    blocks = _overview(stations)
    for station in chosen:
        blocks += _checklist(station.name, station.checks, _own_problems(study, station))
    return blocks


def all_condition_blocks(project: Project) -> list[Block]:
    """The stations in a table, what they all share, and every station's own checklist."""
    study = crossing_study(project)
    stations = study.stations
    blocks = _overview(stations)
    for station in stations[:1]:
        shared = [check for check in station.checks if check.key in LINE_WIDE]
        blocks += _checklist(tr("The line as a whole"), shared)
    for station in stations:
        own = [check for check in station.checks if check.key not in LINE_WIDE]
        blocks += _checklist(station.name, own, _own_problems(study, station))
    return blocks


def _own_problems(study: CrossingStudy, station: StationStudy) -> list[Problem]:
    """Why this station has no loop length, where the line as a whole has one."""
    return [*station.problems] if study.design else []


def _overview(stations: tuple[StationStudy, ...]) -> list[Block]:
    if not stations:
        return [
            Answer(tr("There is no station to check")),
            Paragraph(tr("Enter the line's single-track sections on the Line page.")),
        ]
    ready = sum(len(s.with_status(Status.MET)) == len(s.checks) for s in stations)
    sentence = tr(
        "Stations that meet every condition: {ready} of {count}", ready=ready, count=len(stations)
    )
    headings: list[Label] = [
        tr("Station"),
        tr("Loop type"),
        joined((tr("Loop today"), METRES)),
        joined((tr("Loop needed"), METRES)),
        joined((tr("Length to add"), METRES)),
        _STATUS_LABELS[Status.NOT_MET],
        _STATUS_LABELS[Status.UNKNOWN],
    ]
    return [Answer(sentence), Table("", headings, [_station_row(s) for s in stations])]


def _station_row(station: StationStudy) -> Row:
    layout, present = station.place.loop.layout, station.place.present_length
    needed = station.design.length if station.design else None
    cells = (
        station.name,
        layout.label if layout else "",
        present,
        needed,
        shortfall(needed, present) if needed and present else None,
        len(station.with_status(Status.NOT_MET)),
        len(station.with_status(Status.UNKNOWN)),
    )
    return Row(cells, station.name)


def _calculated(check: Check) -> tuple[Cell, Cell]:
    """The check's figure under its symbol, where there is a working to show."""
    figure = check.figure
    return (joined((figure.symbol, figure.unit)), figure) if figure and figure.inputs else ("", "")


def _checklist(
    name: Label, checks: Sequence[Check], problems: Sequence[Problem] = ()
) -> list[Block]:
    rows = [
        Row(
            (check.condition, _STATUS_LABELS[check.status], check.finding, *_calculated(check)),
            marked=check.status is Status.NOT_MET,
        )
        for check in checks
    ]
    headings = (tr("Condition to meet"), "", tr("What was found"), "", tr("Value"))
    table = Table(tr("Checklist: {station}", station=name), headings, rows)
    return [table, *(Paragraph(problem.label, Tone.WARNING) for problem in problems)]
