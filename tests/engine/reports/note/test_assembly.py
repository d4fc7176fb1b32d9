import re

import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.model.edits import with_settings
from railcap_engine.planning.scenarios.applying import apply_scenario
from railcap_engine.reports.document import Row, Table, cell_text
from railcap_engine.reports.line.sheet import SHEET as CAPACITY
from railcap_engine.reports.note.assembly import calculation_note
from railcap_engine.reports.note.numbering import Numbering
from railcap_engine.reports.note.structure import NumberedFigure, NumberedTable, Prose, Voice
from railcap_engine.reports.report import chosen_sheets, report_outline
from railcap_engine.working import Figure, calculated
from tests.support.note_text import item_lines, note_lines


@pytest.fixture(scope="module")
def project():
    return load_example("angren-pop")


@pytest.fixture(scope="module")
def note(project):
    return calculation_note(report_outline(project))


def text_of(note, items):
    return " ".join(item_lines(note, items))


def test_the_first_page_has_the_capacity_the_limit_the_short_year_and_the_stages(note):
    text = text_of(note, note.conclusion)
    for words in ("17.83", "Kul – Orzu", "first short in 2030", "Recommended stages"):
        assert words in text


def test_tables_and_figures_are_numbered_in_order_and_the_text_refers_to_each(note):
    body = [*note.conclusion, *note.reservations]
    body += [item for one in note.sections if not one.is_appendix for item in one.items]
    prose = text_of(note, [item for item in body if isinstance(item, Prose)])
    for kind, word in ((NumberedTable, "table"), (NumberedFigure, "figure")):
        numbers = [int(str(item.caption).split()[1]) for item in body if isinstance(item, kind)]
        spans = re.findall(rf"{word}s? (\d+)(?:–(\d+))?", prose)
        referred = [n for a, b in spans for n in range(int(a), int(b or a) + 1)]
        assert numbers == referred == list(range(1, len(numbers) + 1))


def test_no_remark_is_printed_twice(note):
    remarks = [str(i.text) for i in note.items() if getattr(i, "voice", None) is Voice.REMARK]
    assert len(remarks) == len(set(remarks)) > 10


def test_every_source_is_cited_and_none_is_a_default(note):
    cited = set(re.findall(r"\[(\d+)\]", " ".join(note_lines(note))))
    (sources,) = (section for section in note.sections if section.key == "sources")
    assert cited == {item.marker.rstrip(".") for item in sources.items}
    assert not re.search("default|usual practice", text_of(note, sources.items))


def test_a_departure_from_the_paper_is_noted(note):
    (published,) = (section for section in note.sections if section.key == "published")
    assert "23.9" in text_of(note, published.items)


def test_a_scenario_stands_beside_the_base_and_its_graph_is_not_built(project):
    scenario = with_settings(apply_scenario(project, "4050 t"), omitted_sheets="mass scenarios")
    note = calculation_note(report_outline(scenario, None, "4050 t", project))
    (table,) = (item.table for item in note.conclusion if isinstance(item, NumberedTable))
    rows = [[cell_text(cell) for cell in row.cells[1:]] for row in table.rows]
    assert ["12.8", "19.6", "6.8"] in rows  # the paper's tonnes
    text = " ".join(note_lines(note))
    assert "graph is not built" in text
    assert "fails a check" in text
    assert not re.search("in the graph: 0|no scenarios yet", text)
    assert not {"graph", "timetable", "graph_sheet"} & {section.key for section in note.sections}


def test_a_station_with_no_line_has_the_same_form_and_its_like_faults_are_grouped():
    note = calculation_note(report_outline(load_example("station-q")))
    assert "1337" in text_of(note, note.conclusion)
    reservations = text_of(note, note.reservations)
    assert reservations.count("is recorded") == 1
    assert "Similar findings: 25 more" in reservations  # of the log's 26


def test_one_chosen_sheet_is_concluded_on_alone(project):
    note = calculation_note(report_outline(project, [CAPACITY]))
    assert "17.83" in text_of(note, note.conclusion)
    assert not re.search("Recommended|Forecast", " ".join(note_lines(note)))


def test_delays_are_simulated_only_on_request(project):
    assert "delays" not in [sheet.key for sheet in chosen_sheets(project)]
    asked = with_settings(project, added_sheets="delays")
    assert "delays" in [sheet.key for sheet in chosen_sheets(asked)]


def test_a_printed_difference_is_that_of_the_printed_figures():
    inputs = {"a": Figure("a", "a", 15.46, decimals=1), "b": Figure("b", "b", 12.84, decimals=1)}
    gain = calculated("gain", "d", None, "a - b", inputs, decimals=1)
    (item,) = Numbering().items([Table("", ["a", "b", "d"], [Row([*inputs.values(), gain])])])
    assert [cell_text(cell) for cell in item.table.rows[0].cells] == ["15.5", "12.8", "2.7"]
