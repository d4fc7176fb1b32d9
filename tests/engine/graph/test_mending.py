import random

import pytest

from railcap_engine.graph.editing import with_trains
from railcap_engine.graph.mending import least_mend
from railcap_engine.graph.study import graph_study
from railcap_engine.model.edits import with_settings
from railcap_engine.reports.graph.mending import mend_text
from tests.support.graph_lines import made_line, train


def freight(number, origin, *times, pinned=False):
    return train(number, origin, *times, category="freight", pinned=pinned)


def first_mend(*trains):
    line = with_settings(made_line([(20, 20)], window_min=0), crossing_interval_min=2)
    study = graph_study(with_trains(line, trains))
    mend = least_mend(study, study.conflicts[0])
    return mend, str(mend_text(mend, study.conflicts[0], study.layout))


def test_the_lesser_train_waits_for_the_other_and_the_crossing_interval():
    mend, text = first_mend(train("2", 0, 100, 130), freight("2001", 1, 125, 155))
    assert (mend.after.number, mend.after.departure) == ("2001", 130 + 2)
    assert "Hold No. 2001" in text and "for 7 min" in text


def test_a_pinned_train_stays_though_moving_it_would_be_less():
    mend, _ = first_mend(freight("2002", 0, 100, 130), freight("2001", 1, 101, 190, pinned=True))
    assert (mend.after.number, mend.after.calls[-1].arrival) == ("2002", 101 - 2)


def test_among_pinned_trains_the_lesser_moves_and_the_offer_says_so():
    mend, text = first_mend(train("2", 0, 100, 130), freight("2001", 1, 125, 155, pinned=True))
    assert mend.after.number == "2001" and "is pinned" in text


def test_it_says_when_no_hold_mends():
    for trains in (
        [freight("2002", 0, 100, 105)],
        [train("2", 0, 100, 700), freight("2001", 1, 400, 430)],
    ):
        mend, text = first_mend(*trains)
        assert mend is None and text.startswith("No hold")


@pytest.mark.parametrize("seed", range(8))
def test_a_mend_ends_its_conflict_and_makes_no_other(seed):
    def kinds(conflicts):
        return {(c.rule, frozenset(c.trains), c.section, c.station) for c in conflicts}

    chance = random.Random(seed)
    starts = [1300 + chance.randrange(240) for _ in range(6)]
    trains = [
        freight(str(2000 + n), 3 * (n % 2), *range(start, start + 76, 25))
        for n, start in enumerate(starts)
    ]
    project = with_trains(made_line([(20, 20)] * 3, tracks=2, window_min=0), trains)
    study = graph_study(project)
    assert study.conflicts
    for conflict in study.conflicts[:3]:
        left = graph_study(with_trains(project, [least_mend(study, conflict).after])).conflicts
        assert len(left) < len(study.conflicts)
        assert kinds(left) <= kinds(study.conflicts) - kinds([conflict])
