"""`railcap summary`"""

import argparse

from railcap_engine.i18n import tr
from railcap_engine.model.problems import InputError, as_warnings, errors_among, rejected_entries
from railcap_engine.planning.summary import study_summary
from railcap_engine.reports.catalogue import sheets_of
from railcap_engine.reports.summary.sheet import SHEET, summary_json
from railcap_gui.cli.command import Command, calculate, check, load, print_results


def _run(arguments: argparse.Namespace) -> None:
    loaded = load(arguments)
    project = loaded.project
    if not sheets_of(project):
        raise InputError(tr("There is nothing to report yet. Enter a line or a station first."))
    result = calculate(arguments, project, SHEET, summary_json)
    # A part that is unfinished does not stop the others; an entry that was not taken does.
    rejected = set(rejected_entries(project))
    stopping = [problem for problem in errors_among(result.problems) if problem in rejected]
    line = study_summary(project).line
    of_line = line.problems if line.sections else ()
    check(loaded, [*stopping, *as_warnings([*result.problems, *of_line])])
    print_results(arguments, project, result)


COMMAND = Command("summary", tr("the verdict, what limits, the assumptions, what would help"), _run)
