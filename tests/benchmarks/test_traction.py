"""The run and the sweep of masses, from nothing remembered, over 120 km and 1,200 km."""

import itertools
import json
import os
import subprocess
import time
import tracemalloc
from pathlib import Path

import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.reports.traction import mass_sheet, run_sheet
from railcap_engine.study.best_mass import SWEPT_MASSES, best_masses
from railcap_engine.traction.run.heating import heating_of
from railcap_engine.traction.run.running_times import run_trains
from tests.support.trains import course_of, freight, on, random_profile

LENGTHS_KM = [120, 1200]
ALTRIOS = "RAILCAP_ALTRIOS_PYTHON"
_COUPLER_LIMITS = itertools.count(930)


def line_of(length_km):
    """Two elements a kilometre, under a train that is often below the limit, and its sections."""
    project = on(freight(mass_even_t=3500, mass_odd_t=3500), *random_profile(1, length_km))
    sections = [
        section.replace(from_station=f"S{n}", to_station=f"S{n + 1}")
        for n, section in enumerate(load_example("angren-pop").line.sections * (length_km // 120))
    ]
    return with_rows(project, "sections", sections)


def measure(benchmark, work, project, rounds):
    def fresh():
        # Runs are also kept by value, so each round's stock differs in a setting that no run reads.
        other = with_settings(project, coupler_start_kn=next(_COUPLER_LIMITS))
        return (other.model_copy(deep=True),), {}

    return benchmark.pedantic(work, setup=fresh, rounds=rounds, warmup_rounds=1)


def full_curve(project):
    """From the project's rows to the speed, time, mode and work at every point."""
    curve = course_of(project).run()
    assert len(curve.modes) + 1 == len(curve.work.traction_kwh)
    return curve


def ms_per_km(benchmark, length_km):
    return 1000 * benchmark.stats.stats.min / length_km


@pytest.mark.parametrize("length_km", LENGTHS_KM)
def test_run_with_its_full_curve(benchmark, length_km):
    project = line_of(length_km)
    curve = measure(benchmark, full_curve, project, rounds=7)
    copy = project.model_copy(deep=True)
    tracemalloc.start()
    full_curve(copy)
    peak_kb = tracemalloc.get_traced_memory()[1] / 1000
    tracemalloc.stop()
    benchmark.extra_info.update(
        target="time and memory a km do not grow with the length",
        ms_per_km=round(ms_per_km(benchmark, length_km), 4),
        peak_kb_per_km=round(peak_kb / length_km, 2),
        points=len(curve.times_s),
    )
    assert curve.positions_m[-1] == length_km * 1000


@pytest.mark.parametrize("length_km", LENGTHS_KM)
def test_run_with_heating(benchmark, length_km):
    """The two runs take turns, and each counts with its least processor time."""

    def heated(project):
        return heating_of(full_curve(project))

    project, seconds = line_of(length_km), {full_curve: [], heated: []}
    for work in [*seconds] * 9:
        copy, start = project.model_copy(deep=True), time.process_time()
        work(copy)
        seconds[work].append(time.process_time() - start)
    heating = measure(benchmark, heated, project, rounds=7)
    benchmark.extra_info.update(
        target="at most 1.3 times the run without heating",
        times_the_run_without=round(min(seconds[heated]) / min(seconds[full_curve]), 3),
    )
    assert heating.peak_c > 15


@pytest.mark.skipif(ALTRIOS not in os.environ, reason=f"{ALTRIOS} names no interpreter")
def test_run_beside_altrios(benchmark):
    command = [os.environ[ALTRIOS], str(Path(__file__).with_name("altrios_run.py"))]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    theirs = json.loads(output.splitlines()[-1])
    curve = measure(benchmark, full_curve, line_of(120), rounds=7)
    benchmark.extra_info.update(
        target="less time a km than ALTRIOS, which also solves a powertrain",
        ms_per_km=round(ms_per_km(benchmark, 120), 4),
        points_per_km=round(len(curve.times_s) / 120),
        altrios_ms_per_km=round(1000 * theirs["seconds"] / theirs["km"], 4),
        altrios_points_per_km=round(theirs["points"] / theirs["km"]),
        altrios_km=round(theirs["km"]),
    )
    assert theirs["points"] > theirs["km"] > 100


@pytest.mark.parametrize("length_km", LENGTHS_KM)
def test_section_times_both_ways(benchmark, length_km):
    benchmark.extra_info["target"] = "0.1 s at 120 km; 1 s at 1,200 km"
    runs = measure(benchmark, run_trains, line_of(length_km), rounds=3)
    assert [len(run.sections) for run in runs.by_direction.values()] == [7 * length_km // 120] * 2


@pytest.mark.parametrize("length_km", LENGTHS_KM)
def test_sweep_of_40_masses_both_ways(benchmark, length_km):
    """With the mass standard that it starts from, and the line's capacity at every mass."""
    benchmark.extra_info["target"] = "1 s at 120 km; 10 s at 1,200 km"
    sweeps = measure(
        benchmark, best_masses, line_of(length_km), rounds=3 if length_km == 120 else 1
    )
    benchmark.extra_info["masses"] = [len(sweep.trials) for sweep in sweeps.values()]
    assert [len(sweep.trials) for sweep in sweeps.values()] == [SWEPT_MASSES] * 2
    assert all(sweep.best.capacity.carrying_mt for sweep in sweeps.values())


@pytest.mark.parametrize("length_km", LENGTHS_KM)
def test_problems_after_a_profile_edit(benchmark, length_km):
    def problems(project):
        return [*mass_sheet.SHEET.problems(project), *run_sheet.SHEET.problems(project)]

    benchmark.extra_info["target"] = "10 ms at 120 km; 100 ms at 1,200 km"
    found = measure(benchmark, problems, line_of(length_km), rounds=5)
    assert [problem for problem in found if problem.severity == 0] == []
