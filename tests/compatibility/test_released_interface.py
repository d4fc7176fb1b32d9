"""A script written against a release keeps working. The frozen description is never edited."""

import json
from pathlib import Path

import pytest

import railcap_engine
from railcap_engine.model.schema import settings, tables
from railcap_gui.cli.entry import _parser
from tests.compatibility.interface import first_item, flags, key_paths, members, parameters, resolve

RELEASED = json.loads((Path(__file__).parent / "data" / "interface-1.json").read_bytes())


@pytest.mark.parametrize(("path", "released"), RELEASED["functions"].items())
def test_a_function_takes_the_arguments_that_it_took(path, released):
    now = parameters(resolve(path))
    kept, added = now[: len(released)], now[len(released) :]
    assert [parameter[:2] for parameter in kept] == [parameter[:2] for parameter in released]
    was_required = {name for name, _, required in released if required}
    assert {name for name, _, required in [*kept, *added] if required} <= was_required


@pytest.mark.parametrize(("path", "released"), RELEASED["classes"].items())
def test_a_class_has_the_members_that_it_had(path, released):
    assert set(released) <= set(members(resolve(path)))


@pytest.mark.parametrize(("call", "released"), RELEASED["results"].items())
def test_a_result_has_the_members_that_it_had(call, released):
    function, example = call.split()
    result = getattr(railcap_engine, function)(railcap_engine.load_example(example))
    for path, names in released.items():
        part = result
        for step in path.split():
            part = first_item(part) if step == "[]" else getattr(part, step)
        assert set(names) <= set(members(type(part))), path


def test_every_command_takes_the_flags_that_it_took():
    now = flags(_parser())
    for command, options in RELEASED["flags"].items():
        for option, choices in options.items():
            assert set(choices) <= set(now[command][option]), (command, option)


@pytest.mark.parametrize(("command", "released"), RELEASED["json_keys"].items())
def test_a_command_prints_the_keys_that_it_printed(railcap, command, released):
    printed = json.loads(railcap(*command.split(), "--json").out)
    assert set(released) <= set(key_paths(printed))


def test_settings_and_tables_keep_their_keys():
    assert set(RELEASED["settings"]) <= set(settings())
    assert (
        RELEASED["tables"].items() <= {k: t.row_type.__name__ for k, t in tables().items()}.items()
    )


@pytest.mark.parametrize(("key", "name"), RELEASED["tables"].items())
def test_a_tables_row_is_in_the_model_package(key, name):
    assert resolve(f"railcap_engine.model:{name}") is tables()[key].row_type
