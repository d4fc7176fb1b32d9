import math

import pytest

from railcap_engine.graph.delays import random_days
from railcap_engine.graph.delays.random_days import random_delays
from railcap_engine.graph.editing import with_trains
from railcap_engine.model.delays import EntryDelay
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.problems import InputError
from railcap_engine.progress import Cancelled, watching
from railcap_engine.reports.catalogue import sheets_of
from railcap_engine.reports.delays.random_days import random_json
from railcap_engine.reports.document import Tone
from railcap_engine.reports.report import build_report
from tests.support.delayed_days import file_of_trains, random_timetable
from tests.support.graph_lines import made_line, train

P, M, B = 0.6, 10, 5


def with_late_leader(count):
    rows = [
        EntryDelay(category="suburban", late_share=P, mean_delay_min=M),
        EntryDelay(category="passenger", late_share=0),
    ]
    project = with_rows(file_of_trains(count, B, leader="suburban"), "entry_delays", rows)
    return with_settings(project, delay_days=40_000)


def test_the_punctual_follower_of_a_late_leader():
    result = random_delays(with_late_leader(2))
    leader, follower = (result.categories[name] for name in ("suburban", "passenger"))
    assert leader.entry_delay_min == pytest.approx(P * M, rel=0.03)
    assert follower.exit_delay_min == pytest.approx(P * M * math.exp(-B / M), rel=0.04)
    assert follower.punctual_share == pytest.approx(1 - P * math.exp(-(B + 5) / M), abs=0.01)
    assert result.sections[0].lost_min == pytest.approx(follower.exit_delay_min)


def test_all_the_knock_on_in_a_long_file():
    followers = random_delays(with_late_leader(21)).categories["passenger"]
    assert 20 * followers.exit_delay_min == pytest.approx(P * M / math.expm1(B / M), rel=0.05)


def test_a_long_wait_absorbs_delay():
    line = made_line([(20, 20)] * 2, window_min=0, dispatching="keep-order", delay_days=20_000)
    result = random_json(with_trains(line, [train("2", 0, 0, (20, 25), 45)]))
    assert result["verdict"] == "absorbs"
    assert result["exit_delay_min"] == pytest.approx(0.5 * 5 * math.exp(-1), rel=0.07)
    assert random_json(with_late_leader(2))["verdict"] == "adds"


def test_the_sections_account_for_the_change_and_the_seed_for_the_days(monkeypatch):
    project = with_settings(random_timetable(1, plain=True), delay_days=3)
    result = random_delays(project)
    change = sum(section.lost_min - section.made_up_min for section in result.sections)
    change += result.awaiting_path_min
    assert change == pytest.approx(result.all_trains.added_min * result.all_trains.trains)
    monkeypatch.setattr(random_days, "_MOST_TIMES_AT_ONCE", 1)
    kept, other = (
        random_delays(with_settings(project, dispatching="keep-order", delay_seed=seed)).all_trains
        for seed in (1, 2)
    )
    assert kept.entry_delay_min == pytest.approx(result.all_trains.entry_delay_min)
    assert other.entry_delay_min != kept.entry_delay_min


@pytest.mark.parametrize(
    ("freedom", "tabulated"), [(1, 12.706), (2, 4.303), (9, 2.262), (99, 1.984)]
)
def test_the_margin_of_few_days_is_students(freedom, tabulated):
    assert random_days._student_95(freedom) == pytest.approx(tabulated, rel=0.02)


def test_a_category_given_twice_is_refused():
    rows = [EntryDelay(category="passenger", late_share=share) for share in (0.1, 0.2)]
    with pytest.raises(InputError, match=r"row 2.*Keep one row"):
        random_delays(with_rows(file_of_trains(2, B), "entry_delays", rows))


def test_it_can_be_cancelled():
    def watcher(_):
        raise Cancelled

    with pytest.raises(Cancelled), watching(watcher):
        random_delays(with_settings(file_of_trains(2, B), delay_seed=77))


def test_the_report_has_the_sheet_only_for_a_graph_with_no_conflict():
    (sheet,) = (s for s in sheets_of(file_of_trains(3, B)) if s.key == "delays")
    (part,) = build_report(file_of_trains(3, B), [sheet]).parts
    caveats = [str(b.text) for b in part.results if getattr(b, "tone", None) is Tone.CAVEAT]
    assert any("assumed" in text for text in caveats)
    assert sheet not in sheets_of(file_of_trains(3, -1))
    assert sheet not in sheets_of(file_of_trains(0, B))
