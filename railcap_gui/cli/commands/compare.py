"""`railcap compare`"""

import argparse
from collections.abc import Iterator
from dataclasses import replace

from railcap_engine.i18n import joined, tr
from railcap_engine.model.problems import Problem, errors_among, warning
from railcap_engine.model.project import Project
from railcap_engine.planning.comparison import compare_scenarios
from railcap_engine.reports.catalogue import sheet_errors, sheet_problems
from railcap_engine.reports.line import sheet as capacity
from railcap_engine.reports.planning.sheet import SHEET, scenarios_json
from railcap_gui.cli.command import Command, calculate, check, load, print_results


def _run(arguments: argparse.Namespace) -> None:
    loaded = load(arguments)
    project = loaded.project
    line_problems = sheet_problems(project, capacity.SHEET)
    check(loaded, [*errors_among(line_problems), *sheet_errors(project, SHEET)])
    result = calculate(arguments, project, replace(SHEET, slow_problems=_findings), scenarios_json)
    check(loaded, [*line_problems, *result.problems])
    print_results(arguments, project, result)


def _findings(project: Project) -> Iterator[Problem]:
    """What the sheet tells of each scenario goes to standard error too."""
    for outcome in compare_scenarios(project).outcomes:
        messages = [*(p.label for p in outcome.errors), *(f.message for f in outcome.findings)]
        yield from (warning(joined((outcome.label, message), ": ")) for message in messages)


COMMAND = Command("compare", tr("scenarios side by side, and the staged plan"), _run)
