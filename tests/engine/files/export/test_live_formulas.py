"""A colleague changes an input in an exported workbook; LibreOffice must agree with the engine."""

import io
import random
from dataclasses import dataclass, field
from functools import cache

import openpyxl
import pytest

from railcap_engine.files.examples import list_examples, load_example
from railcap_engine.files.export.workbook.report_workbook import report_workbook
from railcap_engine.files.importing.readers.size_limits import garbage_collection_paused
from railcap_engine.model.edits import enter_cells, with_rows, with_settings
from railcap_engine.model.other_limits import OtherLimit
from railcap_engine.model.project import Project
from railcap_engine.model.schema import settings, tables
from railcap_engine.reports.catalogue import all_sheets
from railcap_engine.reports.report import build_report
from tests.support.lines import angren_pop, line_of
from tests.support.office import (
    cells_of,
    data_cell,
    is_result,
    recalculated,
    row_named,
    struck_out,
    texts_of,
    yellow_inputs,
)
from tests.support.station_cases import facility

SHEETS = {sheet.key: sheet for sheet in all_sheets()}
EXAMPLES = [example.name for example in list_examples()]
WITH_FORMULAS = "capacity mass speed_profile"


@dataclass
class Case:
    project: Project
    sheets: str
    """Their keys, with spaces between; empty for all."""
    changes: dict = field(default_factory=dict)
    """By a setting's key, or by (table, row, field)."""

    def changed(self):
        project = self.project
        for where, value in self.changes.items():
            if isinstance(where, str):
                project = with_settings(project, **{where: value})
            else:
                project = enter_cells(project, where[0], {where[1:]: value})
        return project


def every_yellow_cell(project, sheets, but=()):
    """A case that moves each filled yellow cell by up to a fifth, within what its field allows.

    `but` names the fields that have further rules, such as shares that must make a whole.
    """
    book, chance, changes = loaded(project, sheets), random.Random(0), {}
    for where in yellow_inputs(book):
        is_setting = isinstance(where, str)
        declared = settings()[where].field if is_setting else tables()[where[0]].fields[where[2]]
        value = data_cell(book, *([where] if is_setting else where)).value
        if isinstance(value, int | float) and declared.name not in but:
            value *= chance.uniform(0.8, 1.2)
            value = round(value) if declared.kind.name == "WHOLE" else round(value, 3)
            if value < (declared.about.at_most or declared.about.below or float("inf")):
                changes[where] = max(value, declared.about.at_least or value)
    return Case(project, sheets, changes)


def cases():
    line = with_settings(angren_pop(), mass_even_t=2400, mass_odd_t=2200, demand_mt=8)
    unpaired = with_settings(line, unpaired_ratio=0.8, packet_share=0.3, block="automatic")
    long = line_of([(20 + n % 7, 21) for n in range(60)], scheme="I")
    traction, station = load_example("angren-pop"), load_example("station-q")
    # With no profile, no limit on the mass comes from a simulated run.
    by_formula = with_rows(with_rows(traction, "profile_elements", []), "speed_by_mass", [])
    limits = [
        OtherLimit(name="Substation", kind="power supply", pairs=16),
        OtherLimit(name="Pop", facility="Park", share_percent=80),
    ]
    limited = with_rows(line, "facilities", [facility("Park", "park", 96, tracks=2)])
    limited = with_settings(with_rows(limited, "other_limits", limits), fill_factor=0.85)
    smaller_share = {("other_limits", 1, "share_percent"): 50, "fill_factor": 0.8}
    return {
        "other limits": Case(limited, "capacity", smaller_share),
        "mass": every_yellow_cell(
            by_formula, "mass", but=("axles", "axle_load_t", "share_percent")
        ),
        "mass by length": Case(by_formula, "mass", {"load_per_metre_t": 3}),
        "station": every_yellow_cell(station, "stations"),
        "line": every_yellow_cell(line, "overview capacity"),
        "another section": Case(line, "capacity", {("sections", 4, "odd_min"): 60}),
        "unpaired": every_yellow_cell(unpaired, "capacity"),
        "long line": Case(long, "capacity", {("sections", 57, "even_min"): 44}),
        "uneven flights": every_yellow_cell(load_example("tashkent-yangiyer"), "capacity"),
        "mixed": every_yellow_cell(
            load_example("tashkent-yangiyer"), "mixed_traffic", but=["approach_block_m"]
        ),
        "another facility": Case(station, "stations", {("facilities", 5, "tracks"): 8}),
        "whole": Case(
            line_of([(30, 30)], scheme="I"),
            "capacity",
            {"reliability": 0.7, "window_min": 80, ("sections", 0, "odd_min"): 18},
        ),
        "filled in": Case(line, "capacity", {("sections", 1, "accel_even_min"): 0}),
        "diesel": Case(line, "overview capacity", {"traction": "diesel"}),
        "scheme": Case(line, "capacity", {"scheme": "I"}),
        "chain": Case(
            with_settings(line, scheme="chain"), "capacity", {("sections", 4, "odd_min"): 60}
        ),
        "best": Case(with_settings(line, scheme="best"), "capacity", {"arrival_interval_min": 0}),
        "calculated times": Case(
            with_settings(traction, running_times="calculated"), "capacity", {"mass_even_t": 2800}
        ),
        "graph": Case(traction, "graph delays", {("sections", 1, "even_min"): 38}),
        "another part": Case(traction, WITH_FORMULAS, {"reliability": 0.9}),
        "blank": Case(line, "capacity", {("sections", 1, "even_min"): None}),
        "bad values": Case(
            line,
            "capacity",
            {("sections", 0, "odd_min"): "x", ("sections", 2, "odd_min"): -5, "mass_odd_t": None},
        ),
        "typed on the results": Case(line, "capacity"),
        "added row": Case(line, "capacity", {("flows", 8, "pairs"): 3}),
        **{name: Case(load_example(name), "") for name in EXAMPLES},
        "angren-pop": Case(traction, WITH_FORMULAS),
    }


