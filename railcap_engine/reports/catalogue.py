"""All the report sheets, and the problems that they find."""

from collections.abc import Iterable

from railcap_engine.caching import cached_by_identity
from railcap_engine.model.problems import Problem, errors_among, rejected_entries
from railcap_engine.model.project import Project
from railcap_engine.progress import checkpoint
from railcap_engine.reports.crossing.sheet import SHEET as CROSSING
from railcap_engine.reports.document import Sheet
from railcap_engine.reports.graph.sheet import SHEET as GRAPH
from railcap_engine.reports.line.sheet import SHEET as CAPACITY
from railcap_engine.reports.mixed.sheet import SHEET as MIXED_TRAFFIC
from railcap_engine.reports.planning.sheet import SHEET as SCENARIOS
from railcap_engine.reports.station.sheet import SHEET as STATIONS
from railcap_engine.reports.traction.mass_sheet import SHEET as MASS
from railcap_engine.reports.traction.run_sheet import SHEET as RUN


def all_sheets() -> tuple[Sheet, ...]:
    """In the order of the report."""
    return (CAPACITY, MASS, RUN, MIXED_TRAFFIC, CROSSING, GRAPH, STATIONS, SCENARIOS)


def sheets_of(project: Project) -> list[Sheet]:
    """The sheets that this project has something for."""
    return [sheet for sheet in all_sheets() if sheet.applies(project)]


def sheet_problems(project: Project, sheet: Sheet) -> list[Problem]:
    """The sheet's own problems and the bad entries among its inputs, errors first."""
    rejected = [p for p in rejected_entries(project) if p.place and p.place.key in sheet.inputs]
    return _merged(rejected, sheet.problems(project))


def quick_problems(project: Project) -> list[Problem]:
    """What can be found after every edit, without running a train. Errors come first."""
    return list(_quick_problems(project))


def project_problems(project: Project) -> list[Problem]:
    """Everything that is wrong or doubtful, errors first. It runs the trains, so it can be slow."""
    found = quick_problems(project)
    for sheet in sheets_of(project):
        checkpoint()
        found += sheet.slow_problems(project)
    return _merged(list(rejected_entries(project)), found)


@cached_by_identity
def _quick_problems(project: Project) -> tuple[Problem, ...]:
    found = (problem for sheet in sheets_of(project) for problem in sheet.problems(project))
    return tuple(_merged(list(rejected_entries(project)), found))


def _merged(rejected: list[Problem], found: Iterable[Problem]) -> list[Problem]:
    # A cell whose entry was rejected need not be reported as missing too.
    explained = {problem.place for problem in errors_among(rejected)}
    others = (problem for problem in found if problem.place not in explained)
    return sorted(dict.fromkeys([*rejected, *others]), key=lambda problem: problem.severity)
