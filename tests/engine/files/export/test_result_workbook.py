"""What a result workbook holds, as it is written."""

import openpyxl
import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.files.export import write_report_workbook
from railcap_engine.files.export.workbook.tab_names import tab_name
from railcap_engine.files.inputs import read_inputs
from railcap_engine.i18n import in_language, tr
from railcap_engine.model.edits import enter_cells, with_rows, with_settings
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Caveat
from railcap_engine.model.report import ReportForm
from railcap_engine.model.schema import tables
from railcap_engine.reports.catalogue import GRAPH, all_sheets
from railcap_engine.reports.document import Paragraph, Row, Table
from railcap_engine.reports.line.sheet import SHEET as CAPACITY
from railcap_engine.reports.planning.sheet import SHEET as SCENARIOS
from railcap_engine.reports.report import Part, Report, build_report
from railcap_engine.reports.traction.run_sheet import SHEET as RUN
from railcap_engine.working import Figure, given
from tests.support.lines import angren_pop, line_of
from tests.support.office import (
    YELLOW,
    Cell,
    data_cell,
    is_result,
    row_named,
    struck_out,
    texts_of,
    values_of,
)


@pytest.fixture
def written(tmp_path):
    def write(report):
        write_report_workbook(report, tmp_path / "r.xlsx")
        return openpyxl.load_workbook(tmp_path / "r.xlsx"), values_of(tmp_path / "r.xlsx")

    return write


def test_the_papers_table_has_borders_formulas_and_stored_numbers(written):
    formulas, values = written(build_report(angren_pop(), [CAPACITY]))
    assert row_named(values.active, "Kul – Orzu")[:7] == pytest.approx(
        ["Kul – Orzu", 30, 31, "III", 72, 17.825, 11]
    )
    row = next(row for row in formulas.active if row[0].value == "Kul – Orzu")
    assert [cell.data_type for cell in row[:7]] == list("sffsfff")
    assert all(cell.border.left.style == "thin" for cell in row[:7])
    assert row[5].number_format == "0.00"


def test_the_workbook_opens_with_the_summary_and_its_chart(written):
    sheet = written(build_report(angren_pop()))[1].active
    assert sheet.title == "Summary"
    assert "The limiting section is Kul – Orzu" in texts_of(sheet)
    assert row_named(sheet, "Reliability factor")[1] == 0.93
    assert len(sheet._charts) == 1


def test_a_sheet_prints_on_a4_one_page_wide_with_a_native_chart(written):
    sheet = written(build_report(with_settings(angren_pop(), name="R&D"), [CAPACITY]))[0].active
    assert (sheet.page_setup.paperSize, sheet.page_setup.fitToHeight) == (9, 0)
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert "R&&D" in sheet.oddFooter.left.text
    [chart] = sheet._charts
    plain, limiting = ([p.v for p in series.val.numRef.numCache.pt] for series in chart.series)
    assert [float(v) > 0 for v in limiting] == [False, True, False, False, False, False, False]
    assert float(plain[0]) == pytest.approx(1380 * 0.93 / 64)


def test_only_the_cells_that_formulas_read_are_yellow(written):
    book = written(build_report(angren_pop()))[0]
    read = [("sections", 0, "even_min"), ("accel_min",), ("window_min",), ("flows", 0, "pairs")]
    unread = [("sections", 0, "main_tracks"), ("scheme",), ("headway_min",)]
    assert {data_cell(book, *where).fill.fgColor.rgb for where in read} == {YELLOW}
    assert YELLOW not in {data_cell(book, *where).fill.fgColor.rgb for where in unread}


def test_an_input_can_be_typed_on_its_data_sheet_alone(written):
    book = written(build_report(angren_pop()))[0]
    for sheet in (sheet for sheet in book if sheet.sheet_state == "visible"):
        assert sheet.protection.sheet == is_result(sheet)
        assert not sheet.protection.password
        if is_result(sheet):
            assert all(cell.fill.fgColor.rgb != YELLOW for row in sheet for cell in row)


def test_the_settings_keys_are_out_of_sight_and_the_data_import_whole(written, tmp_path):
    project = angren_pop(window_min=75)
    assert written(build_report(project))[0]["Settings"].column_dimensions["C"].hidden
    imported = read_inputs([tmp_path / "r.xlsx"]).project
    assert (imported.line, imported.traffic) == (project.line, project.traffic)


def test_every_tab_has_a_whole_name_in_every_language():
    titles = {sheet.key: sheet.title for sheet in all_sheets()}
    titles |= {key: table.about.title for key, table in tables().items()}
    for language in ("en", "ru", "uz"):
        with in_language(language):
            assert max(len(str(tab_name(key, title))) for key, title in titles.items()) <= 31


