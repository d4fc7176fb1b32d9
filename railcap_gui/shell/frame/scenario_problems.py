"""The problems to list while a scenario is on show."""

from collections.abc import Sequence

from railcap_engine.model.problems import Problem, rejected_entries
from railcap_engine.model.project import Project
from railcap_engine.model.schema import keys_of
from railcap_engine.planning.problems import planning_problems
from railcap_engine.planning.scenarios.checks import scenario_findings


def under_scenario(base: Project, scenario: str, problems: Sequence[Problem]) -> list[Problem]:
    """The planning tables are shown as the base has them, so their rows are the base's."""
    planning = keys_of("planning")
    return [
        *(p for p in rejected_entries(base) if p.place and p.place.key in planning),
        *planning_problems(base),
        *scenario_findings(base, scenario),
        *(p for p in problems if not (p.place and p.place.key in planning)),
    ]
