"""`railcap graph`"""

import argparse
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

from railcap_engine.files.project_file import SUFFIX, save_project
from railcap_engine.graph.needed import needed_pairs
from railcap_engine.graph.study import can_be_repeated, graph_study
from railcap_engine.i18n import joined, tr
from railcap_engine.model.fields.declaration import Field
from railcap_engine.model.fields.values import BadValue, parse_value
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project
from railcap_engine.model.schema import settings
from railcap_engine.reports.catalogue import sheet_errors
from railcap_engine.reports.graph.sheet import SHEET, TIMETABLE_SHEET, graph_json
from railcap_engine.reports.report import build_report
from railcap_gui.cli.command import Command, calculate, check, load, print_results
from railcap_gui.cli.output_file import output_path
from railcap_gui.pages.graph.drawing.paper_options import DRAWINGS, HOURS, PAPERS, PaperOptions

_SUFFIXES = (*DRAWINGS, ".xlsx", SUFFIX)
_FULL_SIZE = "full"
_NEEDED = "needed"
_MOST_PAIRS = 1000
_LARGEST_SEED = 999_999_999
_START_AND_FINISH_S = 1.8
"""Of the time limit: what starting Python and printing the result take."""


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    add, usual = parser.add_argument, PaperOptions()
    add("--time-limit", metavar="S", help=str(tr("the longest search, in seconds")))
    repeat = tr("makes the build repeatable: the time limit then counts work, not the clock")
    add("--seed", metavar="N", help=str(repeat))
    pairs = tr("the freight pairs to lay: a number, or needed for those that the traffic needs")
    add("--pairs", metavar="N", help=str(pairs))
    add("--no-build", action="store_true", help=str(tr("only check and show the saved graph")))
    kinds = tr("the file to write: {kinds}", kinds=joined(_SUFFIXES))
    add("-o", "--output", action="append", default=[], type=Path, metavar="FILE", help=str(kinds))
    add("--paper", choices=PAPERS, default=usual.paper, help=str(tr("the size of a drawing")))
    hours = tr("the hours on one sheet, or full for 4 mm to 10 min")
    add("--hours", choices=[*map(str, HOURS), _FULL_SIZE], default="24", help=str(hours))


def _run(arguments: argparse.Namespace) -> None:
    started = time.monotonic()
    paths = [
        output_path(
            argparse.Namespace(output=path, inputs=arguments.inputs, output_suffixes=_SUFFIXES)
        )
        for path in arguments.output
    ]
    loaded = load(arguments, keep_names=any(path.suffix.lower() == SUFFIX for path in paths))
    project = loaded.project
    seed = _whole_number("--seed", arguments.seed, _LARGEST_SEED)
    limit = _time_limit(arguments.time_limit, project, seed)
    check(loaded, sheet_errors(project, SHEET))
    pairs = _pairs(arguments.pairs, project)
    if not arguments.no_build:
        from railcap_engine.graph.builder import build_graph

        if seed is None:
            limit -= time.monotonic() - started + min(_START_AND_FINISH_S, limit / 4)
        project = build_graph(project, max(limit, 0), seed=seed, pairs=pairs)
    try:
        for path in paths:
            _write(project, path, arguments)
    finally:  # a file that cannot be written must not lose the search
        result = calculate(arguments, project, SHEET, _json)
        check(replace(loaded, project=project), result.problems)
        print_results(arguments, project, result)


def _json(project: Project) -> dict[str, Any]:
    study = graph_study(project)
    record = study.record if can_be_repeated(project.graph, study) else None
    making = {"seed": record and record.seed, "work_s": record and record.work_s}
    return graph_json(project) | making


def _time_limit(text: str | None, project: Project, seed: int | None) -> float:
    if text is None:
        return project.graph.build_time_s
    field = settings()["build_time_s"].field
    if seed is not None:  # a graph that is to be made again may have taken next to no work
        field = replace(field, about=replace(field.about, at_least=0))
    return _number("--time-limit", text, field)


def _pairs(text: str | None, project: Project) -> int | None:
    if text != _NEEDED:
        return _whole_number("--pairs", text, _MOST_PAIRS)
    if (needed := needed_pairs(project)) is None:
        reason = tr(
            "The project states no need. Enter the freight pairs in the table “Trains a day”, or "
            "the traffic to carry with the train masses."
        )
        raise InputError(joined((f"--pairs {text}", reason), ": "))
    return int(needed.value)


def _whole_number(flag: str, text: str | None, most: int) -> int | None:
    field = settings()["freight_even_trains"].field
    field = replace(field, about=replace(field.about, at_most=most))
    return None if text is None else int(_number(flag, text, field))


def _number(flag: str, text: str, field: Field) -> float:
    try:
        return float(parse_value(field, text) or 0)
    except BadValue as bad:
        raise InputError(joined((f"{flag} {text}", bad.reason), ": ")) from bad


def _write(project: Project, path: Path, arguments: argparse.Namespace) -> None:
    if path.suffix.lower() == SUFFIX:
        save_project(project, path)
    elif path.suffix.lower() in DRAWINGS:
        from railcap_gui.pages.graph.drawing.paper import GraphSheets

        hours = None if arguments.hours == _FULL_SIZE else int(arguments.hours)
        GraphSheets(project, PaperOptions(arguments.paper, hours), arguments.scenario).write(path)
    else:
        from railcap_engine.files.export import write_report_workbook

        write_report_workbook(build_report(project, [TIMETABLE_SHEET], arguments.scenario), path)


COMMAND = Command("graph", tr("build the train graph"), _run, _add_arguments)
