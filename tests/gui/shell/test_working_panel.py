import pytest
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from railcap_engine.model.problems import Place
from railcap_engine.working import ENTERED, Figure, calculated
from railcap_gui.shell.working_panel import WorkingPanel
from tests.support.user import press

CELL = Place("sections", 1, "even_min")
TIME = Figure("Time <b>A&B</b>", "t", 30, "min", source=ENTERED, place=CELL)
PERIOD = calculated("Period", "T", "min", "2 * t + 12", {"t": TIME})
PAIRS = calculated("Pairs", "N", None, "1440 / period", {"period": PERIOD})


class Signals(QObject):
    working_requested = Signal(object)
    place_requested = Signal(object)


@pytest.fixture
def session():
    return Signals()


@pytest.fixture
def panel(qtbot, session):
    panel = WorkingPanel(session)
    qtbot.addWidget(panel)
    panel.resize(340, 600)
    panel.show()
    panel.activateWindow()
    qtbot.waitUntil(panel.hasFocus)
    session.working_requested.emit(PAIRS)
    return panel


def test_the_keyboard_leads_to_an_inputs_working_then_to_its_cell_and_back(panel, session):
    places = []
    session.place_requested.connect(places.append)
    for key in ("Tab", "Return"):
        press(key)
    assert panel.figure is PERIOD
    for key in ("Tab", "Tab", "Return"):  # past the way back
        press(key)
    assert places == [CELL]
    press("Backspace")
    press("Backspace")
    assert panel.figure is PAIRS


@pytest.mark.parametrize("keys", [["Ctrl+C"], ["Ctrl+A", "Ctrl+C"]])
def test_a_copy_holds_the_formula_as_text(panel, keys):
    QApplication.clipboard().clear()
    for key in keys:
        press(key)
    assert "N = 1440 / T = 1440 / 72 = 20" in QApplication.clipboard().text()
    QApplication.clipboard().clear()


def test_markup_in_a_name_stays_text(panel):
    panel.show_figure(PERIOD)
    assert "time <b>A&B</b>" in panel.document().toPlainText()


def test_the_formula_is_painted_in_the_themes_ink(panel):
    palette = QPalette(panel.palette())
    palette.setColor(QPalette.ColorRole.Base, QColor("black"))
    palette.setColor(QPalette.ColorRole.Text, QColor("white"))
    panel.setPalette(palette)
    document = panel.document()
    room = document.documentLayout().blockBoundingRect(document.findBlockByNumber(1))
    picture = panel.viewport().grab(room.toRect()).toImage()
    points = [(x, y) for x in range(150) for y in range(picture.height())]
    assert sum(picture.pixelColor(*point).lightness() > 128 for point in points) > 100
