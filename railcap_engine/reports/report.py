"""The report to sign: for each sheet its results, its inputs and its working."""

import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from railcap_engine.i18n import Label, current_language, joined, tr
from railcap_engine.model.fields.declaration import Field, Kind, Record, Value
from railcap_engine.model.fields.values import value_label
from railcap_engine.model.problems import Problem, Severity, errors_among
from railcap_engine.model.project import Project
from railcap_engine.model.report import ReportForm
from railcap_engine.model.schema import DataTable, settings, tables
from railcap_engine.reports.catalogue import project_problems, sheet_problems, sheets_of
from railcap_engine.reports.document import (
    Block,
    Cell,
    Heading,
    Paragraph,
    Row,
    Sheet,
    Table,
    Tone,
    Workings,
)
from railcap_engine.reports.notes import caveat_notes, problem_notes
from railcap_engine.working import DEFAULT

_NO_PROJECT = Project()
_MOST_PROBLEMS_ON_TOP = 4
_MOST_COLUMNS = 10


@dataclass(frozen=True)
class Part:
    """A sheet's content. It starts on a new page."""

    key: str
    title: Label
    results: Sequence[Block]
    """The answer, with the sheet's problems and caveats under it, then tables and charts."""
    appendix: Sequence[Block] = ()
    """The inputs and the working, as they are printed."""
    input_keys: Sequence[str] = ()

    @property
    def blocks(self) -> Sequence[Block]:
        return [*self.results, *self.appendix]


@dataclass(frozen=True)
class Report:
    title: Label
    form: ReportForm
    parts: Sequence[Part]
    project: Project = _NO_PROJECT
    """What the parts were calculated from."""
    scenario: str | None = None


def chosen_sheets(project: Project) -> list[Sheet]:
    """The sheets that the project has, less those that its report form leaves out."""
    return [sheet for sheet in sheets_of(project) if sheet.key not in project.report.omitted]


def build_report(
    project: Project, sheets: Sequence[Sheet] | None = None, scenario: str | None = None
) -> Report:
    """A report of the given sheets, or of the project's chosen ones. It may take seconds.

    `scenario` only names, in the title, the scenario that `project` already shows.
    """
    named = [project.description.name, scenario and tr("Scenario: {name}", name=scenario)]
    title = joined(filter(None, named), ". ")
    printed: dict[str, Label] = {}
    chosen = chosen_sheets(project) if sheets is None else sheets
    parts = [_part(project, sheet, printed) for sheet in chosen]
    return Report(title, project.report, parts, project, scenario or None)


def why_empty(report: Report) -> Label:
    """For a report with no parts: what to do about it."""
    if sheets_of(report.project):
        return tr("Every sheet is left out of the report. Tick one on the Reports page.")
    return tr("There is nothing to report yet. Enter a line or a station first.")


def _part(project: Project, sheet: Sheet, printed: dict[str, Label]) -> Part:
    """`printed` has the sheet on which each input table has been printed so far."""
    blocks, form = _results(project, sheet), project.report
    notes, remarks = _notes(project, sheet)
    results = [block for block in blocks if not isinstance(block, Workings)]
    appendix: list[Block] = []
    if form.print_inputs and (inputs := _inputs(project, sheet, printed)):
        appendix += [Heading(tr("Input data")), *inputs]
    if form.print_working:
        appendix += [block for block in blocks if isinstance(block, Workings)]
    return Part(
        sheet.key,
        sheet.title,
        [*results[:1], *notes, *results[1:], *remarks],
        appendix,
        sheet.inputs,
    )


def _inputs(project: Project, sheet: Sheet, printed: dict[str, Label]) -> list[Block]:
    filled = [key for key in sheet.inputs if key in tables() and tables()[key].rows(project)]
    earlier: dict[Label, list[Label]] = {}
    for key in filled:
        if key in printed:
            earlier.setdefault(printed[key], []).append(tables()[key].about.title)
    fresh = [key for key in sheet.inputs if key not in (*printed, *sheet.shown_inputs)]
    printed.update({key: sheet.title for key in filled if key not in printed})
    references = (
        tr("As on the sheet “{sheet}”: {tables}.", sheet=title, tables=joined(titles))
        for title, titles in earlier.items()
    )
    return [*input_tables(project, fresh), *map(Paragraph, references)]


def _load_warnings(project: Project, sheet: Sheet) -> list[Problem]:
    """Tonnes must not be signed for without the word that their train is too heavy or too long."""
    keys = {"mass_even_t", "mass_odd_t", "fleet"}.intersection(sheet.inputs)
    found = project_problems(project) if keys else []
    return [p for p in found if p.severity is Severity.WARNING and p.place and p.place.key in keys]


def _notes(project: Project, sheet: Sheet) -> tuple[list[Block], list[Block]]:
    """What stands under the answer, and what follows the results: a long list would bury them."""
    problems = list(
        dict.fromkeys([*sheet_problems(project, sheet), *_load_warnings(project, sheet)])
    )
    caveats = caveat_notes(project, sheet.inputs)
    if len(problems) <= _MOST_PROBLEMS_ON_TOP:
        return [*problem_notes(problems), *caveats], []
    errors = problem_notes(errors_among(problems)[:_MOST_PROBLEMS_ON_TOP])
    count = tr("Remarks on the data: {count}. They follow the results.", count=len(problems))
    remarks: list[Block] = [Heading(tr("Remarks on the data")), *problem_notes(problems)]
    return [*errors, Paragraph(count, Tone.WARNING), *caveats], remarks


_latest: dict[str, tuple[object, Sequence[Block]]] = {}
_calculating = threading.Lock()  # a second thread waits for the first's result


def _results(project: Project, sheet: Sheet) -> Sequence[Block]:
    """Filling in the form must not calculate every sheet again."""
    basis = (sheet, current_language(), project.model_copy(update={"report": ReportForm()}))
    with _calculating:
        known, blocks = _latest.get(sheet.key, (None, ()))
        if known != basis:
            blocks = sheet.results(project)
            _latest[sheet.key] = basis, blocks
    return blocks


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
    # In a very wide table, the columns that few rows fill are told in words in one column.
    rare = [
        field
        for field in (used if len(used) > _MOST_COLUMNS else ())
        if 2 * sum(getattr(record, field.name) != field.default for record in records)
        < len(records)
    ]
    shown = [field for field in used if field not in rare]
    headings: list[Label] = [field.heading for field in shown]
    rows = [[_cell(field, getattr(record, field.name)) for field in shown] for record in records]
    if rare:
        headings.append(tr("Other values"))
        rows = [[*row, _in_words(record, rare)] for row, record in zip(rows, records, strict=True)]
    return Table(table.about.title, headings, [Row(cells) for cells in rows])


def _in_words(record: Record, fields: Sequence[Field]) -> Label:
    values = ((field, getattr(record, field.name)) for field in fields)
    return joined(
        (joined((f.heading, value_label(f, v)), ": ") for f, v in values if v != f.default), "; "
    )


def _cell(field: Field, value: Value) -> Cell:
    return value if field.kind in (Kind.NUMBER, Kind.WHOLE) else value_label(field, value)
