"""`railcap capacity`: the line, and the studies of it that the project has."""

import argparse
from dataclasses import replace
from typing import Any

from railcap_engine.i18n import tr
from railcap_engine.line.displacement import fast_trains
from railcap_engine.model.problems import rejected_entries, warning
from railcap_engine.model.project import Project
from railcap_engine.reports.catalogue import sheet_problems
from railcap_engine.reports.crossing import sheet as crossing
from railcap_engine.reports.document import Sheet
from railcap_engine.reports.line import sheet as capacity
from railcap_engine.reports.mixed import sheet as mixed_traffic
from railcap_gui.cli.command import Command, load, print_result

_STUDIES = (
    (mixed_traffic.SHEET, mixed_traffic.mixed_traffic_json),
    (crossing.SHEET, crossing.crossing_json),
)


def _run(arguments: argparse.Namespace) -> None:
    loaded = load(arguments)
    studies = [(sheet, as_json) for sheet, as_json in _STUDIES if sheet.applies(loaded.project)]

    def as_json(project: Project) -> dict[str, Any]:
        extra = {sheet.key: study_json(project) for sheet, study_json in studies}
        return {**capacity.capacity_json(project), **extra}

    sheets = [capacity.SHEET, *(_aside(loaded.project, sheet) for sheet, _ in studies)]
    print_result(arguments, loaded, sheets, as_json)


def _aside(project: Project, sheet: Sheet) -> Sheet:
    """The study with its errors as warnings, so that it does not stop the line's own answer.

    What the line itself lacks is among its own errors. A bad entry in the settings of the
    high-speed trains still stops it where there are such trains, since it may move their ε.
    """
    warnings = [warning(p.message, p.place) for p in sheet_problems(project, sheet)]
    inputs = sheet.inputs
    if sheet is not mixed_traffic.SHEET or not fast_trains(project.traffic).value:
        rejected = {problem.place.key for problem in rejected_entries(project) if problem.place}
        inputs = [key for key in inputs if key not in rejected]
    return replace(sheet, inputs=inputs, problems=lambda _: warnings)


COMMAND = Command("capacity", tr("line throughput and carrying capacity"), _run)
