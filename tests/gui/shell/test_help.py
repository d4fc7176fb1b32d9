"""The help window, driven with keys and clicks."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QApplication, QDialog

from railcap_gui.shell.help import manual
from railcap_gui.shell.help.viewer import HelpViewer
from tests.support.user import answering, click, click_cell, open_page, press, type_text

FILLER = "Text.\n\n" * 80
FILES = {
    "en/start.md": "# First steps\n\nSee [periods](../../../docs/methods/line.md#the-period-t), "
    "[the web](https://example.org/a) and [nowhere](../../../../x.md). Type <name> here.",
    "en/about-grids.md": "# Grids\n",
    "en/traffic.md": "# Traffic\n\nFreight wagons.",
    "en/line.md": "# The line\n",
    "ru/start.md": "# Первые шаги\n",
    "ru/line.md": "# Участок\n",
}


@pytest.fixture(autouse=True)
def installed_manual(tmp_path, monkeypatch):
    """A small manual, laid out as in a wheel."""
    files = {f"help/{name}": text for name, text in FILES.items()}
    files["docs/methods/line.md"] = f"# Line capacity\n\n{FILLER}## The period, `T`\n\n{FILLER}"
    files["docs/files.md"] = "# File formats\n"
    files["docs/development.md"] = "# Development\n"
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    monkeypatch.setattr(manual, "resource_path", tmp_path.joinpath)


@pytest.fixture
def f1(window, qtbot):
    def open_help():
        window.activateWindow()
        qtbot.waitUntil(lambda: QApplication.activeWindow() is window)
        press("F1")
        (viewer,) = (viewer for viewer in window.findChildren(HelpViewer) if viewer.isVisible())
        qtbot.waitUntil(viewer.isActiveWindow)
        return viewer

    return open_help


def heading(viewer):
    return viewer.text.document().firstBlock().text()


def listed(viewer):
    items = map(viewer.contents.item, range(viewer.contents.count()))
    return [item.text() for item in items if not item.isHidden()]


def click_link(viewer, words):
    cursor = viewer.text.document().find(words)
    cursor.movePosition(QTextCursor.MoveOperation.Left)
    click(viewer.text.viewport(), viewer.text.cursorRect(cursor).center() + QPoint(8, 0))


def test_f1_opens_the_page_for_what_is_on_screen(window, f1):
    assert heading(f1()) == "First steps"
    window.documents.new()
    open_page(window, "traffic")
    viewer = f1()
    assert heading(viewer) == viewer.contents.currentItem().text() == "Traffic"
    press("Esc")
    assert not [viewer for viewer in window.findChildren(HelpViewer) if viewer.isVisible()]


def test_f1_works_in_a_modal_dialog(window, qtbot):
    dialog = QDialog(window, modal=True)
    dialog.help_page = "traffic"
    dialog.show()
    qtbot.waitUntil(lambda: QApplication.activeWindow() is dialog)
    press("F1")
    assert heading(dialog.findChild(HelpViewer)) == "Traffic"
    dialog.findChild(HelpViewer).close()
    dialog.close()


def test_the_contents_follow_the_order_of_the_work(f1):
    viewer = f1()
    assert listed(viewer) == [
        *("User’s guide", "First steps", "The line", "Traffic", "Grids"),
        *("Methods (in English)", "Line capacity", "Reference (in English)", "File formats"),
    ]
    click_cell(viewer.contents, 8, 0)
    assert heading(viewer) == "File formats"


def test_a_link_leads_to_its_heading_and_back(f1):
    viewer = f1()
    assert "Type <name> here" in viewer.text.toPlainText()
    click_link(viewer, "periods")
    assert heading(viewer) == "Line capacity"
    assert viewer.text.cursorForPosition(QPoint(30, 8)).block().text() == "The period, T"
    click(viewer.back)
    assert heading(viewer) == "First steps" and not viewer.back.isEnabled()


@pytest.mark.parametrize("words", ["the web", "nowhere"])
def test_a_link_out_of_the_manual_is_shown_and_not_followed(f1, words):
    viewer = f1()
    click_link(viewer, words)
    assert heading(viewer) == "First steps"
    assert "outside the help" in viewer.notice.text()


def test_search_narrows_the_contents_and_marks_the_words(f1):
    viewer = f1()
    press("Ctrl+F")
    type_text("WAGON\n")
    assert "Grids" not in listed(viewer) and heading(viewer) == "Traffic"
    assert [mark.cursor.selectedText() for mark in viewer.text.extraSelections()] == ["wagon"]
    type_text("x")
    assert viewer.notice.text() == "No page has these words."


def test_help_follows_the_language(window, f1):
    f1()
    window.named_actions["language_ru"].trigger()
    QApplication.processEvents()
    assert heading(f1()) == "Первые шаги"


def test_about_says_what_the_translations_are(window):
    with answering(window, "Close") as texts:
        window.named_actions["about"].trigger()
    assert "model-made and not yet checked by a native speaker" in texts[0]
