"""A colleague changes an input in an exported workbook; LibreOffice must agree with the engine."""

import io
from dataclasses import dataclass
from functools import cache

import openpyxl
import pytest

from railcap_engine.files.examples import list_examples, load_example
from railcap_engine.files.export.workbook.report_workbook import report_workbook
from railcap_engine.files.importing.readers.size_limits import garbage_collection_paused
from railcap_engine.model.edits import enter_cells, with_rows, with_settings
from railcap_engine.model.other_limits import OtherLimit
from railcap_engine.model.project import Project
from railcap_engine.reports.catalogue import all_sheets
from railcap_engine.reports.report import build_report
from tests.support.lines import angren_pop, line_of
from tests.support.office import cells_of, data_cell, greyed, recalculated, row_named, texts_of
from tests.support.station_cases import facility

SHEETS = {sheet.key: sheet for sheet in all_sheets()}
EXAMPLES = [example.name for example in list_examples()]


@dataclass
class Case:
    project: Project
    sheet: str | None
    changes: dict
    """By a setting's key, or by (table, row, field)."""

    def changed(self):
        project = self.project
        for where, value in self.changes.items():
            if isinstance(where, str):
                project = with_settings(project, **{where: value})
            else:
                project = enter_cells(project, where[0], {where[1:]: value})
        return project


