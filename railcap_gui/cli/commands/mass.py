"""`railcap mass`"""

import argparse

from railcap_engine.i18n import tr
from railcap_engine.model.problems import InputError, errors_among
from railcap_engine.reports.traction.mass_sheet import SHEET, mass_json
from railcap_engine.traction.mass.standard import mass_standard
from railcap_gui.cli.command import Command, calculate, check, load, print_results


def _run(arguments: argparse.Namespace) -> None:
    loaded = load(arguments)
    if loaded.project.rolling_stock.is_empty and not arguments.inputs:
        raise InputError(
            tr("The mass standard needs a train and a grade"),
            tr("For example: --set locomotive=VL80S --set ready_mix=loaded --set grade_even=9"),
        )
    result = calculate(arguments, loaded.project, SHEET, mass_json)
    has_standard = mass_standard(loaded.project, with_run=False).by_direction
    if not has_standard and not errors_among(result.problems):
        cure = tr("For example: --set grade_even=9 --set grade_odd=8")
        raise InputError(*map(loaded.describe, result.problems), cure)
    check(loaded, result.problems)
    print_results(arguments, loaded.project, result)


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    """A bundled locomotive, a ready mix and the grades are all settings, so no file is needed."""
    text = tr("a project, a workbook, a CSV table or example:NAME")
    parser.add_argument("inputs", nargs="*", metavar="INPUT", help=str(text))


COMMAND = Command(
    "mass", tr("mass standard, with each limit"), _run, _add_arguments, reads_inputs=False
)
