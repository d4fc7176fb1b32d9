"""Small files that an earlier release misread. `cases.json` gives each one's command and result."""

import json
import re

import pytest

from tests.support.paths import TEST_DATA

FAULTS = TEST_DATA / "importing" / "faults"
CASES = json.loads((FAULTS / "cases.json").read_text(encoding="utf-8"))
ASKED_ABOUT = {"posts-restart.csv", "footnote-mark.xlsx"}


def at(value, path):
    for step in re.findall(r"\w+", path):
        value = len(value) if step == "length" else value[int(step) if step.isdigit() else step]
    return value


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_a_file_is_read_rightly_or_its_doubt_is_named(case, railcap, monkeypatch):
    monkeypatch.chdir(FAULTS)
    outcome = railcap(*case["command"])
    if case["file"] in ASKED_ABOUT:
        assert outcome.status == 2
        assert all(word in outcome.err for word in case["refusal_words"])
        return
    assert outcome.status == 0, outcome.err
    for path, right in case["values"].items():
        is_number = isinstance(right, int | float)
        wanted = pytest.approx(right, rel=case.get("tolerance", 1e-4)) if is_number else right
        assert at(json.loads(outcome.out), path) == wanted, path


def test_a_profile_keeps_its_direction_when_the_forward_one_is_set(railcap, monkeypatch):
    monkeypatch.chdir(FAULTS)
    files = "with-loco.csv", "with-wagons.csv", "profile-odd-title.csv"
    result = json.loads(railcap("mass", *files, "--set", "forward=odd", "--json").out)
    assert (result["odd"]["grade"], result["even"]["grade"]) == pytest.approx((11, 4))
