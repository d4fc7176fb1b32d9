"""The summary sheet and its JSON."""

from typing import Any

from railcap_engine.i18n import joined, tr
from railcap_engine.model.problems import Problem, errors_among, warning
from railcap_engine.model.project import Project
from railcap_engine.planning.forecast import first_short_year
from railcap_engine.planning.suggestions.search import Suggestion, suggest_measures
from railcap_engine.planning.summary import study_summary
from railcap_engine.reports.document import Block, Paragraph, Sheet
from railcap_engine.reports.summary.charts import line_chart, station_chart, years_chart
from railcap_engine.reports.summary.conclusion import statements, summary_answer
from railcap_engine.reports.summary.tables import (
    assumption_name,
    assumptions_table,
    suggestion_blocks,
    suggestion_text,
)
from railcap_engine.station.study import study_names
from railcap_engine.study.assumptions import TOP_SPEED, Assumption
from railcap_engine.traction.mass.standard import mass_standard
from railcap_engine.working import value_of


def summary_blocks(project: Project) -> list[Block]:
    summary = study_summary(project)
    said = statements(summary)
    blocks: list[Block | None] = [
        summary_answer(summary),
        Paragraph(joined(said, " ")) if said else None,
        line_chart(summary),
        station_chart(summary),
        years_chart(summary),
        *(suggestion_blocks(suggest_measures(project)) if summary.freight_pairs else ()),
        assumptions_table(summary.assumptions),
    ]
    return [block for block in blocks if block]


def summary_problems(project: Project) -> list[Problem]:
    """What withholds a part of the summary, and the warnings of the assumptions that bind.

    Those that the subjects find are passed on, so each stands once in the problems list.
    """
    summary = study_summary(project)
    found = [
        *(summary.line.problems if summary.line.sections else ()),
        *summary.forecast.problems,
        *(problem for station in summary.stations for problem in station.capacity.problems),
    ]
    binding = {one.place for one in summary.assumptions if one.binds}
    of_mass = mass_standard(project, with_run=False).problems
    warnings = [problem for problem in (*found, *of_mass) if problem.place in binding]
    for one in summary.assumptions:
        if one.binds and one.key == TOP_SPEED:
            message = tr(
                "The calculated running times rest on an assumed top speed of {speed:.0f} km/h. "
                "Type the freight trains' own.",
                speed=one.value,
            )
            warnings.append(warning(message, one.place))
    return [*errors_among(found), *warnings]


def summary_json(project: Project) -> dict[str, Any]:
    """The result as `railcap summary --json` prints it."""
    summary, suggestions = study_summary(project), suggest_measures(project)
    line, limit, forecast = summary.line, summary.limited_by, summary.forecast
    spots = [(station.study.name, station.capacity.weak_spot()) for station in summary.stations]
    return {
        "verdict": summary.verdict,
        "capacity_pairs": value_of(summary.capacity_pairs),
        "required_pairs": line.need.required.value if line.need else None,
        "freight_pairs": value_of(summary.freight_pairs),
        "carrying_mt": value_of(summary.carrying_mt),
        "limited_by": {"kind": limit.kind, "name": limit.name} if limit else None,
        "first_short_year": summary.first_short_year,
        "first_short_year_high": first_short_year(line, forecast.high_mt),
        "stations": [
            {"study": name, "bottleneck": spot.facilities[0].name, "wagons": spot.wagons.value}
            for name, spot in spots
            if spot
        ],
        "assumptions": [_assumption_json(one) for one in summary.assumptions],
        "suggestions": [_suggestion_json(one) for one in suggestions.helpful],
        "passed_over": [
            {"kind": one.kind, "text": str(suggestion_text(one)), "reason": str(one.obstacle)}
            for one in suggestions.passed_over
        ],
    }


def _assumption_json(assumption: Assumption) -> dict[str, Any]:
    return {
        "key": assumption.key,
        "value": assumption.value,
        "name": str(assumption_name(assumption)),
        "weight_percent": assumption.weight_percent,
        "binds": assumption.binds,
    }


def _suggestion_json(suggestion: Suggestion) -> dict[str, Any]:
    first = suggestion.measures[0]
    return {
        "kind": suggestion.kind,
        "from": first.from_station or None,
        "to": first.to_station or None,
        "station": first.station or None,
        "text": str(suggestion_text(suggestion)),
        "gain_pairs": value_of(suggestion.gain_pairs),
        "gain_mt": value_of(suggestion.gain_mt),
        "freight_pairs": value_of(suggestion.after.freight_pairs),
        "carrying_mt": value_of(suggestion.after.carrying_mt),
        "verdict": suggestion.verdict,
        "running_times": suggestion.times_basis,
        "measures": [measure.model_dump(exclude_defaults=True) for measure in suggestion.measures],
    }


def _applies(project: Project) -> bool:
    studies = project.station_studies
    return bool(project.line.filled_sections() or (studies.facilities and study_names(studies)))


SHEET = Sheet(
    key="overview",
    title=tr("Summary"),
    applies=_applies,
    results=summary_blocks,
    problems=summary_problems,
    sums_up=True,
)
