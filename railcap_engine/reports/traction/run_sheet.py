"""The speed profile sheet. What runs the train is imported on first use, since it needs numpy."""

from typing import TYPE_CHECKING, Any

from railcap_engine.caching import cached_by_identity
from railcap_engine.i18n import in_english, tr
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Place, Problem
from railcap_engine.model.project import Project
from railcap_engine.reports.document import Block, Sheet, Workings, present
from railcap_engine.study.times_check import differing_times
from railcap_engine.traction.mass.standard import Limit, mass_standard
from railcap_engine.traction.run.departures import departures
from railcap_engine.traction.train.locomotives import find_locomotive, unknown_locomotive
from railcap_engine.working import Figure

if TYPE_CHECKING:
    from railcap_engine.traction.run.running_times import DirectionRun


@cached_by_identity
def _problems(project: Project) -> tuple[Problem, ...]:
    stock, (_, problems) = project.rolling_stock, departures(project, with_run=False)
    if (name := stock.second_locomotive) and not find_locomotive(stock, name):
        return (*problems, unknown_locomotive(stock, name, Place("second_locomotive")))
    return tuple(problems)


def _slow_problems(project: Project) -> list[Problem]:
    """What only the run finds, such as a stall."""
    from railcap_engine.reports.traction.run import run_report

    quick = _problems(project)
    found = [problem for problem in run_report(project).problems if problem not in quick]
    return [*found, *differing_times(project)]


def _results(project: Project) -> list[Block]:
    from railcap_engine.reports.traction.run import (
        run_answer,
        run_assumptions,
        run_charts,
        run_report,
        run_tables,
    )

    report = run_report(project)
    figures = [
        f
        for r in report.runs.by_direction.values()
        for f in present((r.speed_kmh, r.energy.specific, r.motor_rise))
    ]
    return [
        run_answer(report.runs),
        *run_assumptions(report),
        *run_charts(report),
        *run_tables(report),
        *([Workings(tr("Working for the run"), figures)] if figures else []),
    ]


def run_json(project: Project, with_curve: bool = False) -> dict[str, Any]:
    """The result as `railcap run --json` prints it. A direction with no train is null."""
    from railcap_engine.traction.run.running_times import run_trains

    runs = run_trains(project).by_direction
    forward = runs.get(project.line.forward)
    return {
        "running_time_s": forward and forward.curve.time_s,
        "forward": project.line.forward.value,
        **{
            d.value: _direction_json(project, runs[d], with_curve) if d in runs else None
            for d in Direction
        },
    }


def _heating_mass(project: Project, run: "DirectionRun") -> Figure | None:
    if run.heating is None:
        return None
    standard = mass_standard(project).by_direction.get(run.departure.direction)
    return standard.limits.get(Limit.HEATING) if standard else None


def _direction_json(project: Project, run: "DirectionRun", with_curve: bool) -> dict[str, Any]:
    curve, train = run.curve, run.departure.train
    result = {
        "running_time_s": curve.time_s,
        "locomotive": in_english(train.haulage.name),
        "mass_t": train.wagons_t,
        "train_length_m": train.length_m,
        "length_km": run.departure.route.track.length_m / 1000,
        "speed_kmh": run.speed_kmh,
        "top_speed_kmh": float(curve.speeds_kmh.max()),
        "energy_kwh": run.energy.taken_kwh,
        "energy_kwh_per_10000_tkm": run.energy.specific,
        "motor_rise_c": run.motor_rise,
        "motor_rise_limit_c": run.heating and run.heating.limit,
        "heating_t": _heating_mass(project, run),
        "sections": [
            {
                "from": str(section.start),
                "to": str(section.end),
                "length_km": section.length_km,
                "pure_min": section.pure_min,
                "accel_min": section.start_min,
                "decel_min": section.stop_min,
                "run_min": section.run_min,
                "energy_kwh": section.energy.taken_kwh,
            }
            for section in run.sections
        ],
    }
    if with_curve:
        columns = {
            "position_m": curve.positions_m,
            "speed_kmh": curve.speeds_kmh,
            "time_s": curve.times_s,
            **({"motor_rise_c": run.heating.rises_c} if run.heating else {}),
        }
        result["curve"] = {key: values.tolist() for key, values in columns.items()}
    return result


SHEET = Sheet(
    key="speed_profile",
    title=tr("Speed profile"),
    applies=lambda project: not all(row.is_blank for row in project.profile.profile_elements),
    results=_results,
    problems=_problems,
    slow_problems=_slow_problems,
)
