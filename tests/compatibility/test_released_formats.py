"""What a released RailCap stored opens whole. The samples are never edited."""

import json
from pathlib import Path

import pytest

from railcap_engine import compare_scenarios, open_project, read_inputs
from railcap_engine.files.importing.readers.opening import open_file
from railcap_engine.files.importing.tables.own_sheets import verbatim_layout
from railcap_engine.files.project_file import FORMAT_VERSION, project_json
from railcap_engine.i18n import LANGUAGES

DATA = Path(__file__).parent / "data"


def assert_kept(old, new, path=""):
    """Later releases may add keys, but every old value must still be there."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert_kept(value, new[key], f"{path}/{key}")
    elif isinstance(old, list):
        for index, pair in enumerate(zip(old, new, strict=True)):
            assert_kept(*pair, f"{path}/{index}")
    else:
        assert new == old, path


def test_every_format_version_has_a_sample():
    versions = {json.loads(p.read_bytes())["format_version"] for p in DATA.glob("*.railcap")}
    assert versions == set(range(1, FORMAT_VERSION + 1))


@pytest.mark.parametrize("name", ["angren-pop", "every-field"])
def test_format_1_opens_whole(name):
    path = DATA / f"format-1-{name}.railcap"
    groups = {k: v for k, v in json.loads(path.read_bytes()).items() if isinstance(v, dict)}
    assert_kept(groups, json.loads(project_json(open_project(path))))


def test_format_1_still_gives_the_published_ladder():
    outcomes = compare_scenarios(open_project(DATA / "format-1-angren-pop.railcap")).outcomes
    tonnes = {outcome.carrying_mt.digits() for outcome in outcomes}
    assert {"12.8", "15.5", "16.6", "19.6", "25.5"} <= tonnes


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_workbook_exported_with_format_1_imports_whole(language):
    imported = read_inputs([DATA / f"format-1-every-field-{language}.xlsx"]).project
    assert imported == open_project(DATA / "format-1-every-field.railcap")


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_sheet_of_the_format_1_template_is_known_by_its_headings(language):
    sheets = open_file(DATA / f"format-1-template-{language}.xlsx").sheets
    assert len(sheets) > 15
    assert [sheet.name for sheet in sheets if not sheet.hidden and not verbatim_layout(sheet)] == []
