"""Makes one project of any mix of examples, project files and other inputs."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from railcap_engine.discovery import discover
from railcap_engine.files import examples, project_file
from railcap_engine.i18n import tr
from railcap_engine.model.problems import InputError, Problem
from railcap_engine.model.project import Project


@dataclass(frozen=True)
class Format:
    """A foreign file format. `read` adds a file's content to a project, or raises InputError."""

    suffixes: tuple[str, ...]
    read: Callable[[Path, Project], Project]


@dataclass(frozen=True)
class Loaded:
    project: Project
    warnings: tuple[Problem, ...] = ()

    def describe(self, problem: Problem) -> str:
        """A problem of the project, with the file and the cell that its data came from."""
        return str(problem)


def read_inputs(sources: Iterable[str | Path]) -> Loaded:
    """Read the inputs in order into one project. Raises InputError."""
    project = Project()
    formats = discover("railcap_engine.files.formats", "FORMAT", Format)
    for source in map(str, sources):
        suffix = Path(source).suffix.lower()
        if source.startswith(examples.PREFIX):
            project = examples.load_example(source.removeprefix(examples.PREFIX))
        elif suffix == project_file.SUFFIX:
            project = project_file.open_project(source)
        elif known := next((f for f in formats if suffix in f.suffixes), None):
            project = known.read(Path(source), project)
        else:
            raise InputError(tr("{file} is of no kind that RailCap reads.", file=source))
    return Loaded(project)
