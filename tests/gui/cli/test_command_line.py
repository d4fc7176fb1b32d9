import json
import subprocess
import sys

import pytest

from tests.support.paths import ROOT

EXAMPLE = "example:angren-pop"


def test_capacity_as_json(railcap):
    result = json.loads(railcap("capacity", EXAMPLE, "--json").out)
    assert result["capacity_pairs"] == pytest.approx(1380 * 0.93 / 72)
    assert (result["period_min"], result["freight_pairs"]) == (72, 11)
    assert result["carrying_mt"] == pytest.approx(365 * 11 * 4600 * 0.76 / 1.1 / 1e6)
    assert result["limiting"] == {"from": "Kul", "to": "Orzu"}
    first = result["sections"][0]
    names = ("from", "to", "length_km", "even_min", "odd_min", "period_min", "freight_pairs")
    assert [first[name] for name in names] == ["Angren", "Kul", 15.9, 27, 26, 64, 13]


def test_settings_change_the_answer_and_an_empty_one_is_cleared(railcap):
    outcome = railcap("capacity", EXAMPLE, "--json", "--set", "scheme=best", "--set", "mass_odd_t=")
    result = json.loads(outcome.out)
    assert (result["period_min"], result["carrying_mt"]) == (71, None)
    assert "Warning: Train mass, odd" in outcome.err


def test_the_table_is_in_the_chosen_language_and_labels_recovered_data(railcap):
    text = railcap("capacity", EXAMPLE, "--lang", "ru", "--working").out
    assert "17,83 пары поездов в сутки" in text
    assert "1283,4 / 72" in text
    assert "обратным расчётом" in text


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ((EXAMPLE, "--set", "window_min=1440"), "below 1440"),
        ((EXAMPLE, "--set", "windw_min=60"), "window_min"),
        ((EXAMPLE, "--set", "scheme"), "KEY=VALUE"),
        ((EXAMPLE, "--set", "scheme=V"), "chain, best, I"),
        ((EXAMPLE, "--scenario", "nothing"), "nothing"),
        (("example:nowhere",), "angren-pop"),
        (("absent.railcap",), "absent.railcap"),
    ],
)
def test_bad_input_exits_with_two_and_names_the_cure(railcap, words, said):
    outcome = railcap("capacity", *words)
    assert (outcome.status, outcome.out) == (2, "")
    assert said in outcome.err


def test_examples_are_listed(railcap):
    assert EXAMPLE in railcap("examples").out


def test_a_calculation_loads_no_qt_and_survives_a_legacy_console():
    script = (
        "import sys; sys.stdout.reconfigure(encoding='cp866'); from railcap_gui.cli import main;"
        f"main(['capacity', '{EXAMPLE}', '--lang', 'ru', '--working']);"
        "sys.exit(any(name in sys.modules for name in ('PySide6', 'ortools')))"
    )
    run = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=True)
    text = run.stdout.decode("cp866")
    assert "17,83 пары" in text
    assert "(1440 - 60)" in text
    assert "?" not in text


def test_an_error_of_our_own_is_logged_not_dumped(railcap, monkeypatch, own_preferences):
    monkeypatch.setattr("railcap_gui.cli.command.read_inputs", lambda *_: 1 / 0)
    outcome = railcap("capacity", EXAMPLE)
    assert outcome.status == 1
    assert "Traceback" not in outcome.err
    assert "ZeroDivisionError" in next(own_preferences.rglob("errors.log")).read_text("utf-8")
