"""All the report sheets, what each one reads, and the one path that problems take.

A project's problems are the faults in its data and whatever its sheets find. A sheet's problems
are its own, and those of the project that lie in what it reads.
"""

from collections.abc import Collection, Iterable, Sequence

from railcap_engine.caching import cached_by_identity
from railcap_engine.model.problems import (
    Problem,
    as_warnings,
    errors_among,
    missing,
    rejected_entries,
)
from railcap_engine.model.project import Project
from railcap_engine.model.reading import with_keys_read
from railcap_engine.model.schema import settings
from railcap_engine.progress import stage
from railcap_engine.reports.crossing.sheet import SHEET as CROSSING
from railcap_engine.reports.delays.sheet import SHEET as DELAYS
from railcap_engine.reports.document import Paragraph, Sheet
from railcap_engine.reports.graph.sheet import SHEET as GRAPH
from railcap_engine.reports.line.sheet import SHEET as CAPACITY
from railcap_engine.reports.mixed.sheet import SHEET as MIXED_TRAFFIC
from railcap_engine.reports.notes import caveat_notes
from railcap_engine.reports.planning.sheet import SHEET as SCENARIOS
from railcap_engine.reports.station.sheet import SHEET as STATIONS
from railcap_engine.reports.summary.sheet import SHEET as SUMMARY
from railcap_engine.reports.traction.mass_sheet import SHEET as MASS
from railcap_engine.reports.traction.run_sheet import SHEET as RUN
from railcap_engine.traction.train.wagon_mix import wagon_mixes


def all_sheets() -> tuple[Sheet, ...]:
    """In the order of the report."""
    return (
        SUMMARY,
        CAPACITY,
        MASS,
        RUN,
        MIXED_TRAFFIC,
        CROSSING,
        GRAPH,
        DELAYS,
        STATIONS,
        SCENARIOS,
    )


def sheets_of(project: Project) -> list[Sheet]:
    """The sheets that this project has something for."""
    return [sheet for sheet in all_sheets() if sheet.applies(project)]


def quick_problems(project: Project) -> list[Problem]:
    """What can be found after every edit, without running a train. Errors come first."""
    return list(_quick_problems(project))


def project_problems(project: Project) -> list[Problem]:
    """Everything that is wrong or doubtful, errors first. It runs the trains, so it can be slow."""
    found, sheets = quick_problems(project), sheets_of(project)
    for number, sheet in enumerate(sheets):
        with stage(number, len(sheets)):
            found += sheet.slow_problems(project)
    return _merged(_rejected(project), found)


@cached_by_identity
def sheet_inputs(project: Project, sheet: Sheet) -> tuple[str, ...]:
    """The keys of the tables and settings that the sheet's quick calculation reads.

    Its slow parts may read more; a report and a command record those as they calculate.
    """
    return with_keys_read(lambda noting: tuple(sheet.problems(noting)), project)[1]


def sheet_caveats(project: Project, sheet: Sheet) -> list[Paragraph]:
    """What the project says of the data that the sheet reads."""
    is_particular = any(caveat.subject for caveat in project.description.caveats)
    return caveat_notes(project, sheet_inputs(project, sheet) if is_particular else ())


def sheet_errors(
    project: Project, sheet: Sheet, inputs: Collection[str] | None = None
) -> list[Problem]:
    """The errors among the sheet's quick problems. It asks no other sheet."""
    own = list(sheet.problems(project))
    return errors_among(_merged(_faults_read(project, sheet, inputs, own), own))


def sheet_problems(
    project: Project,
    sheet: Sheet,
    inputs: Collection[str] | None = None,
    slow: Iterable[Problem] = (),
    elsewhere: Iterable[Problem] = (),
) -> list[Problem]:
    """The sheet's own problems, and the project's that lie in its inputs, errors first.

    A caller that has done the slow work passes the `inputs` that it read, the sheet's `slow`
    problems, and the slow problems found `elsewhere`.
    """
    own = [*sheet.problems(project), *slow]
    faults = _faults_read(project, sheet, inputs, own)
    known = {*own, *faults}
    # What stops another sheet, such as a mass that stalls the train, leaves this one standing.
    doubts = as_warnings(
        problem
        for problem in (*_quick_problems(project), *elsewhere)
        if problem not in known
        and _doubts_a_value(problem)
        and _is_read(problem, project, sheet, inputs)
    )
    return _merged(faults, [*own, *doubts])


def _faults_read(
    project: Project, sheet: Sheet, inputs: Collection[str] | None, own: Sequence[Problem]
) -> list[Problem]:
    """Rejected entries wherever the sheet reads them, and faults that its answer rests on."""
    rejected = [p for p in _rejected(project) if _is_read(p, project, sheet, inputs)]
    in_mix = wagon_mixes(project.rolling_stock).problems
    told = as_warnings(own)  # a sheet that only warns of such a fault stands in spite of it
    untold = (p for p in in_mix if as_warnings([p])[0] not in told)
    read = [p for p in untold if _is_read(p, project, sheet, inputs)]
    return _merged(rejected, (p for p in read if _is_read(p, project, sheet, None)))


def _is_read(
    problem: Problem, project: Project, sheet: Sheet, inputs: Collection[str] | None
) -> bool:
    keys = sheet_inputs(project, sheet) if inputs is None else inputs
    return problem.place is not None and problem.place.key in keys


def _doubts_a_value(problem: Problem) -> bool:
    """It is about an entered value: not a whole row or table, nor what only one sheet lacks."""
    place = problem.place
    if place is None or problem == missing(place):
        return False
    return place.field is not None or place.key in settings()


@cached_by_identity
def _rejected(project: Project) -> tuple[Problem, ...]:
    return tuple(rejected_entries(project))


@cached_by_identity
def _quick_problems(project: Project) -> tuple[Problem, ...]:
    found = [problem for sheet in sheets_of(project) for problem in sheet.problems(project)]
    in_mix = wagon_mixes(project.rolling_stock).problems
    return tuple(_merged(_rejected(project), [*found, *in_mix]))


def _merged(faults: Sequence[Problem], found: Iterable[Problem]) -> list[Problem]:
    # A cell whose entry was rejected need not be reported as missing too.
    explained = {problem.place for problem in errors_among(faults)}
    others = (problem for problem in found if problem.place not in explained)
    return sorted(dict.fromkeys([*faults, *others]), key=lambda problem: problem.severity)
