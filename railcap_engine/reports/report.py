"""What a report is of, and for a workbook each sheet's results, inputs and working."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from dataclasses import field as dataclass_field
from functools import lru_cache

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.problems import Problem, errors_among
from railcap_engine.model.project import Project
from railcap_engine.model.reading import with_keys_read
from railcap_engine.model.report import ReportForm
from railcap_engine.model.schema import tables
from railcap_engine.progress import checkpoint, stage
from railcap_engine.reports.catalogue import sheet_problems, sheets_of
from railcap_engine.reports.document import (
    Block,
    Heading,
    Paragraph,
    Sheet,
    Tone,
    Workings,
    frozen_blocks,
)
from railcap_engine.reports.inputs import input_tables
from railcap_engine.reports.notes import caveat_notes, problem_notes

_NO_PROJECT = Project()
_MOST_PROBLEMS_ON_TOP = 4
_SHEETS_KEPT = 16


@dataclass(frozen=True)
class Part:
    """A sheet's content."""

    key: str
    title: Label
    results: Sequence[Block]
    """The answer, with the sheet's problems and caveats under it, then tables and charts."""
    appendix: Sequence[Block] = ()
    """The inputs and the working, as they are printed."""
    input_keys: Sequence[str] = ()
    """The tables and settings that were read for it."""
    problems: Sequence[Problem] = ()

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
    sheets: Sequence[Sheet] = ()
    base: Project | None = None
    """The project that has the scenario, to set it beside."""


@dataclass(frozen=True)
class _Basis:
    """What a sheet is calculated from. The project is compared, but is too large to hash."""

    sheet: Sheet
    project: Project = dataclass_field(hash=False)


@dataclass(frozen=True)
class _Calculated:
    sheet: Sheet
    blocks: tuple[Block, ...]
    slow_problems: tuple[Problem, ...]
    inputs: tuple[str, ...]


def chosen_sheets(project: Project) -> list[Sheet]:
    """The sheets that the project has, less those that its report form leaves out."""
    form = project.report
    sheets = (sheet for sheet in sheets_of(project) if sheet.key not in form.omitted)
    return [sheet for sheet in sheets if not sheet.on_request or sheet.key in form.added]


def report_outline(
    project: Project,
    sheets: Sequence[Sheet] | None = None,
    scenario: str | None = None,
    base: Project | None = None,
) -> Report:
    """A report of the given sheets, or of the project's chosen ones, with no `parts`.

    That is enough for the calculation note. `scenario` names the scenario of `base` that
    `project` already shows.
    """
    named = [project.description.name, scenario and tr("Scenario: {name}", name=scenario)]
    title = joined(filter(None, named), ". ")
    chosen = chosen_sheets(project) if sheets is None else sheets
    base = base if scenario else None
    return Report(title, project.report, (), project, scenario or None, chosen, base)


def build_report(
    project: Project,
    sheets: Sequence[Sheet] | None = None,
    scenario: str | None = None,
    base: Project | None = None,
) -> Report:
    """As `report_outline`, with a part for each sheet. It may take seconds."""
    outline = report_outline(project, sheets, scenario, base)
    printed: dict[str, Label] = {}
    chosen = outline.sheets
    # Without the form, so that filling it in calculates no sheet again.
    data = project.model_copy(update={"report": ReportForm()})
    calculated = []
    for number, sheet in enumerate(chosen):
        with stage(number, len(chosen)):
            calculated.append(_calculated(_Basis(sheet, data)))
    slow = [problem for one in calculated for problem in one.slow_problems]
    for sheet in sheets_of(project) if chosen else ():
        checkpoint()
        slow += () if sheet in chosen else sheet.slow_problems(project)
    parts = [_part(project, one, slow, printed) for one in calculated]
    return replace(outline, parts=parts)


def same_data(project: Project) -> Project:
    """The project, or a recent one that differs only in its form and has its results cached."""
    groups = tuple(id(group) for name, group in project if name != "report")
    return _first_seen(_Groups(groups, project))


@dataclass(frozen=True)
class _Groups:
    identities: tuple[int, ...]
    project: Project = dataclass_field(compare=False)


@lru_cache(maxsize=2)
def _first_seen(groups: _Groups) -> Project:
    return groups.project


def why_empty(report: Report) -> Label:
    """For a report with no sheets: what to do about it."""
    if sheets_of(report.project):
        return tr("Every sheet is left out of the report. Tick one on the Reports page.")
    return tr("There is nothing to report yet. Enter a line or a station first.")


@lru_cache(maxsize=_SHEETS_KEPT)
def _calculated(basis: _Basis) -> _Calculated:
    sheet = basis.sheet

    def calculate(project: Project) -> tuple[tuple[Block, ...], tuple[Problem, ...]]:
        return frozen_blocks(sheet.results(project)), tuple(sheet.slow_problems(project))

    (blocks, slow_problems), inputs = with_keys_read(calculate, basis.project)
    return _Calculated(sheet, blocks, slow_problems, inputs)


def _part(
    project: Project, calculated: _Calculated, slow: Sequence[Problem], printed: dict[str, Label]
) -> Part:
    """`slow` is every sheet's. `printed` has the sheet on which each table stands so far."""
    sheet, blocks, keys = calculated.sheet, calculated.blocks, calculated.inputs
    form = project.report
    problems = sheet_problems(project, sheet, keys, calculated.slow_problems, slow)
    notes, remarks = _notes(problems, caveat_notes(project, keys))
    results = [block for block in blocks if not isinstance(block, Workings)]
    appendix: list[Block] = []
    if sheet.sums_up:
        errors = [note for note in notes if isinstance(note, Paragraph) and note.tone is Tone.ERROR]
        notes, remarks = [*errors], [*(note for note in notes if note not in errors), *remarks]
    prints_inputs = form.print_inputs and not sheet.sums_up
    if prints_inputs and (inputs := _inputs(project, sheet, keys, printed)):
        appendix += [Heading(tr("Input data")), *inputs]
    if form.print_working:
        appendix += [block for block in blocks if isinstance(block, Workings)]
    return Part(
        sheet.key,
        sheet.title,
        [*results[:1], *notes, *results[1:], *remarks],
        appendix,
        keys,
        problems,
    )


def _inputs(
    project: Project, sheet: Sheet, keys: Sequence[str], printed: dict[str, Label]
) -> list[Block]:
    filled = [key for key in keys if key in tables() and tables()[key].rows(project)]
    earlier: dict[Label, list[Label]] = {}
    for key in filled:
        if key in printed:
            earlier.setdefault(printed[key], []).append(tables()[key].about.title)
    fresh = [key for key in keys if key not in (*printed, *sheet.unprinted_tables)]
    printed.update({key: sheet.title for key in filled if key not in printed})
    references = (
        tr("As on the sheet “{sheet}”: {tables}.", sheet=title, tables=joined(titles))
        for title, titles in earlier.items()
    )
    return [*input_tables(project, fresh), *map(Paragraph, references)]


def _notes(
    problems: Sequence[Problem], caveats: Sequence[Block]
) -> tuple[list[Block], list[Block]]:
    """What stands under the answer, and what follows the results: a long list would bury them."""
    if len(problems) <= _MOST_PROBLEMS_ON_TOP:
        return [*problem_notes(problems), *caveats], []
    errors = problem_notes(errors_among(problems)[:_MOST_PROBLEMS_ON_TOP])
    count = tr("Remarks on the data: {count}. They follow the results.", count=len(problems))
    remarks: list[Block] = [Heading(tr("Remarks on the data")), *problem_notes(problems)]
    return [*errors, Paragraph(count, Tone.WARNING), *caveats], remarks
