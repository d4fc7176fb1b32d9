"""`railcap mass`"""

import argparse

from railcap_engine.i18n import tr
from railcap_engine.model.problems import InputError, errors_among
from railcap_engine.reports.catalogue import sheet_problems
from railcap_engine.reports.traction.mass_sheet import SHEET, mass_json, run_limit_problems
from railcap_engine.traction.mass.standard import mass_standard
from railcap_gui.cli.command import Command, check, load, print_result


def _run(arguments: argparse.Namespace) -> None:
    loaded = load(arguments)
    problems = sheet_problems(loaded.project, SHEET)
    if not errors_among(problems):
        check(loaded, run_limit_problems(loaded.project))
        if not mass_standard(loaded.project).by_direction:
            cure = tr("For example: --set grade_even=9 --set grade_odd=8")
            raise InputError(*map(loaded.describe, problems), cure)
    print_result(arguments, loaded, [SHEET], mass_json)


COMMAND = Command("mass", tr("mass standard, with each limit"), _run)
