"""What the calculations cache is shared between callers, so none of it can be changed."""

import dataclasses
from functools import cached_property

import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.line.capacity import line_capacity
from railcap_engine.line.crossing.conversion import conversion_order
from railcap_engine.line.crossing.intervals import built_intervals
from railcap_engine.line.crossing.study import crossing_study
from railcap_engine.line.mixed.study import mixed_study
from railcap_engine.model.edits import with_settings
from railcap_engine.progress import Cancelled, watching
from railcap_engine.station.results import station_results
from railcap_engine.study.best_mass import best_masses
from railcap_engine.traction.mass.standard import mass_standard
from railcap_engine.traction.run.route import line_routes
from railcap_engine.traction.run.running_times import run_trains
from railcap_engine.traction.train.wagon_mix import wagon_mixes
from tests.support.frozen import mutable_parts

RESULTS = {
    "capacity": ("angren-pop", line_capacity),
    "mass": ("angren-pop", mass_standard),
    "run": ("angren-pop", run_trains),
    "routes": ("angren-pop", lambda project: line_routes(project.profile, project.line)),
    "wagons": ("angren-pop", lambda project: wagon_mixes(project.rolling_stock)),
    "mixed": ("tashkent-yangiyer", mixed_study),
    "crossing": ("bukhara-miskin", crossing_study),
    "conversion": ("bukhara-miskin", conversion_order),
    "intervals": ("bukhara-miskin", lambda project: built_intervals(project.crossing)),
    "station": ("station-q", lambda project: tuple(station_results(project))),
}


def fill_cached_properties(value, seen):
    if id(value) in seen:
        return
    seen[id(value)] = value
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, tuple) else ()
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value)]
        names += [n for n, v in vars(type(value)).items() if isinstance(v, cached_property)]
        parts = [getattr(value, name) for name in names]
    for part in parts:
        fill_cached_properties(part, seen)


@pytest.mark.parametrize(("example", "calculate"), RESULTS.values(), ids=RESULTS)
def test_no_part_of_a_result_can_be_changed(example, calculate):
    result = calculate(load_example(example))
    fill_cached_properties(result, {})
    assert mutable_parts(result) == []


def test_the_sweep_reports_to_both_watchers_and_can_be_cancelled():
    shares, watched = [], []

    def watcher(share):
        if share is not None:
            shares.append(share)
        if len(shares) == 3:
            raise Cancelled

    with watching(watcher), pytest.raises(Cancelled):
        best_masses(with_settings(load_example("angren-pop"), sweep_by_run=True), watched.append)
    assert watched == shares[:2]
    assert shares[0] < shares[1] < shares[2]
