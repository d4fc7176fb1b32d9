"""`railcap station`"""

import argparse
from dataclasses import replace

from railcap_engine.i18n import joined, tr
from railcap_engine.model.problems import InputError, errors_among
from railcap_engine.model.project import Project
from railcap_engine.reports.station.sheet import SHEET, station_json
from railcap_engine.station.actual import actual_figures, with_actual_figures
from railcap_engine.station.edits import delete_study, with_switched_off
from railcap_engine.station.results import station_results
from railcap_engine.station.study import name_key, study_names
from railcap_gui.cli.command import Command, calculate, check, load, print_results


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--study", metavar="NAME", help=str(tr("only this station study")))
    add(
        "--variant", metavar="NAME", help=str(tr("switch operations and breaks as in this variant"))
    )
    add("--from-logs", action="store_true", help=str(tr("take the actual figures from the logs")))


def _run(arguments: argparse.Namespace) -> None:
    loaded = load(arguments)
    project = loaded.project
    if not SHEET.applies(project):
        raise InputError(
            tr("The inputs describe no station. Add a table of its facilities, or a log.")
        )
    if arguments.study is not None:
        project = _only_study(project, arguments.study)
    if arguments.variant is not None:
        project = _in_variant(project, arguments.variant)
    for study in study_names(project.station_studies) if arguments.from_logs else ():
        project = with_actual_figures(project, study, actual_figures(project, study))
    loaded = replace(loaded, project=project)
    result = calculate(arguments, project, SHEET, station_json)
    # A facility that cannot be calculated fails the command, but the others are printed first.
    own_errors = errors_among(SHEET.problems(project))
    check(loaded, (problem for problem in result.problems if problem not in own_errors))
    print_results(arguments, project, result)
    check(loaded, own_errors)


def _only_study(project: Project, name: str) -> Project:
    names = study_names(project.station_studies)
    if name not in names:
        options = joined(f"“{known}”" for known in names)
        raise InputError(
            tr("There is no station study “{name}”. Use one of: {names}.", name=name, names=options)
        )
    for other in names:
        if other != name:
            project = delete_study(project, other)
    return project


def _in_variant(project: Project, name: str) -> Project:
    variants = [(r.study.name, v) for r in station_results(project) for v in r.variants]
    chosen = [(study, v) for study, v in variants if name_key(v.name) == name_key(name)]
    if not chosen:
        options = joined([f"“{v.name}”" for _, v in variants] or [tr("none")])
        raise InputError(
            tr("There is no variant “{name}”. Use one of: {names}.", name=name, names=options)
        )
    for study, variant in chosen:
        project = with_switched_off(project, study, variant.off)
    return project


COMMAND = Command("station", tr("parks, lead tracks, hump, the day's log"), _run, _add_arguments)
