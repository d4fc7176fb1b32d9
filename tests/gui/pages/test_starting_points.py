from railcap_engine.model.edits import with_rows
from railcap_engine.model.line import RunningTimes, Section
from tests.gui.pages.test_traction_pages import open_project
from tests.support import user
from tests.support.lines import line_of
from tests.support.trains import freight, on


def test_a_template_station_limits_the_line_in_two_clicks(window):
    open_project(window, line_of([(9, 9)], main_tracks=2, block="automatic"))
    page = user.open_page(window, "stations")
    user.click(page.template_button)
    assert page.grids["facilities"].model().index(0, 3).data() == "4, sample"
    user.click(page.limits_box)
    assert "Sorting hump" in page.line_answer.text()
    user.press("Ctrl+Z")
    assert not page.limits_box.isChecked()


def test_one_answer_adopts_the_standard_and_the_calculated_times(window):
    section = Section(from_station="A", to_station="B", length_km=5, even_min=20, odd_min=20)
    train = on(freight("VL10", grade_even=10, grade_odd=10), (5000, 0, 60))
    open_project(window, with_rows(train, "sections", [section]))
    page = user.open_page(window, "mass")
    with user.answering(window, "Masses and calculated times"):
        user.click(page.adopt_button)
    assert window.session.project.line.running_times is RunningTimes.CALCULATED
    assert window.session.project.traffic.mass_even_t == 3800
    # 5 km at 60 km/h
    assert (
        user.open_page(window, "line").sections.model().index(0, 3).data() == "20 → 5, worked out"
    )
