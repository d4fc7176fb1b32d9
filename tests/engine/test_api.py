import doctest
import json
import re

import railcap_engine
from railcap_engine.model.schema import settings
from tests.support.paths import ROOT

DOCS = ROOT / "docs"


def test_the_manuals_examples_run():
    outcome = doctest.testfile(str(DOCS / "python.md"), module_relative=False, encoding="utf-8")
    assert outcome.attempted
    assert not outcome.failed


def test_every_public_name_loads_and_is_documented():
    manual = (DOCS / "python.md").read_text(encoding="utf-8")
    for name in railcap_engine.__all__:
        assert callable(getattr(railcap_engine, name))
        assert f"`{name}" in manual


def test_the_manuals_project_file_gives_its_period(railcap, tmp_path):
    sample = re.search(r"```json(.*?)```", (DOCS / "files.md").read_text("utf-8"), re.DOTALL)[1]
    (tmp_path / "sample.railcap").write_text(sample, encoding="utf-8")
    result = json.loads(railcap("capacity", tmp_path / "sample.railcap", "--json").out)
    assert result["period_min"] == 27 + 26 + (3 + 1) + (2 + 2)


def test_every_setting_is_listed(railcap):
    assert set(settings()) <= set(railcap("settings").out.split())
