import pytest
from PySide6.QtWidgets import QApplication

from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Station
from railcap_engine.model.other_limits import OtherLimit
from railcap_engine.model.project import Project
from railcap_gui.shell.language import use_language
from tests.support.jobs import finish_jobs, held_jobs
from tests.support.lines import changed_row, line_of
from tests.support.scenario_projects import example, small_line
from tests.support.user import click, click_button, open_page, press, type_text


def overview(window, project):
    window.session.open(project)
    window.show_page("overview")
    finish_jobs(window)
    return window.workspace.page("overview")


def row_of(entries, words):
    return next(row for row in entries.rows if words in row.text.text() and row.text.isVisible())


def test_a_project_with_data_opens_on_it(window, study):
    window.documents.open(str(study))
    assert window.current_page == "overview"
    sentence = window.workspace.page("overview").banner.answer.sentence.text()
    assert sentence == "✔ Conclusion: need met. The limiting section is Kul – Orzu"


def test_one_click_makes_a_scenario_with_the_promised_figures_and_one_undo_removes_it(window):
    project = small_line(demand_mt=27)
    page = overview(window, project)
    assert page.banner.answer.sentence.text().startswith("✖")
    row = row_of(page.suggestions, "Second track: S1 – S2")
    assert row.value.text() == "+5.6 Mt/year"  # 4 pairs of 6000 t
    click(row.button)
    assert window.session.scenario == "Second track: S1 – S2"
    assert page.banner.answer.cards[-1].text() == "Carrying capacity: 30.7 Mt/year"  # 22 pairs
    assert page.line.chart.track_plan.sections[1].main_tracks == 2
    press("Ctrl+Z")
    assert (window.session.base, window.session.scenario) == (project, None)


def test_outdated_suggestions_cannot_be_clicked(window):
    page = overview(window, small_line())
    with held_jobs(window):
        window.session.edit(changed_row(small_line(), "sections", 0, even_min=60), "edit")
        assert "S0 – S1" in page.banner.answer.sentence.text()
        click(page.suggestions.rows[0].button)
        assert window.session.base.planning.scenarios == ()
    finish_jobs(window)
    assert row_of(page.suggestions, "Second track: S0 – S1").button.isEnabled()


def test_an_assumption_leads_to_its_cell_and_leaves_the_list_once_typed(window):
    page = overview(window, small_line())
    click(page.more_assumptions)
    click(row_of(page.assumptions, "Net ratio").button)
    type_text("0.65\n")
    assert window.session.project.traffic.net_ratio == 0.65
    open_page(window, "overview")
    names = [str(entry.text) for entry in page.assumptions.entries]
    assert len(names) > 5
    assert "Net ratio" not in names


def test_a_bar_leads_to_its_section_and_the_years_to_the_forecast(window):
    page = overview(window, example("angren-pop"))
    page.line.repaint()
    click(page.line, page.line.centre_of("2").toPoint())
    assert window.current_page == "capacity"
    assert window.workspace.page("capacity").sections.currentIndex().row() == 2
    open_page(window, "overview")
    click_button(page, "Forecast →")
    assert window.current_page == "scenarios"


def test_an_empty_and_a_half_filled_project_say_what_to_enter(window):
    page = overview(window, Project())
    click(page.steps.links[0])
    assert window.current_page == "line"
    page = overview(window, line_of([(20, 20), (None, 30)]))
    assert not page.suggestions.isVisible()
    click(row_of(page.errors, "row 2").button)
    type_text("30\n")
    assert window.session.project.line.sections[1].even_min == 30


def test_every_next_step_leads_somewhere(window):
    project = with_settings(small_line(), demand_mt=10)
    project = with_rows(project, "flows", example("angren-pop").traffic.flows)
    for start in (line_of([(20, 20)]), project):
        for index in range(3):
            click(overview(window, start).steps.links[index])
            assert window.current_page != "overview"


def test_the_steps_lead_on_to_the_report(window):
    def first_step(project):
        return str(overview(window, project).steps.steps[0].what)

    project = example("angren-pop")
    assert first_step(project) == "Make the report"
    for table, step in (
        ("candidates", "Plan the upgrades"),
        ("forecast", "The forecast by year"),
        ("timetable", "Build the graph"),
    ):
        project = with_rows(project, table, [])
        window.session.open(project)
        assert str(window.workspace.page("overview").steps.steps[0].what) == step


@pytest.mark.parametrize("name", ["angren-pop", "tashkent-yangiyer"])
def test_an_example_needs_no_scrolling_in_russian(window, name):
    use_language("ru")
    window.rebuild()
    page = overview(window, example(name))
    window.grab()
    QApplication.processEvents()
    assert page.area.verticalScrollBar().maximum() == 0


def test_a_station_that_limits_is_marked_in_place_of_a_section(window):
    limit = OtherLimit(name="S2", kind="station", pairs=10)
    plan = overview(window, with_rows(small_line(), "other_limits", [limit])).line.chart.track_plan
    assert [station.name for station in plan.stations if station.limiting] == ["S2"]
    assert not any(section.limiting for section in plan.sections)


def long_line():
    project = line_of([(15 + n % 11, 16 + n % 7) for n in range(39)], demand_mt=20)
    return with_rows(
        project, "stations", [Station(name=f"S{n}", tracks=n % 6 + 1) for n in range(40)]
    )


@pytest.mark.parametrize("make", [Project, long_line, lambda: example("angren-pop")])
def test_it_fits_the_window_in_russian(window, make):
    use_language("ru")
    window.rebuild()
    page = overview(window, make())
    QApplication.processEvents()
    window.grab()
    assert window.width() == 1366
    assert page.area.horizontalScrollBar().maximum() == 0
