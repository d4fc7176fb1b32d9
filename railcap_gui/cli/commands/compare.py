"""`railcap compare`"""

import argparse
from collections.abc import Iterator
from dataclasses import replace

from railcap_engine.i18n import joined, tr
from railcap_engine.model.fields.values import BadValue, parse_value
from railcap_engine.model.problems import InputError, Problem, errors_among, warning
from railcap_engine.model.project import Project
from railcap_engine.model.schema import settings
from railcap_engine.planning.comparison import compare_scenarios
from railcap_engine.planning.proof import prove_scenarios
from railcap_engine.reports.catalogue import sheet_errors, sheet_problems
from railcap_engine.reports.line import sheet as capacity
from railcap_engine.reports.planning.proof import refusal_text
from railcap_engine.reports.planning.sheet import SHEET, scenarios_json
from railcap_gui.cli.command import Command, calculate, check, load, print_results


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    proving = tr("build a graph for each scenario and stage of the plan")
    parser.add_argument("--prove", action="store_true", help=str(proving))
    limit = tr("with --prove: the longest search for each graph, in seconds")
    parser.add_argument("--time-limit", metavar="S", help=str(limit))


def _time_limit(arguments: argparse.Namespace) -> float | None:
    if (text := arguments.time_limit) is None:
        return None
    if not arguments.prove:
        raise InputError(tr("--time-limit needs --prove. Add that, or leave the limit out."))
    try:
        return float(parse_value(settings()["build_time_s"].field, text) or 0)
    except BadValue as bad:
        raise InputError(joined((f"--time-limit {text}", bad.reason), ": ")) from bad


def _run(arguments: argparse.Namespace) -> None:
    limit_s, loaded = _time_limit(arguments), load(arguments)
    project = loaded.project
    line_problems = list(sheet_problems(project, capacity.SHEET))
    check(loaded, [*errors_among(line_problems), *sheet_errors(project, SHEET)])

    def warn(name: str | None, refusal: InputError) -> None:
        line_problems.append(warning(refusal_text(project, name, str(refusal))))

    if arguments.prove:
        project = prove_scenarios(project, limit_s, on_refusal=warn)
    result = calculate(arguments, project, replace(SHEET, slow_problems=_findings), scenarios_json)
    check(loaded, [*line_problems, *result.problems])
    print_results(arguments, project, result)


def _findings(project: Project) -> Iterator[Problem]:
    """What the sheet tells of each scenario goes to standard error too."""
    for outcome in compare_scenarios(project).outcomes:
        messages = [*(p.label for p in outcome.errors), *(f.message for f in outcome.findings)]
        yield from (warning(joined((outcome.label, message), ": ")) for message in messages)


COMMAND = Command(
    "compare", tr("scenarios side by side, and the staged plan"), _run, _add_arguments
)