@dataclass
class Outcome:
    case: Case
    formulas: openpyxl.Workbook
    recalculated: dict

    @property
    def results(self):
        """The first sheet, recalculated."""
        return self.recalculated[self.formulas.active.title]

    def standing(self, title):
        """The numbers of a sheet that do not show struck out."""
        written, values = self.formulas[title], self.recalculated[title]
        return numbers_by_row(values, written, struck_out(written, values))

    @property
    def exported(self):
        return stored_values(self.case.project, self.case.sheets)

    @property
    def engine(self):
        """Exported from the changed project."""
        return stored_values(self.case.changed(), self.case.sheets)


@cache
def content(project, sheets):
    return report_workbook(build_report(project, [SHEETS[key] for key in sheets.split()] or None))


@cache
def stored_values(project, sheets):
    return cells_of(content(project, sheets))


def loaded(project, sheets):
    return openpyxl.load_workbook(io.BytesIO(content(project, sheets)))


@pytest.fixture(scope="module")
@garbage_collection_paused()
def outcomes(tmp_path_factory):
    """One start of LibreOffice serves every case."""
    known, books = cases(), []
    for name, case in known.items():
        book = loaded(case.project, case.sheets)
        for where, value in case.changes.items():
            data_cell(book, *([where] if isinstance(where, str) else where)).value = value
        if name == "typed on the results":
            next(row for row in book.active if row[0].value == "Angren – Kul")[1].value = 42
        books.append(book)
    results = recalculated(books, tmp_path_factory.mktemp("live"))
    return dict(zip(known, map(Outcome, known.values(), books, results), strict=True))


def numbers_by_row(sheet, written, skipped=()):
    """A row is known by its name and by how often that came before, for warnings come and go."""
    rows, seen = {}, {}
    hidden = [size.min for size in written.column_dimensions.values() if size.hidden]
    for row in sheet:
        name = row[0].value
        seen[name] = seen.get(name, 0) + 1
        for cell in row[1 : min(hidden) - 1]:
            if isinstance(cell.value, int | float) and cell[1:] not in skipped:
                rows[name, seen[name], cell.column] = cell.value
    return {key: value for key, value in rows.items() if isinstance(key[0], str)}


def result_sheets(book):
    return [s.title for s in book if is_result(s) and s.title not in ("Working", "RailCap")]


FOLLOWED = ["mass", "mass by length", "station", "another facility", "uneven flights", "line"]
FOLLOWED += ["another section", "unpaired", "long line", "other limits"]
UNFOLLOWED = ["filled in", "diesel", "scheme", "chain", "best", "typed on the results", "added row"]


@pytest.mark.parametrize("name", [*FOLLOWED, "mixed", "calculated times", "graph"])
def test_every_figure_that_is_not_struck_out_is_what_railcap_gives(name, outcomes):
    outcome, moved = outcomes[name], 0
    for title in result_sheets(outcome.formulas):
        found, written = outcome.standing(title), outcome.formulas[title]
        books = outcome.exported, outcome.engine
        before, expected = (numbers_by_row(book[title], written) for book in books)
        wrong = {
            k: (v, expected.get(k))
            for k, v in found.items()
            if k not in expected or v != pytest.approx(expected[k], rel=1e-9)
        }
        assert not wrong, title
        moved += sum(found[key] != pytest.approx(before[key]) for key in found)
    assert moved >= 2 or name not in FOLLOWED