def test_a_speed_axis_starts_at_zero(written):
    sheet = written(build_report(load_example("angren-pop"), [RUN]))[0].active
    for chart in sheet._charts[:2]:
        speeds = [float(p.v) for series in chart.series for p in series.yVal.numRef.numCache.pt]
        assert chart.y_axis.scaling.min == min(speeds) == 0


def test_a_sheet_holds_statements_and_no_prompts(written):
    blocks = [Paragraph(tr("The time is missing. Type it.")), Paragraph("Type my own words.")]
    sheet = written(Report("", ReportForm(), [Part("key", "Run", blocks)]))[1].active
    assert {"The time is missing.", "Type my own words."} <= set(texts_of(sheet))


def test_a_long_table_has_a_sheet_of_its_own_whose_heading_repeats(written):
    book = written(build_report(line_of([(20, 21)] * 60)))[0]
    sheet = book["Capacity by section"]
    heading = int(sheet.print_title_rows.strip("$").split(":")[0])
    assert sheet.cell(heading, 1).value == "Section"
    assert sheet.cell(heading + 60, 1).value == "S59 – S60"


def test_names_stay_text_on_every_sheet(written):
    project = enter_cells(angren_pop(), "sections", {(1, "from_station"): "=PI()"})
    project = enter_cells(project, "sections", {(0, "to_station"): "=PI()"})
    formulas, values = written(build_report(with_settings(project, name="@x", organisation="-1")))
    assert {"-1", "@x", "=PI() – Orzu"} <= set(texts_of(values["Line capacity"]))
    live = [cell.value for s in formulas for row in s for cell in row if cell.data_type == "f"]
    assert live
    assert not any("PI()" in formula for formula in live)


def test_a_simulated_value_and_all_that_rests_on_it_are_struck_out(written):
    project = with_settings(angren_pop(), mass_even_t=3000)
    mass = given(project.traffic, "mass_even_t")
    simulated = Figure("simulated", "t", 20.0, inputs={"mass": mass})
    resting = Figure("resting", "T", 40.0, formula="2 * t", inputs={"t": simulated})
    exact = Figure("exact", "P", 6000.0, formula="2 * mass", inputs={"mass": mass})
    table = Table("", ["Name", "Value"], [Row((f.name, f)) for f in (simulated, resting, exact)])
    sheet = written(Report("", ReportForm(), [Part("key", "Run", [table])], project))[0].active
    changed = [[Cell(1, 1, sheet.max_column - 1)]]  # the hidden count of all the changes
    struck = {sheet.cell(row, 1).value for row, _ in struck_out(sheet, changed)}
    assert struck == {"simulated", "resting"}


def test_a_scenarios_data_cannot_be_imported_as_if_it_were_the_base(written, tmp_path):
    written(build_report(angren_pop(), scenario="Faster"))
    with pytest.raises(InputError):
        read_inputs([tmp_path / "r.xlsx"])


def test_a_caveat_is_on_every_sheet_that_its_data_reaches(written):
    project = with_rows(line_of([(20, 21)] * 60), "caveats", [Caveat(text="Made up")])
    values = written(build_report(project, [CAPACITY]))[1]
    for title in ("Line capacity", "Capacity by section"):
        assert "※ Made up" in texts_of(values[title])


def test_the_comparison_of_scenarios_is_values_and_says_so(written):
    formulas, values = written(build_report(load_example("angren-pop"), [SCENARIOS]))
    assert any("do not follow" in text for text in texts_of(values.active))
    numbers = [c for row in values.active for c in row[:5] if isinstance(c.value, float)]
    assert numbers
    assert not any("!" in str(formulas.active[cell.coordinate].value) for cell in numbers)


def test_a_half_filled_project_is_written_with_its_errors(written):
    project = enter_cells(line_of([(20, 21), (None, 22)]), "sections", {(0, "odd_min"): "x"})
    formulas, values = written(build_report(project, [CAPACITY]))
    assert sum(text.startswith("✖") for text in texts_of(values.active)) == 2
    assert data_cell(formulas, "sections", 0, "odd_min").value == "x"
    assert row_named(values.active, "S0 – S1")[1:3] == [20, 21]


def test_data_that_no_formula_reads_is_hidden_and_still_imports(tmp_path):
    project, path = load_example("angren-pop"), tmp_path / "results.xlsx"
    write_report_workbook(build_report(project, [CAPACITY, GRAPH]), path)
    states = {sheet.title: sheet.sheet_state for sheet in openpyxl.load_workbook(path)}
    assert states["Sections"] == "visible"
    assert states["Notes on the data"] == "hidden"
    imported = read_inputs([path]).project
    assert imported.graph.timetable == project.graph.timetable
    assert imported.description == project.description
