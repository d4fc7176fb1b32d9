"""Makes one project of any mix of examples, project files and other inputs."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from railcap_engine.discovery import discover
from railcap_engine.files import examples, project_file
from railcap_engine.files.importing.merge.kept_data import of_other_studies, without_stale_caveats
from railcap_engine.i18n import joined, tr
from railcap_engine.model.edits import with_listed_stations
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import InputError, Place, Problem, warning
from railcap_engine.model.project import Project
from railcap_engine.model.schema import settings, tables

if TYPE_CHECKING:
    from railcap_engine.files.importing.merge.applying import Origins
    from railcap_engine.files.importing.readers.opening import OpenedFile

TABLE_SUFFIXES = (
    *(".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".xml"),
    *(".csv", ".tsv", ".txt"),
    *(".docx", ".htm", ".html", ".mht"),
)


@dataclass(frozen=True)
class Format:
    """A foreign file format. `read` adds its files' content to a project, or raises InputError."""

    suffixes: tuple[str, ...]
    read: Callable[[Sequence[Path], Project], Project]


@dataclass(frozen=True)
class Loaded:
    project: Project
    warnings: tuple[Problem, ...] = ()
    origins: "Origins | None" = None
    spellings: Mapping[str, str] = field(default_factory=dict)
    """An example's names, in English and translated, each as the project has it."""

    def spelled(self, name: str) -> str:
        """A name that the user typed, as the project has it."""
        return self.spellings.get(name, name)

    def describe(self, problem: Problem) -> str:
        """A problem of the project, with the file and the cell that its data came from."""
        location = self.origins.location(problem.place) if self.origins and problem.place else None
        return str(joined((location.label, problem.label), ": ") if location else problem)


def formats() -> list[Format]:
    return discover("railcap_engine.files.formats", "FORMAT", Format)


def read_inputs(
    sources: Iterable[str | Path], forward: Direction | None = None, translated: bool = False
) -> Loaded:
    """Read examples, projects, workbooks, CSV tables and foreign formats into one project.

    The projects come first, whatever the order, and a table from any other file replaces the
    project's. A bad cell does not stop the reading: it stays in the project as a rejected entry.
    An example's names are in English, or with `translated` in the current language; the tables
    beside it may have either.
    Raises InputError for a file that cannot be read, or that can be read in two ways.
    `forward` is the direction from the first station to the last, if the caller will set it.
    """
    project, paths = None, []
    warnings: list[Problem] = []
    names: dict[str, str] = {}
    for source in map(str, sources):
        if source.startswith(examples.PREFIX):
            opened = examples.load_example(source.removeprefix(examples.PREFIX))
            names |= examples.example_names(source.removeprefix(examples.PREFIX))
        elif Path(source).suffix.lower() == project_file.SUFFIX:
            opened = project_file.open_project(source)
        else:
            paths.append(Path(source))
            continue
        warnings += _overlaps(project, opened, source) if project else []
        project = _overlaid(project, opened) if project else opened
    project = read_foreign_formats(project or Project(), paths)
    paths = [path for path in paths if foreign_format(path) is None]
    names = {english: shown for english, shown in names.items() if english != shown}
    spellings = names if translated else {shown: english for english, shown in names.items()}
    if not paths:
        return Loaded(examples.respelled(project, spellings), tuple(warnings), None, spellings)

    # Imported here, so that a command on an example or a project starts sooner.
    from railcap_engine.files.importing.importer import import_tables
    from railcap_engine.files.importing.readers.opening import open_file
    from railcap_engine.files.importing.remarks import Level

    files = [open_file(path) for path in paths]
    if names and _prefers_translated(files, names):
        project = examples.respelled(project, names)
    outcome = import_tables(project, files, forward=forward)
    if outcome.blocking:
        raise InputError(*(remark.label for remark in outcome.blocking))
    warnings += [warning(r.label) for r in outcome.remarks if r.level is Level.WARNING]
    project = examples.respelled(outcome.project, spellings)
    return Loaded(project, tuple(warnings), outcome.origins, spellings)


def _prefers_translated(files: Sequence["OpenedFile"], names: Mapping[str, str]) -> bool:
    """The files use more of an example's translated names than of its English ones."""
    rows = (row for file in files for sheet in file.sheets for row in sheet.rows.values())
    texts = {cell for row in rows for cell in row.values() if isinstance(cell, str)}
    # A section may be one cell, "Angren – Kul".
    texts |= {part.strip() for text in texts for part in re.split("[–—-]", text)}
    return len(texts & set(names.values())) > len(texts & set(names))


def foreign_format(path: Path) -> Format | None:
    return next((known for known in formats() if path.suffix.lower() in known.suffixes), None)


def read_foreign_formats(project: Project, paths: Iterable[Path]) -> Project:
    """The project with those of the files that are in a foreign format. Raises InputError."""
    by_format: dict[Format, list[Path]] = {}
    for path in paths:
        if known := foreign_format(path):
            by_format.setdefault(known, []).append(path)
    for known, own_paths in by_format.items():
        project = without_stale_caveats(project, known.read(own_paths, project))
    return project


def _overlaid(project: Project, later: Project) -> Project:
    """The later project's filled tables and changed settings, and the rest of the first."""
    result = project
    for table in tables().values():
        if rows := table.rows(later):
            result = table.with_rows(result, [*of_other_studies(table.rows(project), rows), *rows])
    for key, setting in settings().items():
        if (value := setting.value(later)) != setting.field.default:
            group = setting.owner(result).model_copy(update={key: value})
            result = result.model_copy(update={setting.group: group})
    return with_listed_stations(without_stale_caveats(project, result))


def _overlaps(project: Project, later: Project, source: str) -> list[Problem]:
    message = tr("{file} has this table too, and replaces it.", file=source)
    return [
        warning(message, Place(key))
        for key, table in tables().items()
        if key != "caveats"
        and len(of_other_studies(table.rows(project), table.rows(later))) < len(table.rows(project))
        and table.rows(later) not in ((), table.rows(project))
    ]
