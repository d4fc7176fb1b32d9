"""A kind of measure is declared in one place."""

import re
from pathlib import Path

import pytest

import railcap_engine
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Measure, MeasureKind
from railcap_engine.planning.measures.declaration import Site
from railcap_engine.planning.measures.kinds import KINDS, groups_behind
from tests.support.scenario_projects import measure

ROOT = Path(railcap_engine.__file__).parent.parent


def test_every_stored_word_has_its_declaration():
    assert set(KINDS) == set(MeasureKind)


def test_no_other_file_names_a_kind():
    words = "|".join(kind.value for kind in MeasureKind)
    naming = re.compile(
        rf"""MeasureKind(\.[A-Z]|\(["']|\[["'])|kind ?(=|==|!=) ?["']({words})["']"""
    )
    found = {
        path.relative_to(ROOT).as_posix()
        for package in ("railcap_engine", "railcap_gui")
        for path in (ROOT / package).rglob("*.py")
        if naming.search(path.read_text(encoding="utf-8"))
    }
    choosing = "railcap_engine/planning/suggestions/remedies.py"  # it picks the kinds to try
    assert found == {"railcap_engine/planning/measures/kinds.py", choosing}


@pytest.mark.parametrize("kind", KINDS.values(), ids=list(KINDS))
def test_a_declaration_is_consistent(kind):
    assert set(kind.columns) <= set(fields_of(Measure))
    assert {name for group in kind.required for name in group} <= set(kind.values)
    assert set(kind.options) <= set(kind.values)
    assert set(kind.rests_on) <= set(Project.model_fields)
    assert (kind.site is Site.POINT) == ("position" in kind.values)
    assert kind.changes_train == ({"mass_even_t", "mass_odd_t"} <= set(kind.values))
    assert kind.site is not Site.NOWHERE or not kind.is_earthworks


def test_only_recalculated_times_rest_on_the_profile():
    assert groups_behind([measure("second track"), Measure()]) == []
    assert groups_behind([measure("recalculated times")] * 2) == ["profile"]
