import pytest

from railcap_engine.files.project_file import parse_project, project_json
from railcap_engine.graph.study import graph_study
from railcap_engine.line.capacity import line_capacity
from railcap_engine.line.in_use import line_in_use
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Section
from railcap_engine.model.problems import Place, errors_among
from railcap_engine.model.project import Caveat
from railcap_engine.model.traffic import FleetShare
from railcap_engine.reports.catalogue import sheet_caveats
from railcap_engine.reports.line.sheet import SHEET
from railcap_engine.study.adoption import with_calculated_times
from railcap_engine.working import walk
from tests.support.trains import freight, on

SECTION = Section(from_station="A", to_station="B", length_km=12, even_min=25, odd_min=25)
TYPED = with_rows(freight(mass_even_t=2000, mass_odd_t=2000), "sections", [SECTION])
CALCULATED = on(with_settings(TYPED, running_times="calculated"), (4000, 0, 60), (8000, 8, 60))


def pairs(project):
    return line_capacity(project).figures.capacity_pairs


def test_calculated_times_on_level_track_are_the_length_over_the_limit():
    project = on(CALCULATED, (12_000, 0, 60))
    (section,) = line_in_use(project).sections
    assert (section.even_min, section.odd_min) == (12, 12)
    assert graph_study(project).layout.sections[0].pure_min == (12, 12)
    assert parse_project(project_json(project), "").line.sections == (SECTION,)


@pytest.mark.parametrize("change", [{}, {"mass_even_t": 4500}, {"locomotive": "2TE10M"}])
def test_calculated_times_are_those_of_the_present_train(change):
    project = with_settings(CALCULATED, **change)
    written = with_settings(with_calculated_times(project), running_times="typed")
    assert pairs(project).value == pytest.approx(pairs(written).value)
    assert (pairs(project).value < pairs(CALCULATED).value) == bool(change)


def test_the_slowest_type_of_train_sets_the_times():
    fleet = [
        FleetShare(name=name, share_percent=50, mass_even_t=mass, mass_odd_t=mass)
        for name, mass in (("VL80S", 2000), ("VL10", 4500))
    ]
    slow = with_settings(CALCULATED, locomotive="VL10", mass_even_t=4500)
    shared = line_in_use(with_rows(CALCULATED, "fleet", fleet))
    assert shared.sections[0].even_min == line_in_use(slow).sections[0].even_min


def test_calculated_times_say_so_and_carry_the_profiles_caveats():
    times = [f for f in walk([pairs(CALCULATED)]) if str(f.symbol) == "t_even"]
    assert [("Calculated" in str(f.note), f.place) for f in times] == [(True, None)]
    noted = with_rows(CALCULATED, "caveats", [Caveat(subject="profile_elements", text="Made up")])
    assert [str(note.text) for note in sheet_caveats(noted, SHEET)] == ["Made up"]
    assert sheet_caveats(with_settings(noted, running_times="typed"), SHEET) == []


@pytest.mark.parametrize(
    ("project", "cause"),
    [
        (with_rows(CALCULATED, "profile_elements", []), "need a profile"),
        (with_rows(CALCULATED, "wagons", []), "no wagons"),
        (with_settings(CALCULATED, mass_even_t=20_000), "stall"),
        (on(CALCULATED, (5000, 0, 60)), "sections add up"),
    ],
)
def test_times_that_cannot_be_calculated_give_one_message_at_the_setting(project, cause):
    for problems in (line_capacity(project).problems, graph_study(project).problems):
        (problem,) = errors_among(problems)
        assert (problem.place, cause in str(problem)) == (Place("running_times"), True)
    assert pairs(project) is None


def test_the_kind_of_traction_follows_the_locomotive():
    diesel = with_settings(TYPED, locomotive="2TE10M")
    assert pairs(diesel).value / pairs(TYPED).value == pytest.approx(0.90 / 0.93)
    assert line_capacity(diesel).problems == ()


@pytest.mark.parametrize("reliability", [None, 0.9])
@pytest.mark.parametrize(("locomotive", "typed"), [("2TE10M", "electric"), ("VL80S", "diesel")])
def test_a_typed_kind_that_disagrees_is_a_problem(locomotive, typed, reliability):
    project = with_settings(TYPED, locomotive=locomotive, traction=typed, reliability=reliability)
    (problem,) = line_capacity(project).problems
    assert (problem.place, locomotive in str(problem)) == (Place("traction"), True)
    assert line_in_use(project).traction == typed
