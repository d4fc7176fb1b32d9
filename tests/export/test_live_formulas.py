"""A colleague changes an input in an exported workbook; LibreOffice must agree with the engine."""

from dataclasses import dataclass

import openpyxl
import pytest

from railcap_engine.files.examples import list_examples, load_example
from railcap_engine.files.export import write_report_workbook
from railcap_engine.model.edits import enter_cells, with_rows, with_settings
from railcap_engine.model.project import Project
from railcap_engine.reports.catalogue import all_sheets
from railcap_engine.reports.report import build_report
from tests.export.office import data_cell, greyed, recalculated, row_named, texts_of, values_of
from tests.support.lines import angren_pop, line_of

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

    def export(self, project, path):
        write_report_workbook(build_report(project, self.sheet and [SHEETS[self.sheet]]), path)
        return path


def cases():
    line = with_settings(angren_pop(), mass_even_t=2400, mass_odd_t=2200, demand_mt=8)
    unpaired = with_settings(line, unpaired_ratio=0.8, packet_share=0.3, block="automatic")
    long = line_of([(20 + n % 7, 21) for n in range(60)], scheme="I")
    traction, station = load_example("angren-pop"), load_example("station-q")
    # With no profile, no limit on the mass comes from a simulated run.
    by_formula = with_rows(with_rows(traction, "profile_elements", []), "speed_by_mass", [])
    heavier = {("locomotives", 0, "design_effort_kn"): 975, ("wagons", 0, "axle_load_t"): 22}
    return {
        "mass": Case(by_formula, "mass", {**heavier, "grade_even": 24}),
        "mass by length": Case(by_formula, "mass", {"load_per_metre_t": 3}),
        "station": Case(station, "stations", {("facilities", 9, "wagons_per_train"): 50}),
        "same section": Case(line, "capacity", {("sections", 1, "even_min"): 38}),
        "another section": Case(line, "capacity", {("sections", 4, "odd_min"): 60}),
        "settings": Case(line, "capacity", {"window_min": 90, "accel_min": 2, "mass_odd_t": 3000}),
        "traffic": Case(line, "capacity", {("flows", 0, "pairs"): 7, "reserve_share": 0.1}),
        "unpaired": Case(unpaired, "capacity", {("sections", 6, "even_min"): 55}),
        "long line": Case(long, "capacity", {("sections", 57, "even_min"): 44}),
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
    exported: openpyxl.Workbook
    recalculated: openpyxl.Workbook
    engine: openpyxl.Workbook
    """Exported from the changed project."""
    formulas: openpyxl.Workbook


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    """One start of LibreOffice serves every case."""
    folder, paths, known = tmp_path_factory.mktemp("live"), [], {}
    for number, (name, case) in enumerate(cases().items()):
        path = case.export(case.project, folder / f"{number}.xlsx")
        exported, book = values_of(path), openpyxl.load_workbook(path)
        engine = exported
        if case.changes:
            engine = values_of(case.export(case.changed(), folder / f"{number}-engine.xlsx"))
        for where, value in case.changes.items():
            data_cell(book, *([where] if isinstance(where, str) else where)).value = value
        if name == "typed on the results":
            next(row for row in book.active if row[0].value == "Angren – Kul")[1].value = 42
        book.save(path)
        paths.append(path)
        known[name] = exported, engine, book
    books = zip(known.items(), recalculated(paths, folder), strict=True)
    return {name: Outcome(old, new, engine, book) for (name, (old, engine, book)), new in books}


def numbers_by_row(sheet, skipped=()):
    """A row is known by its name and by how often that came before, for warnings come and go."""
    rows, seen = {}, {}
    hidden = [size.min for size in sheet.column_dimensions.values() if size.hidden]
    for row in sheet:
        name = row[0].value
        seen[name] = seen.get(name, 0) + 1
        for cell in row[1 : min(hidden) - 1]:
            if isinstance(cell.value, int | float) and cell.coordinate not in skipped:
                rows[name, seen[name], cell.column] = cell.value
    return {key: value for key, value in rows.items() if isinstance(key[0], str)}


def result_sheets(book):
    names = [s.title for s in book if "RailCapResults" in s.defined_names]
    return [name for name in names if name not in ("Working", "RailCap")]


FOLLOWED = ["mass", "mass by length", "station"]
FOLLOWED += ["same section", "another section", "settings", "traffic", "unpaired", "long line"]


@pytest.mark.parametrize("name", FOLLOWED)
def test_every_figure_that_is_not_greyed_follows_as_the_engine_has_it(name, outcomes):
    outcome, moved = outcomes[name], 0
    for title in result_sheets(outcome.formulas):
        found = numbers_by_row(outcome.recalculated[title], greyed(outcome.formulas[title]))
        before, expected = (numbers_by_row(b[title]) for b in (outcome.exported, outcome.engine))
        assert found == pytest.approx({key: expected.get(key) for key in found}, rel=1e-9)
        moved += sum(found[key] != pytest.approx(before[key]) for key in found)
    assert moved >= 2
    assert any("formulas have followed" in text for text in texts_of(outcome.recalculated.active))


def test_the_headline_moves_to_the_section_that_now_limits(outcomes):
    outcome = outcomes["another section"]
    assert row_named(outcome.exported.active, "Limited by")[1] == "Kul – Orzu"
    sheet = outcome.recalculated.active
    assert row_named(sheet, "Throughput")[1] == pytest.approx(1380 * 0.93 / (20 + 60 + 11))
    assert row_named(sheet, "Freight pairs")[1] == 7
    assert row_named(sheet, "Limited by")[1] == "Kon – Temiryulobod"
    assert not any("limited by Kul" in text for text in texts_of(sheet))


def test_the_mass_standard_follows_and_passes_to_another_limit(outcomes):
    sheet = outcomes["mass by length"].recalculated.active
    by_length = 3 * (850 - 43.5 - 10)
    assert row_named(sheet, "Mass standard, even")[1] == by_length // 50 * 50
    assert "B" + str(
        next(r[0].row for r in sheet if r[0].value == "Mass standard, even")
    ) not in greyed(outcomes["mass by length"].formulas.active)


def test_the_bottleneck_moves_to_the_facility_that_now_limits(outcomes):
    sheet = outcomes["another facility"].recalculated.active
    assert row_named(sheet, "Limited by")[1] == "Sorting park"
    least = next(row[1].value for row in sheet if isinstance(row[1].value, int | float))
    assert least == pytest.approx((1440 * 8 - 240) / 600 * 56)


def test_a_time_may_be_typed_over_in_the_result_table(outcomes):
    sheet = outcomes["typed on the results"].recalculated.active
    assert row_named(sheet, "Throughput")[1] == pytest.approx(1380 * 0.93 / (42 + 26 + 11))
    assert any("formulas have followed" in text for text in texts_of(sheet))


def test_floating_point_does_not_lose_a_whole_pair(outcomes):
    assert (1440 - 80) * 0.7 / 56 < 17
    assert row_named(outcomes["whole"].recalculated.active, "Freight pairs")[1] == 17


def test_a_change_that_no_formula_reads_is_said_to_leave_the_results_out_of_date(outcomes):
    texts = texts_of(outcomes["not followed"].recalculated.active)
    assert any("out of date" in text for text in texts)


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_stored_value_is_what_its_formula_gives(name, outcomes):
    outcome, checked = outcomes[name], 0
    for sheet in outcome.formulas:
        stored, found = outcome.exported[sheet.title], outcome.recalculated[sheet.title]
        for at in (cell.coordinate for row in sheet for cell in row if cell.data_type == "f"):
            assert found[at].value == pytest.approx(stored[at].value, abs=1e-9), (sheet.title, at)
            checked += 1
    assert checked > 50
