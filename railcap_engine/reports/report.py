"""The report to sign: for each sheet its results, its inputs and its working."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields import Field, Kind, Value
from railcap_engine.model.project import Project
from railcap_engine.model.report import ReportForm
from railcap_engine.model.schema import DataTable, settings, tables
from railcap_engine.model.values import value_label
from railcap_engine.reports.catalogue import sheet_problems, sheets_of
from railcap_engine.reports.document import Block, Cell, Heading, Row, Sheet, Table, Workings
from railcap_engine.reports.notes import caveat_notes, problem_notes
from railcap_engine.working import DEFAULT


@dataclass(frozen=True)
class Part:
    """A sheet's content. It starts on a new page."""

    key: str
    title: Label
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Report:
    title: Label
    form: ReportForm
    parts: Sequence[Part]


def build_report(
    project: Project, sheets: Sequence[Sheet] | None = None, scenario: str | None = None
) -> Report:
    """A report of the given sheets, or of all that the project has.

    `scenario` only names, in the title, the scenario that `project` already shows.
    """
    title: Label = project.description.name or tr("Untitled")
    if scenario:
        title = joined((title, tr("Scenario: {name}", name=scenario)), ". ")
    chosen = sheets_of(project) if sheets is None else sheets
    return Report(title, project.report, [_part(project, sheet) for sheet in chosen])


def _part(project: Project, sheet: Sheet) -> Part:
    results = sheet.results(project)
    notes = [*problem_notes(sheet_problems(project, sheet)), *caveat_notes(project, sheet.inputs)]
    inputs = list(input_tables(project, sheet.inputs))
    blocks: list[Block] = [
        *results[:1],
        *notes,
        *(block for block in results[1:] if not isinstance(block, Workings)),
        *([Heading(tr("Input data"))] if inputs else []),
        *inputs,
        *(block for block in results[1:] if isinstance(block, Workings)),
    ]
    return Part(sheet.key, sheet.title, blocks)


def input_tables(project: Project, keys: Sequence[str]) -> Iterator[Table]:
    """The filled tables among `keys`, then the settings among them in one table."""
    for key in keys:
        if key in tables() and (table := _data_table(project, tables()[key])):
            yield table
    rows = []
    for setting in (settings()[key] for key in keys if key in settings()):
        field, value = setting.field, setting.value(project)
        if value not in (None, ""):
            origin = DEFAULT if value == field.default else ""
            rows.append(Row((field.heading, _cell(field, value), origin)))
    if rows:
        yield Table(tr("Settings"), (tr("Setting"), tr("Value"), ""), rows)


def _data_table(project: Project, table: DataTable) -> Table | None:
    records = [record for record in table.rows(project) if not record.is_blank]
    used = [
        field
        for field in table.fields.values()
        if any(getattr(record, field.name) != field.default for record in records)
    ]
    if not used:
        return None
    rows = [Row([_cell(f, getattr(record, f.name)) for f in used]) for record in records]
    return Table(table.about.title, [field.heading for field in used], rows)


def _cell(field: Field, value: Value) -> Cell:
    return value if field.kind in (Kind.NUMBER, Kind.WHOLE) else value_label(field, value)
