import pytest

from railcap_engine.model.edits import with_rows
from railcap_engine.model.line import Section
from railcap_engine.model.rolling_stock import SpeedByMass
from tests.gui.pages.test_traction_pages import open_project
from tests.support import user
from tests.support.trains import freight

SECTION = Section(from_station="A", to_station="B", even_min=20, odd_min=20)
# The standard is (451300 - 184 * 9.81 * 13.02) / (9.81 * 11.356) = 3840, so 3800 t.
LINE = with_rows(freight("VL10", grade_even=10, mass_even_t=2000), "sections", [SECTION])
TABLE = [SpeedByMass(mass_t=2000, even_kmh=60), SpeedByMass(mass_t=3800, even_kmh=48)]


@pytest.mark.parametrize(
    ("answer", "mass_t", "minutes"),
    [("Scale the times", 3800, 25), ("Keep the times", 3800, 20), ("Cancel", 2000, 20)],
)
def test_adopting_a_standard_offers_to_scale_the_typed_times(window, answer, mass_t, minutes):
    open_project(window, with_rows(LINE, "speed_by_mass", TABLE))
    page = user.open_page(window, "mass")
    with user.answering(window, "Use the masses", answer) as questions:
        user.click(page.adopt_button)
    project = window.session.project
    assert "20.0 → 25.0 min" in questions[1]
    assert (project.traffic.mass_even_t, project.line.sections[0].even_min) == (mass_t, minutes)


def test_times_that_cannot_be_scaled_are_kept_with_a_word(window):
    open_project(window, LINE)
    page = user.open_page(window, "mass")
    with user.answering(window, "Use the masses", "Keep the times") as questions:
        user.click(page.adopt_button)
    assert "only if they hold" in questions[1]
