"""Makes one project of any mix of examples, project files and other inputs."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from railcap_engine.discovery import discover
from railcap_engine.files import examples, project_file
from railcap_engine.files.importing.opening import open_worksheets
from railcap_engine.files.importing.worksheet import Spot, Worksheet, cell_text
from railcap_engine.i18n import joined, tr, translations_of
from railcap_engine.model.edits import enter, with_rows
from railcap_engine.model.fields import Record
from railcap_engine.model.problems import InputError, Place, Problem, warning
from railcap_engine.model.project import Project
from railcap_engine.model.schema import DataTable, tables
from railcap_engine.model.values import fold


@dataclass(frozen=True)
class Format:
    """A foreign file format. `read` adds a file's content to a project, or raises InputError."""

    suffixes: tuple[str, ...]
    read: Callable[[Path, Project], Project]


@dataclass(frozen=True)
class Loaded:
    project: Project
    warnings: tuple[Problem, ...] = ()
    origins: Mapping[Place, Spot] = field(default_factory=dict)

    def describe(self, problem: Problem) -> str:
        """A problem of the project, with the file and the cell that its data came from."""
        spot = self.origins.get(problem.place) if problem.place else None
        return f"{spot.label}: {problem}" if spot else str(problem)


def read_inputs(sources: Iterable[str | Path]) -> Loaded:
    """Read the inputs into one project. Raises InputError."""
    project = Project()
    formats = discover("railcap_engine.files.formats", "FORMAT", Format)
    sheets: list[Worksheet] = []
    for source in map(str, sources):
        suffix = Path(source).suffix.lower()
        if source.startswith(examples.PREFIX):
            project = examples.load_example(source.removeprefix(examples.PREFIX))
        elif suffix == project_file.SUFFIX:
            project = project_file.open_project(source)
        elif known := next((f for f in formats if suffix in f.suffixes), None):
            project = known.read(Path(source), project)
        else:
            sheets += open_worksheets(Path(source))
    return _with_plain_tables(project, sheets)


def _with_plain_tables(project: Project, sheets: list[Worksheet]) -> Loaded:
    read: dict[str, list[Record]] = {}
    origins, warnings = {}, []
    for sheet in (sheet for sheet in sheets if sheet.rows):
        top, *body = sheet.rows
        table, names = max(
            ((table, _columns(table, sheet, top)) for table in tables().values()),
            key=lambda pair: len(pair[1]),
        )
        if not names:
            raise InputError(joined((sheet.span().label, tr("No table was recognised.")), ": "))
        for column in sheet.rows[top].keys() - names.keys():
            unused = (sheet.spot(top, column).label, tr("This column is not used."))
            warnings.append(warning(joined(unused, ": ")))
        for row in body:
            records = read.setdefault(table.key, [])
            for column, name in names.items():
                origins[Place(table.key, len(records), name)] = sheet.spot(row, column)
            entries = {name: sheet.cell(row, column) for column, name in names.items()}
            records.append(enter(table.row_type(), entries))
    caveats = [caveat for caveat in project.description.caveats if caveat.subject not in read]
    project = with_rows(project, "caveats", caveats)
    for key in sorted(read, key=lambda key: key == "sections"):
        project = with_rows(project, key, read[key])
    return Loaded(project, tuple(warnings), origins)


def _columns(table: DataTable, sheet: Worksheet, row: int) -> dict[int, str]:
    known = {
        fold(heading): name
        for name, f in table.fields.items()
        for heading in (*f.about.aliases, *translations_of(f.heading))
    }
    headings = {column: fold(cell_text(cell)) for column, cell in sheet.rows[row].items()}
    names = {column: known[text] for column, text in headings.items() if text in known}
    keys = {name for name, f in table.fields.items() if f.about.key}
    return names if keys <= set(names.values()) else {}
