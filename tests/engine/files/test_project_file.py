"""The reader ends in a whole project or a clear refusal."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railcap_engine.files.examples import list_examples, load_example
from railcap_engine.files.project_file import (
    FORMAT_VERSION,
    open_project,
    parse_project,
    project_json,
    save_project,
)
from railcap_engine.i18n import LANGUAGES, in_language
from railcap_engine.model.edits import with_settings
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project

GOOD = project_json(load_example("angren-pop"))
NAME = "study.railcap"

json_values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=8), inner),
    max_leaves=5,
)


def changed(**members):
    return json.dumps(json.loads(GOOD) | members).encode()


def assert_read_or_refused(content):
    try:
        project = parse_project(content, NAME)
    except InputError as refusal:
        for code in LANGUAGES:
            with in_language(code):
                assert NAME in str(refusal)
    else:
        assert parse_project(project_json(project), NAME) == project


@pytest.mark.parametrize("name", [example.name for example in list_examples()])
def test_an_example_comes_back_as_it_was_saved(name, tmp_path):
    project = load_example(name)
    save_project(project, tmp_path / NAME)
    assert open_project(tmp_path / NAME) == project


def test_the_file_is_readable_with_a_row_to_a_line():
    project = with_settings(load_example("angren-pop"), name="Ангрен")
    lines = project_json(project).decode().splitlines()
    assert '  "name": "Ангрен",' in lines or '  "name": "Ангрен"' in lines
    assert sum('"length_km"' in line and '"odd_min"' in line for line in lines) == 7


@given(st.text(st.characters(exclude_categories=())))
def test_any_name_survives_a_save(name):
    name = name.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")  # as Qt has it
    project = with_settings(Project(), name=name)
    assert parse_project(project_json(project), NAME) == project


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_resaved_by_notepad_opens(encoding):
    content = GOOD.decode().replace("\n", "\r\n").encode(encoding)
    assert parse_project(content, NAME) == load_example("angren-pop")


@pytest.mark.parametrize(
    ("members", "named"),
    [
        ({"format_version": FORMAT_VERSION + 1, "saved_by": "99.1.0"}, "99.1.0"),
        ({"format_version": FORMAT_VERSION + 1}, f"format {FORMAT_VERSION + 1}"),
        ({"saved_by": "99.1.0", "tunnels": {}}, "99.1.0"),
    ],
)
def test_a_file_from_a_newer_version_is_refused_by_name(members, named):
    with pytest.raises(InputError, match=rf"{NAME} was saved by a newer RailCap \({named}\)"):
        parse_project(changed(**members), NAME)


def test_a_newer_version_that_used_nothing_new_opens():
    assert parse_project(changed(saved_by="99.1.0"), NAME) == load_example("angren-pop")


@pytest.mark.parametrize(
    ("content", "place"),
    [
        (b"", "line 1"),
        (b'{\n"format":\n', "line 3"),
        (b'{\n"name": "\xcf\xee\xef"}', "line 2"),
        (b"[" * 100_000, "line 1"),
        (b'{"line": {}, "line": {}}', "line"),
        (b"[]", "format"),
        (changed(format_version=True), "format_version"),
        (changed(tunnels={}), "tunnels"),
        (changed(line={"sections": [{}, {"odd_min": -1}]}), "line / sections / 2 / odd_min"),
        (changed(line={"window_min": float("nan")}), "line / window_min"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_damage_is_refused_with_its_place(content, place):
    with pytest.raises(InputError, match=rf"damaged .*\({place}\)"):
        parse_project(content, NAME)


@given(st.integers(0, len(GOOD) - 3))
def test_a_file_cut_short_is_never_half_read(length):
    with pytest.raises(InputError, match="damaged"):
        parse_project(GOOD[:length], NAME)


@given(st.binary(max_size=60))
def test_any_bytes(content):
    assert_read_or_refused(content)


@given(st.integers(0, len(GOOD)), st.integers(0, 8), st.binary(max_size=8))
def test_any_damage_to_the_bytes(start, length, patch):
    assert_read_or_refused(GOOD[:start] + patch + GOOD[start + length :])


@given(st.data(), json_values)
def test_any_value_in_any_place(data, value):
    holder = document = json.loads(GOOD)
    while True:
        key = data.draw(
            st.sampled_from(list(holder) if type(holder) is dict else range(len(holder)))
        )
        if not (holder[key] and type(holder[key]) in (dict, list) and data.draw(st.integers(0, 5))):
            break
        holder = holder[key]
    holder[key] = value
    assert_read_or_refused(json.dumps(document).encode())
