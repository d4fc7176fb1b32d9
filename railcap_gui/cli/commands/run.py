"""`railcap run`"""

import argparse
from dataclasses import replace

from railcap_engine.i18n import joined, tr
from railcap_engine.model.problems import Place, Problem, as_warnings, warning
from railcap_engine.model.project import Project
from railcap_engine.reports.traction.run_sheet import SHEET, run_json
from railcap_gui.cli.command import Command, calculate, check, load, print_results


def _run(arguments: argparse.Namespace) -> None:
    loaded = load(arguments)
    sheet = replace(SHEET, slow_problems=_forward_problems)
    result = calculate(arguments, loaded.project, sheet, lambda p: run_json(p, arguments.curve))
    check(loaded, result.problems)
    print_results(arguments, loaded.project, result)


def _forward_problems(project: Project) -> list[Problem]:
    """The forward time is the answer, and it holds whatever befalls the train back."""
    from railcap_engine.traction.run.running_times import run_trains

    found, forward = SHEET.slow_problems(project), project.line.forward
    if forward in run_trains(project).by_direction:
        return as_warnings(found)
    text = tr("The {direction} direction has no train mass.", direction=forward.label)
    cure = tr("For example: --set mass_{direction}_t=3000", direction=forward.value)
    return [*found, warning(joined((text, cure), " "), Place(f"mass_{forward}_t"))]


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    text = tr("with --json, add the speed and the time at every point")
    parser.add_argument("--curve", action="store_true", help=str(text))


COMMAND = Command("run", tr("running times and speed profile"), _run, _add_arguments)
