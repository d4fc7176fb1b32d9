"""No prompt, key or untranslated word reaches paper.

The engine knows a prompt by its English. These tests know it by the Russian and Uzbek imperative.
"""

import re
from pathlib import Path

import pytest
from babel.messages.extract import extract_from_file
from hypothesis import given, settings

from railcap_engine import reports
from railcap_engine.files.examples import list_examples, load_example
from railcap_engine.i18n import Text, in_language, joined, tr
from railcap_engine.model.edits import with_settings
from railcap_engine.model.schema import settings as all_settings
from railcap_engine.model.schema import tables
from railcap_engine.planning.scenarios.applying import apply_scenario
from railcap_engine.reports.note.assembly import calculation_note
from railcap_engine.reports.note.statements import stated
from railcap_engine.reports.report import report_outline
from tests.support.any_project import projects
from tests.support.lines import angren_pop, line_of
from tests.support.note_text import note_lines

EXAMPLES = [example.name for example in list_examples()]
IMPERATIVE = re.compile(
    r"\b(?!лимите|габарите|дефиците)[а-яё]{3,}(ите|йте|ьте)(сь)?\b|(на|со) страниц", re.I
)
COLUMNS = {name for table in tables().values() for name in table.fields}
KEY = re.compile(
    "|".join(k for k in {*all_settings(), *tables(), *COLUMNS} if "_" in k) + "|--[a-z]"
)
NAMES = re.compile(r"RailCap|UZ-ELR|Afrosiyob|Nasaf|\b[IV]+\b")


def faults_on_paper(note, with_english=True):
    with in_language("ru"):
        lines = set(note_lines(note))
    patterns = [IMPERATIVE, KEY, *[re.compile("[A-Za-z]{3,}")] * with_english]
    return sorted(line for line in lines if any(p.search(NAMES.sub("", line)) for p in patterns))


def test_a_cure_is_dropped_in_every_language_and_the_users_words_are_kept():
    message = joined(("Type it. Check", tr("The value is missing. Fill it in.")), ": ")
    assert str(stated(message)) == "Type it. Check: The value is missing."
    for language in ("ru", "uz"):
        with in_language(language):
            assert str(stated(message)) == str(message)[: str(message).index(".", 10) + 1]
    assert stated(tr("Complete the sections on the Line page.")) == ""


def test_every_message_of_the_calculations_loses_its_russian_imperatives():
    engine = Path(reports.__file__).parent.parent
    paths = (
        p for p in engine.rglob("*.py") if p.relative_to(engine).parts[0] not in ("files", "model")
    )
    calls = (call for path in paths for call in extract_from_file("python", path, {"tr": None}))
    messages = {message for _, message, _, _ in calls if isinstance(message, str)}
    messages = {message for message in messages if message.endswith((".", ":"))}
    with in_language("ru"):
        assert sum(bool(IMPERATIVE.search(str(Text(m)))) for m in messages) > 100
        assert [m for m in messages if IMPERATIVE.search(str(stated(Text(m))))] == []


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_prints_only_russian_statements(name):
    with in_language("ru"):
        project = load_example(name, translated=True)
    assert faults_on_paper(calculation_note(report_outline(project))) == []


@pytest.mark.parametrize("name", EXAMPLES)
def test_so_does_each_of_its_scenarios(name):
    with in_language("ru"):
        base = load_example(name, translated=True)
    for scenario in (row.name for row in base.planning.scenarios):
        omitted = "mass speed_profile scenarios"  # slow, and read in the example itself
        project = with_settings(apply_scenario(base, scenario), omitted_sheets=omitted)
        assert (
            faults_on_paper(calculation_note(report_outline(project, None, scenario, base))) == []
        )


@settings(max_examples=8, phases=["generate"])
@given(projects(angren_pop()))
def test_a_half_filled_project_prints_no_prompt(project):
    if (report := report_outline(project)).sheets:
        faults = faults_on_paper(calculation_note(report), with_english=False)
        assert [line for line in faults if IMPERATIVE.search(line)] == []


def test_a_line_with_a_missing_time_says_so_and_has_no_section():
    note = calculation_note(report_outline(line_of([(20, None)])))
    text = " ".join(note_lines(note))
    assert "No result is calculated" in text
    assert "Error in the data. Sections, row 1" in text
    assert [section.key for section in note.sections] == ["inputs"]
    assert faults_on_paper(note, with_english=False) == []
