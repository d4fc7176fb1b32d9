"""`railcap mass`"""

import argparse

from railcap_engine.i18n import tr
from railcap_engine.model.problems import InputError, errors_among
from railcap_engine.reports.traction.mass_sheet import SHEET, mass_json
from railcap_engine.traction.mass.standard import mass_standard
from railcap_gui.cli.command import Command, calculate, check, load, print_results


def _run(arguments: argparse.Namespace) -> None:
    loaded = load(arguments)
    result = calculate(arguments, loaded.project, SHEET, mass_json)
    has_standard = mass_standard(loaded.project, with_run=False).by_direction
    if not has_standard and not errors_among(result.problems):
        cure = tr("For example: --set grade_even=9 --set grade_odd=8")
        raise InputError(*map(loaded.describe, result.problems), cure)
    check(loaded, result.problems)
    print_results(arguments, loaded.project, result)


COMMAND = Command("mass", tr("mass standard, with each limit"), _run)
