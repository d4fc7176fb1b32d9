"""`railcap capacity`: the line, and the studies of it that the project has."""

import argparse
from collections.abc import Callable
from typing import Any

from railcap_engine.i18n import tr
from railcap_engine.model.problems import as_warnings
from railcap_engine.model.project import Project
from railcap_engine.reports.crossing import sheet as crossing
from railcap_engine.reports.document import Sheet
from railcap_engine.reports.line import sheet as capacity
from railcap_engine.reports.mixed import sheet as mixed_traffic
from railcap_gui.cli.command import Command, calculate, check, load, print_results

_STUDIES: tuple[tuple[Sheet, Callable[[Project], dict[str, Any]]], ...] = (
    (mixed_traffic.SHEET, lambda p: {"mixed_traffic": mixed_traffic.mixed_traffic_json(p)}),
    (crossing.SHEET, lambda p: {"crossing": crossing.crossing_json(p)}),
)


def _run(arguments: argparse.Namespace) -> None:
    loaded = load(arguments)
    project = loaded.project
    line = calculate(arguments, project, capacity.SHEET, capacity.capacity_json)
    studies = [
        calculate(arguments, project, sheet, as_json)
        for sheet, as_json in _STUDIES
        if sheet.applies(project)
    ]
    # An unfinished study does not stop the line's own answer.
    check(loaded, [*line.problems, *as_warnings(p for s in studies for p in s.problems)])
    print_results(arguments, project, line, *studies)


COMMAND = Command("capacity", tr("line throughput and carrying capacity"), _run)
