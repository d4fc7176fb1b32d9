"""The import in the real window."""

import json
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support.import_sheets import values, write_workbook
from tests.support.jobs import finish_jobs
from tests.support.paths import TEST_DATA
from tests.support.user import answering, click, click_button, click_cell, press

DATA = TEST_DATA / "importing"
SLASHES = "Перегон|Время хода\nА – Б|26/27"


def times(window):
    return values(window.session.base.line.sections, "even_min", "odd_min")


def import_file(window, path, *replies):
    with answering(window, Path(path), *replies) as texts:
        press("Ctrl+I")
    return texts


def pick(chooser, text):
    chooser.showPopup()
    chooser.view().setCurrentIndex(chooser.model().index(chooser.findText(text), 0))
    QTest.keyClick(chooser.view(), Qt.Key.Key_Return)


def remarks(preview):
    return [preview.remark_list.item(row).text() for row in range(preview.remark_list.count())]


def test_an_import_is_previewed_shown_and_undone_in_one_step(window):
    def look(preview):
        assert preview.summary.text() == "To be imported: Sections (7)."
        assert preview.tabs.tabText(preview.tabs.currentIndex()) == "Приложение 3"
        model = preview.sheet_view.model()
        headings = [model.headerData(column, Qt.Orientation.Horizontal) for column in (3, 5, 6)]
        assert headings == ["D\n", "F\nOdd, min", "G\nEven, min"]
        shaded = [model.index(7, c).data(Qt.ItemDataRole.BackgroundRole) for c in (3, 5)]
        assert [colour is not None for colour in shaded] == [False, True]
        row = next(i for i, text in enumerate(remarks(preview)) if "Column numbers" in text)
        click_cell(preview.remark_list, row, 0)
        assert preview.sheet_view.currentIndex().row() == 6
        click_button(preview, "Import")

    import_file(window, DATA / "running-times-ru.xlsx", look)
    assert times(window)[0] == (27, 26)
    assert window.current_page == "overview"
    press("Ctrl+Z")
    assert not times(window)
    assert not window.session.is_modified


def test_a_question_is_asked_once_for_a_layout(window, tmp_path):
    def answer(preview):
        assert not preview.import_button.isEnabled()
        click_button(preview, "Odd, min / Even, min")
        click_button(preview, "Import")

    import_file(window, write_workbook(tmp_path / "a.xlsx", SLASHES), answer)
    assert times(window) == [(27, 26)]
    other = write_workbook(tmp_path / "b.xlsx", SLASHES.replace("26/27", "30/31"), offset=(4, 1))
    import_file(window, other, "Import")
    assert times(window) == [(31, 30)]

    def forget(preview):
        click_button(preview, "Forget my choices")
        assert "Questions to answer" in preview.summary.text()
        click_button(preview, "Cancel")

    import_file(window, other, forget)
    assert times(window) == [(31, 30)]


def test_columns_are_reassigned(window):
    def take_passenger_times(preview):
        pick(preview.panel.controls[3], "Odd, min")
        pick(preview.panel.controls[4], "Even, min")
        click_button(preview, "Import")

    import_file(window, DATA / "running-times-ru.xlsx", take_passenger_times)
    assert times(window)[0] == (20, 19)


def test_a_pasted_range_with_no_headings_is_named_by_the_user(window):
    QGuiApplication.clipboard().setText("Alty\tBor\t21\t18\r\nBor\tVir\t14,5\t16\r\n")

    def name_it(preview):
        pick(preview.panel.controls["kind"], "Sections")
        for column, heading in enumerate(["From", "To", "Even, min", "Odd, min"]):
            pick(preview.panel.controls[column], heading)
        click_button(preview, "Import")

    with answering(window, name_it):
        press("Ctrl+Shift+V")
    assert times(window) == [(21, 18), (14.5, 16)]


def test_one_of_two_lines_is_left_out(window, tmp_path):
    sheets = {"North": "Section|Even|Odd\nA-B|20|21", "South": "Section|Even|Odd\nC-D|9|8"}

    def leave_out_north(preview):
        click(preview.tabs, preview.tabs.tabRect(0).center())
        box = preview.panel.controls["use"]
        box.setFocus()
        QTest.keyClick(box, Qt.Key.Key_Space)
        click_button(preview, "Import")

    import_file(window, write_workbook(tmp_path / "two.xlsx", sheets), leave_out_north)
    assert times(window) == [(9, 8)]


@pytest.mark.parametrize("keep", [True, False])
def test_a_dropped_file_joins_the_project_or_replaces_it(window, keep):
    window.documents.open("example:angren-pop")
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(str(TEST_DATA / "station" / "station-log.xlsx"))])
    buttons, keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier

    def choose(preview):
        if not keep:
            QTest.keyClick(preview.keep_box, Qt.Key.Key_Space)
        click_button(preview, "Import")

    with answering(window, choose):
        window.dropEvent(
            QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, dropped, buttons, keys)
        )
    assert bool(times(window)) == keep
    assert window.current_page == "stations"


def test_a_bad_cell_is_named_and_then_marked(window, tmp_path):
    def look(preview):
        assert "B2: “2О” is not a number" in remarks(preview)[0]
        click_button(preview, "Import")

    import_file(window, write_workbook(tmp_path / "a.xlsx", "Section|Even|Odd\nA-B|2О|21"), look)
    assert window.session.base.line.sections[0].rejected == (("even_min", "2О"),)
    assert "2О" in QApplication.focusWidget().currentIndex().data()


def test_a_damaged_file_changes_nothing(window, tmp_path):
    window.documents.open("example:angren-pop")
    path = tmp_path / "cut.xlsx"
    path.write_bytes((TEST_DATA / "station" / "station-log.xlsx").read_bytes()[:2000])
    assert "is damaged" in import_file(window, path, "Close")[-1]
    assert not window.session.is_modified


def test_a_foreign_format_is_one_undo_step_too(window, tmp_path):
    track = {
        "metadata": {"id": "flat"},
        "stops": {"unit": "m", "values": [0, 3000]},
        "speed limits": {"units": {"position": "m", "velocity": "km/h"}, "values": [[0, 80]]},
        "gradients": {"units": {"position": "m", "slope": "permil"}, "values": [[0, 2]]},
    }
    (tmp_path / "track.json").write_text(json.dumps(track))
    import_file(window, tmp_path / "track.json")
    assert values(window.session.base.profile.profile_elements, "length_m", "grade") == [(3000, 2)]
    press("Ctrl+Z")
    assert not window.session.is_modified


def test_a_large_file_is_read_in_the_background(window, tmp_path):
    path = tmp_path / "profile.csv"
    path.write_text("Length, m;Grade, ‰\n" + "1000,25;-4,25\n" * 2500, "utf-8")

    def wait(preview):
        finish_jobs(window)
        assert preview.summary.text() == "To be imported: Profile (2500)."
        click_button(preview, "Cancel")

    import_file(window, path, wait)
    assert not window.session.is_modified


def test_an_implausible_result_is_confirmed_before_it_is_imported(window, tmp_path):
    def confirm(preview):
        assert not preview.import_button.isEnabled()
        assert any("400 km/h" in text for text in remarks(preview))
        click_button(preview, "Read the table all the same")
        click_button(preview, "Import")

    table = "Перегон|Длина, км|Чет, мин|Нечет, мин\nА – Б|120|18|19"
    import_file(window, write_workbook(tmp_path / "fast.xlsx", table), confirm)
    assert times(window) == [(18, 19)]
