"""What every command shares: reading its inputs, and printing a sheet or JSON."""

import argparse
import difflib
import json
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from railcap_engine.files.inputs import Loaded, read_inputs
from railcap_engine.i18n import Text, joined, tr
from railcap_engine.model.edits import with_settings
from railcap_engine.model.fields.declaration import Kind
from railcap_engine.model.fields.values import BadValue, parse_value
from railcap_engine.model.problems import InputError, Problem, errors_among
from railcap_engine.model.project import Project
from railcap_engine.model.reading import with_keys_read
from railcap_engine.model.schema import settings
from railcap_engine.planning.scenarios.applying import apply_scenario
from railcap_engine.planning.scenarios.checks import scenario_findings
from railcap_engine.reports.catalogue import sheet_problems
from railcap_engine.reports.document import Block, Heading, Sheet
from railcap_engine.reports.notes import caveat_notes
from railcap_engine.reports.terminal import as_text
from railcap_engine.working import Figure

_NAMING_OPTIONS = ("scenario", "study", "variant")


@dataclass(frozen=True)
class Command:
    name: str
    summary: Text
    run: Callable[[argparse.Namespace], None]
    """Raises InputError for bad input."""
    add_arguments: Callable[[argparse.ArgumentParser], None] | None = None
    reads_inputs: bool = True
    calculates: bool = True
    """Takes --json and --working."""


def load(arguments: argparse.Namespace, keep_names: bool = False) -> Loaded:
    """The inputs as one project, in the chosen scenario, with `--set` on top.

    An example's names are translated for people, but not in JSON or with `keep_names`.
    The names in `arguments` are changed to the project's spelling.
    """
    # A table that names its direction is fitted to the forward one as it is read.
    ways = [_assigned(Project(), a) for a in arguments.set if a.split("=")[0].strip() == "forward"]
    translated = not (keep_names or getattr(arguments, "json", False))
    loaded = read_inputs(arguments.inputs, ways[-1].line.forward if ways else None, translated)
    for option in _NAMING_OPTIONS:
        if name := getattr(arguments, option, None):
            setattr(arguments, option, loaded.spelled(name))
    warn(loaded, loaded.warnings)
    project = loaded.project
    if arguments.scenario is not None:
        project = apply_scenario(project, arguments.scenario)
        warn(loaded, scenario_findings(loaded.project, project.planning.base_name))
    for assignment in arguments.set:
        project = _assigned(project, assignment, loaded.spelled)
    return replace(loaded, project=project)


def _assigned(project: Project, assignment: str, spelled: Callable[[str], str] = str) -> Project:
    key, equals, text = (part.strip() for part in assignment.partition("="))
    if not equals:
        reason = tr("Write it as KEY=VALUE.")
    elif key not in settings():
        nearest = difflib.get_close_matches(key, settings(), cutoff=0.3) or list(settings())
        reason = tr("There is no such setting. The nearest are: {keys}.", keys=joined(nearest))
    else:
        try:
            field = settings()[key].field
            entry = spelled(text) if field.kind is Kind.TEXT else text
            return with_settings(project, **{key: parse_value(field, entry)})
        except BadValue as bad:
            reason = bad.reason
    raise InputError(joined((f"--set {assignment}", reason), ": "))


def warn(loaded: Loaded, problems: Iterable[Problem]) -> None:
    for problem in problems:
        print(tr("Warning: {message}", message=loaded.describe(problem)), file=sys.stderr)


def check(loaded: Loaded, problems: Iterable[Problem]) -> None:
    """Stop on errors; pass warnings to standard error."""
    problems = list(dict.fromkeys(problems))
    if errors := errors_among(problems):
        raise InputError(*map(loaded.describe, errors))
    warn(loaded, problems)


@dataclass(frozen=True)
class Result:
    """A sheet calculated for printing: as blocks, or with --json as an object."""

    blocks: Sequence[Block]
    as_json: Mapping[str, Any]
    inputs: Sequence[str]
    problems: Sequence[Problem]


def calculate(
    arguments: argparse.Namespace,
    project: Project,
    sheet: Sheet,
    as_json: Callable[[Project], dict[str, Any]],
) -> Result:
    def output(noting: Project) -> tuple[list[Block], dict[str, Any], list[Problem]]:
        slow = list(sheet.slow_problems(noting))
        if arguments.json:
            return [], as_json(noting), slow
        return [Heading(sheet.title), *sheet.results(noting)], {}, slow

    (blocks, values, slow), inputs = with_keys_read(output, project)
    return Result(blocks, values, inputs, sheet_problems(project, sheet, inputs, slow))


def print_results(arguments: argparse.Namespace, project: Project, *results: Result) -> None:
    """Print the sheets with the caveats on their inputs, or with --json one object."""
    caveats = caveat_notes(project, [key for result in results for key in result.inputs])
    if arguments.json:
        values = {key: value for result in results for key, value in result.as_json.items()}
        values["caveats"] = [str(note.text) for note in caveats]
        # Escaped to ASCII, so that it survives any console's code page.
        print(json.dumps(values, indent=2, allow_nan=False, default=_figure_value))
    else:
        blocks = [block for result in results for block in result.blocks]
        print(as_text([*blocks, *caveats], arguments.working))


def _figure_value(figure: object) -> float:
    if not isinstance(figure, Figure):
        raise TypeError(f"{type(figure).__name__} has no JSON form")
    return figure.value
