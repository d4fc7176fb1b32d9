"""`railcap run`"""

import argparse

from railcap_engine.i18n import joined, tr
from railcap_engine.model.problems import Place, errors_among, warning
from railcap_engine.reports.catalogue import sheet_problems
from railcap_engine.reports.traction.run_sheet import SHEET, run_json, run_problems
from railcap_gui.cli.command import Command, check, load, print_result, warn


def _run(arguments: argparse.Namespace) -> None:
    from railcap_engine.reports.traction.run import run_report

    loaded = load(arguments)
    if not errors_among(sheet_problems(loaded.project, SHEET)):
        report, forward = run_report(loaded.project), loaded.project.line.forward
        problems = run_problems(report)
        if forward in report.runs.by_direction:
            # The forward time is the answer, and it holds whatever befalls the train back.
            warn(loaded, problems)
        else:
            check(loaded, problems)
            text = tr("The {direction} direction has no train mass.", direction=forward.label)
            cure = tr("For example: --set mass_{direction}_t=3000", direction=forward.value)
            warn(loaded, [warning(joined((text, cure), " "), Place(f"mass_{forward}_t"))])
    print_result(arguments, loaded, [SHEET], lambda project: run_json(project, arguments.curve))


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    text = tr("with --json, add the speed and the time at every point")
    parser.add_argument("--curve", action="store_true", help=str(text))


COMMAND = Command("run", tr("running times and speed profile"), _run, _add_arguments)
