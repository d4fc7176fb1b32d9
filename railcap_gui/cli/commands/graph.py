"""`railcap graph`"""

import argparse
import time
from dataclasses import replace
from pathlib import Path

from railcap_engine.files.project_file import SUFFIX, save_project
from railcap_engine.i18n import joined, tr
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
_START_AND_FINISH_S = 1.8
"""Of the time limit: what starting Python and printing the result take."""


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    add, usual = parser.add_argument, PaperOptions()
    add("--time-limit", metavar="S", help=str(tr("the longest search, in seconds")))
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
    loaded = load(arguments)
    project = loaded.project
    limit = _time_limit(arguments.time_limit, project)
    check(loaded, sheet_errors(project, SHEET))
    if not arguments.no_build:
        from railcap_engine.graph.builder import build_graph

        left = limit - (time.monotonic() - started) - min(_START_AND_FINISH_S, limit / 4)
        project = build_graph(project, max(left, 0))
    try:
        for path in paths:
            _write(project, path, arguments)
    finally:  # a file that cannot be written must not lose the search
        result = calculate(arguments, project, SHEET, graph_json)
        check(replace(loaded, project=project), result.problems)
        print_results(arguments, project, result)


def _time_limit(text: str | None, project: Project) -> float:
    if text is None:
        return project.graph.build_time_s
    try:
        return float(parse_value(settings()["build_time_s"].field, text) or 0)
    except BadValue as bad:
        raise InputError(joined((f"--time-limit {text}", bad.reason), ": ")) from bad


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