def cases():
    line = with_settings(angren_pop(), mass_even_t=2400, mass_odd_t=2200, demand_mt=8)
    unpaired = with_settings(line, unpaired_ratio=0.8, packet_share=0.3, block="automatic")
    long = line_of([(20 + n % 7, 21) for n in range(60)], scheme="I")
    traction, station = load_example("angren-pop"), load_example("station-q")
    # With no profile, no limit on the mass comes from a simulated run.
    by_formula = with_rows(with_rows(traction, "profile_elements", []), "speed_by_mass", [])
    heavier = {("locomotives", 0, "design_effort_kn"): 975, ("wagons", 0, "axle_load_t"): 22}
    traffic = {("flows", 0, "pairs"): 7, "reserve_share": 0.1}
    limits = [
        OtherLimit(name="Substation", kind="power supply", pairs=16),
        OtherLimit(name="Pop", facility="Park", share_percent=80),
    ]
    limited = with_rows(line, "facilities", [facility("Park", "park", 96, tracks=2)])
    limited = with_settings(with_rows(limited, "other_limits", limits), fill_factor=0.85)
    smaller_share = {("other_limits", 1, "share_percent"): 50, "fill_factor": 0.8}
    return {
        "other limits": Case(limited, "capacity", smaller_share),
        "mass": Case(by_formula, "mass", {**heavier, "grade_even": 24}),
        "mass by length": Case(by_formula, "mass", {"load_per_metre_t": 3}),
        "station": Case(station, "stations", {("facilities", 9, "wagons_per_train"): 50}),
        "same section": Case(line, "capacity", {("sections", 1, "even_min"): 38, **traffic}),
        "another section": Case(line, "capacity", {("sections", 4, "odd_min"): 60}),
        "settings": Case(line, "capacity", {"window_min": 90, "accel_min": 2, "mass_odd_t": 3000}),
        "unpaired": Case(unpaired, "capacity", {("sections", 6, "even_min"): 55}),
        "long line": Case(long, "capacity", {("sections", 57, "even_min"): 44}),
        "uneven flights": Case(
            load_example("tashkent-yangiyer"), "capacity", {("flows", 0, "pairs"): 12}
        ),
        "another facility": Case(station, "stations", {("facilities", 5, "tracks"): 8}),
        "whole": Case(
            line_of([(30, 30)], scheme="I"),
            "capacity",
            {"reliability": 0.7, "window_min": 80, ("sections", 0, "odd_min"): 18},
        ),
        "not followed": Case(line, "capacity", {("sections", 1, "accel_even_min"): 0}),
        "typed on the results": Case(line, "capacity", {}),
        **{name: Case(load_example(name), None, {}) for name in EXAMPLES},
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

    @property
    def exported(self):
        return stored_values(self.case.project, self.case.sheet)

    @property
    def engine(self):
        """Exported from the changed project."""
        return stored_values(self.case.changed(), self.case.sheet)


@cache
def content(project, sheet):
    return report_workbook(build_report(project, sheet and [SHEETS[sheet]]))


@cache
def stored_values(project, sheet):
    return cells_of(content(project, sheet))


@pytest.fixture(scope="module")
@garbage_collection_paused()
def outcomes(tmp_path_factory):
    """One start of LibreOffice serves every case."""
    known, books = cases(), []
    for name, case in known.items():
        book = openpyxl.load_workbook(io.BytesIO(content(case.project, case.sheet)))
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
    names = [s.title for s in book if "RailCapResults" in s.defined_names]
    return [name for name in names if name not in ("Working", "RailCap")]


FOLLOWED = ["mass", "mass by length", "station", "uneven flights"]
FOLLOWED += ["same section", "another section", "settings", "unpaired", "long line", "other limits"]


@pytest.mark.parametrize("name", FOLLOWED)
def test_every_figure_that_is_not_greyed_follows_as_the_engine_has_it(name, outcomes):
    outcome, moved = outcomes[name], 0
    for title in result_sheets(outcome.formulas):
        written = outcome.formulas[title]
        found = numbers_by_row(outcome.recalculated[title], written, greyed(written))
        books = outcome.exported, outcome.engine
        before, expected = (numbers_by_row(book[title], written) for book in books)
        assert found == pytest.approx({key: expected.get(key) for key in found}, rel=1e-9)
        moved += sum(found[key] != pytest.approx(before[key]) for key in found)
    assert moved >= 2
    assert any("formulas have followed" in text for text in texts_of(outcome.results))


def test_the_headline_moves_to_the_section_that_now_limits(outcomes):
    outcome = outcomes["another section"]
    assert (
        row_named(outcome.exported[outcome.formulas.active.title], "Limited by")[1] == "Kul – Orzu"
    )
    sheet = outcome.results
    assert row_named(sheet, "Throughput")[1] == pytest.approx(1380 * 0.93 / (20 + 60 + 11))
    assert row_named(sheet, "Freight pairs")[1] == 7
    assert row_named(sheet, "Limited by")[1] == "Kon – Temiryulobod"
    assert not any("limited by Kul" in text for text in texts_of(sheet))


def test_the_headline_moves_to_the_other_limit_that_now_binds(outcomes):
    sheet = outcomes["other limits"].results
    assert row_named(sheet, "Limited by")[1] == "Pop"
    assert row_named(sheet, "Freight pairs")[1] == 7  # half of 30 trains, over 2


def test_the_mass_standard_follows_and_passes_to_another_limit(outcomes):
    sheet = outcomes["mass by length"].results
    by_length = 3 * (850 - 43.5 - 10)
    assert row_named(sheet, "Mass standard, even")[1] == by_length // 50 * 50
    row = next(r[0].row for r in sheet if r[0].value == "Mass standard, even")
    assert (row, 2) not in greyed(outcomes["mass by length"].formulas.active)


def test_the_bottleneck_moves_to_the_facility_that_now_limits(outcomes):
    sheet = outcomes["another facility"].results
    assert row_named(sheet, "Limited by")[1] == "Sorting park"
    least = next(row[1].value for row in sheet if isinstance(row[1].value, int | float))
    assert least == pytest.approx((1440 * 8 - 240) / 600 * 56)


def test_a_time_may_be_typed_over_in_the_result_table(outcomes):
    sheet = outcomes["typed on the results"].results
    assert row_named(sheet, "Throughput")[1] == pytest.approx(1380 * 0.93 / (42 + 26 + 11))
    assert any("formulas have followed" in text for text in texts_of(sheet))


def test_floating_point_does_not_lose_a_whole_pair(outcomes):
    assert (1440 - 80) * 0.7 / 56 < 17
    assert row_named(outcomes["whole"].results, "Freight pairs")[1] == 17


def test_a_change_that_no_formula_reads_is_said_to_leave_the_results_out_of_date(outcomes):
    texts = texts_of(outcomes["not followed"].results)
    assert any("out of date" in text for text in texts)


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
