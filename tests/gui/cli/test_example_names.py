"""Under --lang an example's names are translated for people, and stay English for programs."""

import json

import pytest

from railcap_engine.files.examples import example_names, list_examples, load_example
from railcap_engine.files.inputs import read_inputs
from railcap_engine.i18n import in_language

EXAMPLE = "example:angren-pop"


@pytest.mark.parametrize("language", ["ru", "uz"])
@pytest.mark.parametrize("name", [example.name for example in list_examples()])
def test_the_command_line_has_the_windows_names(name, language):
    with in_language(language):
        names = example_names(name)
        assert len(set(names.values())) == len(names)
        loaded = read_inputs([f"example:{name}"], translated=True)
        assert loaded.project == load_example(name, translated=True)


def test_text_is_translated_and_json_is_not(railcap):
    text = railcap("capacity", EXAMPLE, "--lang", "ru").out
    assert "Куль – Орзу" in text
    assert "Orzu" not in text
    assert "Orzu" in railcap("capacity", EXAMPLE, "--lang", "ru", "--json").out


@pytest.mark.parametrize("form", [(), ("--json",)])
@pytest.mark.parametrize(
    ("command", "option", "english", "russian"),
    [
        (("capacity", EXAMPLE), "--scenario", "4050 t, block post", "4050 т, блокпост"),
        (("station", "example:station-q"), "--variant", "Without repairs", "Без ремонта"),
    ],
)
def test_options_take_either_spelling(railcap, command, option, english, russian, form):
    first, second = (
        railcap(*command, "--lang", "ru", option, name, *form) for name in (english, russian)
    )
    assert first.status == second.status == 0
    assert first.out == second.out != railcap(*command, "--lang", "ru", *form).out


@pytest.mark.parametrize("station", ["Orzu", "Орзу"])
def test_a_table_beside_the_example_takes_either_spelling(railcap, tmp_path, station):
    table = tmp_path / "stations.csv"
    table.write_text(f"Station;Tracks;Useful length, m\n{station};7;1200\n", encoding="utf-8")
    with in_language("ru"):
        for translated, name in ((True, "Орзу"), (False, "Orzu")):
            line = read_inputs([EXAMPLE, table], translated=translated).project.line
            assert name in line.station_names()
            assert [row.name for row in line.stations if row.tracks == 7] == [name]


def test_a_bundled_locomotive_is_shown_in_cyrillic(railcap):
    words = ("mass", EXAMPLE, "--set", "locomotive=3VL80S", "--lang", "ru")
    assert "3ВЛ80С" in railcap(*words).out
    assert "3VL80S" in json.dumps(json.loads(railcap(*words, "--json").out))
