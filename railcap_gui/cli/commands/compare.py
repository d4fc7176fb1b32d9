"""`railcap compare`"""

import argparse

from railcap_engine.i18n import joined, tr
from railcap_engine.model.problems import errors_among, warning
from railcap_engine.planning.comparison import compare_scenarios
from railcap_engine.reports.catalogue import sheet_problems
from railcap_engine.reports.line import sheet as capacity
from railcap_engine.reports.planning.sheet import SHEET, scenarios_json
from railcap_gui.cli.command import Command, check, load, print_result, warn


def _run(arguments: argparse.Namespace) -> None:
    loaded = load(arguments)
    project = loaded.project
    check(
        loaded, [*sheet_problems(project, capacity.SHEET), *errors_among(SHEET.problems(project))]
    )
    for outcome in compare_scenarios(project).outcomes:
        messages = [*(p.label for p in outcome.errors), *(f.message for f in outcome.findings)]
        warn(loaded, (warning(joined((outcome.label, message), ": ")) for message in messages))
    print_result(arguments, loaded, [SHEET], scenarios_json)


COMMAND = Command("compare", tr("scenarios side by side, and the staged plan"), _run)
