"""`railcap delays`"""

import argparse
from dataclasses import replace

from railcap_engine.i18n import Text, joined, tr
from railcap_engine.model.edits import with_settings
from railcap_engine.model.fields.values import BadValue, parse_number, parse_value
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project
from railcap_engine.model.schema import settings
from railcap_engine.reports.catalogue import sheet_errors
from railcap_engine.reports.delays.late_trains import late_blocks, late_json
from railcap_engine.reports.delays.random_days import random_blocks, random_json
from railcap_engine.reports.delays.sheet import SHEET
from railcap_gui.cli.command import Command, Result, calculate, check, load, print_results

_SETTINGS = {"days": "delay_days", "seed": "delay_seed"}


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    add, late = parser.add_argument, tr("make a train late; may be repeated")
    add("--late", action="append", default=[], metavar="TRAIN=MIN", help=str(late))
    add("--days", metavar="N", help=str(tr("the number of random days")))
    add("--seed", metavar="S", help=str(tr("the same seed gives the same days")))


def _run(arguments: argparse.Namespace) -> None:
    late = _late_trains(arguments)
    loaded = load(arguments)
    project = _with_options(loaded.project, arguments)
    check(loaded, sheet_errors(project, SHEET))
    if late:
        result = _late_result(arguments, project, late)
    else:
        result = calculate(arguments, project, replace(SHEET, results=random_blocks), random_json)
    check(loaded, result.problems)
    print_results(arguments, project, result)


def _late_result(arguments: argparse.Namespace, project: Project, late: dict[str, float]) -> Result:
    from railcap_engine.graph.delays.late_trains import knock_on_delays

    sheet = replace(SHEET, results=lambda noting: late_blocks(knock_on_delays(noting, late)))
    return calculate(
        arguments, project, sheet, lambda noting: late_json(knock_on_delays(noting, late))
    )


def _late_trains(arguments: argparse.Namespace) -> dict[str, float]:
    if arguments.late and (arguments.days is not None or arguments.seed is not None):
        raise InputError(tr("Give either --late, or --days and --seed, but not both."))
    late: dict[str, float] = {}
    for text in arguments.late:
        number, _, minutes = (part.strip() for part in text.rpartition("="))
        if not number:
            raise _refusal("late", text, tr("Write it as TRAIN=MIN, such as 2001=15."))
        if number in late:
            raise _refusal("late", text, tr("This train is given twice. Keep one delay."))
        try:
            late[number] = parse_number(minutes)
        except BadValue as bad:
            raise _refusal("late", text, bad.reason) from bad
    return late


def _with_options(project: Project, arguments: argparse.Namespace) -> Project:
    for option, key in _SETTINGS.items():
        if (text := getattr(arguments, option)) is not None:
            try:
                project = with_settings(project, **{key: parse_value(settings()[key].field, text)})
            except BadValue as bad:
                raise _refusal(option, text, bad.reason) from bad
    return project


def _refusal(option: str, text: str, reason: Text) -> InputError:
    return InputError(joined((f"--{option} {text}", reason), ": "))


COMMAND = Command("delays", tr("how the timetable takes delays"), _run, _add_arguments)