@pytest.mark.parametrize("name", UNFOLLOWED)
def test_a_change_that_the_formulas_cannot_follow_strikes_out_every_figure(name, outcomes):
    outcome = outcomes[name]
    for title in result_sheets(outcome.formulas):
        assert not outcome.standing(title)
        texts = texts_of(outcome.recalculated[title])
        assert any("results are out of date" in text for text in texts)
        assert "The chart below is out of date." in texts
    assert not outcome.standing("Working")


def test_the_summarys_key_figures_follow_and_its_verdict_is_struck_out(outcomes):
    outcome = outcomes["line"]
    assert {"Throughput", "Freight pairs"} <= {name for name, _, _ in outcome.standing("Summary")}
    verdict = next(r[0] for r in outcome.results if str(r[0].value).startswith("Conclusion"))
    assert verdict[1:] in struck_out(outcome.formulas.active, outcome.results)


def test_the_graphs_pairs_and_the_delays_are_struck_out(outcomes):
    outcome = outcomes["graph"]
    assert row_named(outcome.results, "Freight in the graph")[1] == 12
    assert ("Freight in the graph", 1, 2) not in outcome.standing("Train graph")
    assert not any(name.startswith("Mean") for name, _, _ in outcome.standing("Delays"))


def test_a_sheet_that_does_not_read_the_changed_input_stands(outcomes):
    outcome = outcomes["another part"]
    assert outcome.standing("Speed profile")
    assert not struck_out(outcome.formulas["Speed profile"], outcome.recalculated["Speed profile"])


def test_a_blank_or_invalid_input_gives_no_figure(outcomes):
    blank, bad = outcomes["blank"], outcomes["bad values"]
    for outcome, section in ((blank, "Kul – Orzu"), (bad, "Angren – Kul"), (bad, "Orzu – Chodak")):
        assert not isinstance(row_named(outcome.results, section)[5], float)
        assert not isinstance(row_named(outcome.results, "Throughput")[1], float)
    assert row_named(bad.results, "Kul – Orzu")[5] == pytest.approx(1380 * 0.93 / 72)
    assert not isinstance(row_named(bad.results, "Kul – Orzu")[8], float)  # its tonnes


def test_the_headline_moves_to_the_section_that_now_limits(outcomes):
    outcome = outcomes["another section"]
    assert (
        row_named(outcome.exported[outcome.formulas.active.title], "Limited by")[1] == "Kul – Orzu"
    )
    sheet = outcome.results
    assert row_named(sheet, "Throughput")[1] == pytest.approx(1380 * 0.93 / (20 + 60 + 11))
    assert row_named(sheet, "Freight pairs")[1] == 7
    assert row_named(sheet, "Limited by")[1] == "Kon – Temiryulobod"
    sentence = next(row[0] for row in sheet if "limited by Kul" in str(row[0].value))
    assert sentence[1:] in struck_out(outcome.formulas.active, sheet)
    assert any("formulas have followed" in text for text in texts_of(sheet))


def test_the_headline_moves_to_the_other_limit_that_now_binds(outcomes):
    sheet = outcomes["other limits"].results
    assert row_named(sheet, "Limited by")[1] == "Pop"
    assert row_named(sheet, "Freight pairs")[1] == 7  # half of 30 trains, over 2


def test_the_mass_standard_follows_and_passes_to_another_limit(outcomes):
    sheet = outcomes["mass by length"].results
    by_length = 3 * (850 - 43.5 - 10)
    assert row_named(sheet, "Mass standard, even")[1] == by_length // 50 * 50
    assert ("Mass standard, even", 1, 2) in outcomes["mass by length"].standing("Mass standard")


def test_the_bottleneck_moves_to_the_facility_that_now_limits(outcomes):
    sheet = outcomes["another facility"].results
    assert row_named(sheet, "Limited by")[1] == "Sorting park"
    least = next(row[1].value for row in sheet if isinstance(row[1].value, int | float))
    assert least == pytest.approx((1440 * 8 - 240) / 600 * 56)


def test_floating_point_does_not_lose_a_whole_pair(outcomes):
    assert (1440 - 80) * 0.7 / 56 < 17
    assert row_named(outcomes["whole"].results, "Freight pairs")[1] == 17


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_stored_value_is_what_its_formula_gives(name, outcomes):
    outcome, checked = outcomes[name], 0
    for sheet in outcome.formulas:
        stored, found = outcome.exported[sheet.title], outcome.recalculated[sheet.title]
        stored, found = ({c[1:]: c.value for row in rows for c in row} for rows in (stored, found))
        for at in ((c.row, c.column) for row in sheet for c in row if c.data_type == "f"):
            assert found.get(at) == pytest.approx(stored.get(at), abs=1e-9), (sheet.title, at)
            checked += 1
    assert checked > 50
