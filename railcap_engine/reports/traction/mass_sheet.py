"""The mass standard sheet."""

from collections.abc import Iterator
from typing import Any

from railcap_engine.caching import cached_by_identity
from railcap_engine.i18n import in_english, tr
from railcap_engine.model.edits import with_settings
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Place, Problem, errors_among
from railcap_engine.model.project import Project
from railcap_engine.reports.document import Block, Sheet, Workings
from railcap_engine.reports.notes import problem_notes
from railcap_engine.reports.traction.best_mass import best_mass_blocks
from railcap_engine.reports.traction.forces import force_blocks
from railcap_engine.reports.traction.mass import mass_answer, standard_blocks, standard_notes
from railcap_engine.study.best_mass import Sweep, best_masses
from railcap_engine.study.speed_table import speed_table_problems
from railcap_engine.traction.mass.couplers import coupler_loads, coupler_warnings, mass_warnings
from railcap_engine.traction.mass.standard import Limit, Standard, mass_standard
from railcap_engine.traction.mass.whole_wagons import made_up_train
from railcap_engine.traction.train.locomotives import train_haulage
from railcap_engine.traction.train.specific_forces import specific_forces
from railcap_engine.traction.train.wagon_mix import wagon_mixes


@cached_by_identity
def _problems(project: Project, with_run: bool) -> tuple[Problem, ...]:
    standards = mass_standard(project, with_run)
    problems = [*standards.settled_problems, *speed_table_problems(project.rolling_stock)]
    for direction, standard in standards.by_direction.items():
        if mass_t := project.traffic.mass_t(direction):
            problems += mass_warnings(standard, mass_t, Place(f"mass_{direction}_t"))
        if mass_t != standard.norm.value:
            problems += coupler_warnings(standard, standard.norm.value)
    return (*problems, *_fleet_warnings(project))


def _fleet_warnings(project: Project) -> Iterator[Problem]:
    """Each locomotive share's masses against its own standard, where the locomotive is known."""
    for row, share in enumerate(project.traffic.fleet):
        hauled = mass_standard(with_settings(project, locomotive=share.name), False)
        for direction, standard in hauled.by_direction.items():
            field = f"mass_{direction}_t"
            if mass_t := getattr(share, field):
                yield from mass_warnings(standard, mass_t, Place("fleet", row, field))


def _slow_problems(project: Project) -> list[Problem]:
    """What only the runs over the profile find."""
    quick = _problems(project, False)
    return [problem for problem in _problems(project, True) if problem not in quick]


def mass_blocks(project: Project) -> list[Block]:
    """The standard alone, without the sweep."""
    standards = mass_standard(project).by_direction
    quick = _problems(project, False)
    # With no standard to show, even a warning is the reason.
    reasons = () if standards or errors_among(quick) else quick
    return [mass_answer(standards), *problem_notes(reasons), *standard_blocks(standards)]


def _results(project: Project) -> list[Block]:
    blocks, sweeps = mass_blocks(project), best_masses(project)
    norms = [standard.norm for standard in mass_standard(project).by_direction.values()]
    blocks += force_blocks(mass_standard(project).by_direction)
    blocks += best_mass_blocks(sweeps) if sweeps else []
    return [*blocks, Workings(tr("Working for the mass standard"), norms)] if norms else blocks


def mass_json(project: Project) -> dict[str, Any]:
    """The result as `railcap mass --json` prints it. A direction with no standard has nulls."""
    standards, sweeps = mass_standard(project).by_direction, best_masses(project)
    return {
        "locomotive": str(train_haulage(project.rolling_stock).name),
        "notes": [str(note.text) for note in standard_notes(standards)],
        **{d.value: _direction_json(standards.get(d), sweeps.get(d)) for d in Direction},
    }


def _direction_json(standard: Standard | None, sweep: Sweep | None) -> dict[str, Any]:
    limits = standard.limits if standard else {}
    result: dict[str, Any] = {f"{limit}_t": limits.get(limit) for limit in Limit}
    result |= {"norm_t": standard and standard.norm, "optimal_t": sweep and sweep.best_mass}
    result["motor_rise_c"] = standard and standard.motor_rise
    if standard is None:
        return result
    basis, train = standard.basis, made_up_train(standard).whole
    at_start, in_motion = coupler_loads(standard, standard.norm)
    return result | {
        "most_tonnes_t": sweep and sweep.most_carrying_mass,
        "locomotive": in_english(standard.haulage.name),
        "binding": standard.binding.value,
        "reserves_t": {limit.value: standard.reserve(limit) for limit in limits},
        "grade": basis.grade,
        "curve_radius_m": basis.radius,
        "effort_kn": basis.effort,
        "useful_length_m": basis.useful_length,
        "load_per_metre_t": basis.load_per_metre,
        "net_ratio": standard.mix.net_ratio,
        "coupler_start_kn": at_start.force,
        "coupler_motion_kn": in_motion.force,
        "train": {"wagons": train.wagons, "mass_t": train.mass, "length_m": train.length},
        "specific_forces": [
            {
                "speed_kmh": row.speed,
                "effort_kn": row.effort,
                "accelerating": row.accelerating,
                "coasting": row.coasting,
                "planned_braking": row.planned_braking,
                "emergency_braking": row.emergency_braking,
            }
            for row in specific_forces(standard)
        ],
        "sweep": [
            {
                "mass_t": trial.mass,
                "speed_kmh": trial.speed,
                "product": trial.product,
                "freight_pairs": trial.capacity and trial.capacity.freight_pairs,
                "carrying_mt": trial.capacity and trial.capacity.carrying_mt,
            }
            for trial in (sweep.trials if sweep else ())
        ],
    }


def _applies(project: Project) -> bool:
    """Once there is a grade for a train to climb, or a fault in the train to tell of."""
    stock, profile = project.rolling_stock, project.profile
    if profile.grade_even is not None or profile.grade_odd is not None:
        return True
    if stock.is_empty:
        return False
    haulage = train_haulage(stock)
    if haulage.problems or wagon_mixes(stock).problems:
        return True
    # A train with an effort table and no design point was entered for the run alone.
    is_for_run = bool(haulage.lacking("design_speed_kmh")) or stock.without_wagons
    return bool(profile.profile_elements or stock.speed_by_mass) and not is_for_run


SHEET = Sheet(
    key="mass",
    title=tr("Mass standard"),
    applies=_applies,
    results=_results,
    problems=lambda project: _problems(project, False),
    slow_problems=_slow_problems,
)
