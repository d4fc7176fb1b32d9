"""The appendices: the inputs, the working, the timetable and the graph's sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TypeAlias

from railcap_engine.graph.study import graph_study
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.edits import with_rows
from railcap_engine.model.problems import rejected_entries
from railcap_engine.model.project import Project
from railcap_engine.model.reading import with_keys_read
from railcap_engine.model.schema import group_types, keys_of, settings, tables
from railcap_engine.reports.catalogue import sheets_of
from railcap_engine.reports.document import Heading, Paragraph, Sheet, Table, Workings
from railcap_engine.reports.graph.tables import printed_timetable
from railcap_engine.reports.inputs import input_tables
from railcap_engine.reports.note.chapters.graph import is_built
from railcap_engine.reports.note.draft import Chapter, Draft, among
from railcap_engine.reports.note.structure import GraphSheet
from railcap_engine.reports.report import Report, same_data
from railcap_engine.reports.station.logs import processing_blocks, train_log_tables
from railcap_engine.station.logs.faults import FaultKind
from railcap_engine.station.logs.train_log import TrainLog
from railcap_engine.station.results import station_results

Appendix: TypeAlias = tuple[str, Label, Sequence[Draft]]
"""Its key, title and content."""

_NOT_INPUTS = ("description", "report")
_TOLD_IN_WORDS = ("scenarios", "changes")


def input_keys(report: Report) -> list[str]:
    """What the report's sheets read, and all else that is entered and no other sheet claims."""
    return list(_input_keys(_Reading(same_data(report.project), tuple(report.sheets))))


@dataclass(frozen=True)
class _Reading:
    """The project is compared, but is too large to hash."""

    project: Project = field(hash=False)
    sheets: tuple[Sheet, ...]


def _keys_read(project: Project, sheets: Sequence[Sheet]) -> tuple[str, ...]:
    """In one pass, so that the sheets share what they calculate."""
    return with_keys_read(lambda noting: [[*s.problems(noting)] for s in sheets], project)[1]


@lru_cache(maxsize=4)
def _input_keys(reading: _Reading) -> tuple[str, ...]:
    project, sheets = reading.project, reading.sheets
    read = _keys_read(project, sheets)
    left_out = [s for s in sheets_of(project) if s not in sheets and not s.on_request]
    # The conclusion of the whole study may rest on any of it.
    claimed = () if any(sheet.sums_up for sheet in sheets) else _keys_read(project, left_out)
    rejected = {problem.place.key for problem in rejected_entries(project) if problem.place}

    def is_entered(key: str) -> bool:
        if key in rejected:
            return True
        if key in tables():
            return bool(tables()[key].rows(project))
        return settings()[key].value(project) != settings()[key].field.default

    keys = keys_of(*(name for name, _ in group_types() if name not in _NOT_INPUTS))
    return tuple(k for k in keys if k in read or (k not in claimed and is_entered(k)))


def appendices(report: Report, chapters: Sequence[Chapter]) -> Iterator[Appendix]:
    project, form = report.project, report.form
    if form.print_inputs:
        yield "inputs", tr("Input data"), [*_inputs(report)]
    if form.print_working:
        yield "working", tr("Detailed calculation"), [*_working(chapters)]
    study = graph_study(project)
    if study.layout and is_built(project) and any(s.key == "graph" for s in report.sheets):
        if form.print_timetable:
            yield "timetable", tr("Timetable"), [*printed_timetable(study, study.layout)]
        if form.print_graph_sheet:
            yield "graph_sheet", tr("Train graph"), [GraphSheet(project)]


def _inputs(report: Report) -> Iterator[Draft]:
    project = report.project
    unprinted = {key for sheet in sheets_of(project) for key in sheet.unprinted_tables}
    unprinted.update(
        keys_of(*(name for name, _ in group_types() if getattr(project, name).is_blank))
    )
    keys = [key for key in input_keys(report) if key not in (*unprinted, *_TOLD_IN_WORDS)]
    # The comparison tells the measures in words, but for their running times.
    timed = [m for m in project.planning.measures if m.even_min or m.odd_min]
    yield from input_tables(with_rows(project, "measures", timed), keys)
    if any(sheet.key == "stations" for sheet in report.sheets):
        for result in station_results(project):
            yield from _log_tables(result.log)
            yield from among(processing_blocks(result), Table)


def _log_tables(log: TrainLog) -> Iterator[Draft]:
    """Each kind of fault is spelled out once, and goes by its number in the rows."""
    kinds = [kind for kind in FaultKind if any(fault.kind is kind for fault in log.faults)]
    numbers = {kind: number for number, kind in enumerate(kinds, 1)}
    yield from train_log_tables(log, numbers)
    if numbers:
        key = joined((joined((n, kind.label), " — ") for kind, n in numbers.items()), "; ")
        yield Paragraph(joined((tr("Fault"), key), ": "))


def _working(chapters: Sequence[Chapter]) -> Iterator[Draft]:
    for chapter in chapters:
        if chapter.figures:
            yield Workings(chapter.title, chapter.figures)
        elif chapter.details:
            yield Heading(chapter.title)
        yield from chapter.details
