"""What a user does to the window, with real keys and clicks."""

from contextlib import contextmanager

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLineEdit

from railcap_engine.model.problems import Place


def click(widget, point=None):
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=point or widget.rect().center())
    QApplication.processEvents()


def click_cell(view, row, column, modifier=Qt.KeyboardModifier.NoModifier):
    index = view.model().index(row, column)
    view.scrollTo(index)
    view.setFocus()
    centre = view.visualRect(index).center()
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, modifier, centre)
    QApplication.processEvents()


def click_button(parent, text):
    buttons = parent.findChildren(QAbstractButton)
    click(next(b for b in buttons if b.text() == text and b.isVisible()))


def press(keys):
    """A shortcut or a key, such as "Ctrl+Z", sent to whatever has the focus."""
    target = QApplication.focusWidget() or QApplication.activeWindow()
    QTest.keySequence(target, QKeySequence(keys))
    QApplication.processEvents()


def type_text(text):
    """Types into whatever has the focus. A tab is Tab and a newline is Enter."""
    for character in text:
        target = QApplication.focusWidget()
        if character in "\t\n":
            QTest.keyClick(target, Qt.Key.Key_Tab if character == "\t" else Qt.Key.Key_Return)
        elif character.isascii():
            QTest.keyClicks(target, character)
        else:
            event = QKeyEvent(QEvent.Type.KeyPress, 0, Qt.KeyboardModifier.NoModifier, character)
            QApplication.sendEvent(target, event)
        QApplication.processEvents()


def type_in_cell(grid, row, column, text):
    click_cell(grid, row, column)
    type_text(f"{text}\n")


def type_setting(grid, key, text):
    assert grid.reveal(Place(key))
    type_in_cell(grid, grid.currentIndex().row(), 1, text)


def open_page(window, key):
    """Clicks the page in the list at the left, and returns it."""
    pages = window.workspace.page_list
    click_cell(pages, pages.row_of(key), 0)
    return window.workspace.page(key)


def new_project(window):
    """Starts an empty project, skipping its questions."""
    press("Ctrl+N")
    click(window.screen_on_show.skip_button)


def answer_where(window, reply="Into the scenario"):
    """Answers the question that follows the first edit in a scenario."""
    QApplication.processEvents()
    click_button(window.workspace.scenario_bar.question, reply)
    window.activateWindow()
    QApplication.processEvents()


@contextmanager
def answering(window, *replies):
    """Answers each modal dialog that the block opens, in order, and collects their texts.

    A reply is a button's text, a Path for a file dialog, or a function of the dialog.
    """
    waiting, texts, failures, handled = list(replies), [], [], []

    def answer():
        dialog = QApplication.activeModalWidget()
        if dialog is None or any(dialog is other for other in handled):
            return
        handled.append(dialog)
        texts.append(dialog.text() if hasattr(dialog, "text") else dialog.windowTitle())
        try:
            assert waiting, f"unexpected dialog: {texts[-1]}"
            # From a timer of its own, so that this one can answer a dialog that the reply opens.
            reply = waiting.pop(0)
            QTimer.singleShot(0, lambda: _reply(dialog, reply, failures))
        except AssertionError as failure:
            failures.append(failure)
            dialog.reject()

    timer = QTimer(interval=10)
    timer.timeout.connect(answer)
    timer.start()
    try:
        yield texts
    finally:
        timer.stop()
    if failures:
        raise failures[0]
    assert not waiting, f"no dialog came for {waiting}"
    window.activateWindow()
    QApplication.processEvents()


def _reply(dialog, reply, failures):
    try:
        if callable(reply):
            reply(dialog)
        elif isinstance(reply, str):
            click_button(dialog, reply)
        else:
            name = dialog.findChild(QLineEdit, "fileNameEdit")
            name.setText(str(reply))
            QTest.keyClick(name, Qt.Key.Key_Return)
    except Exception as failure:
        failures.append(failure)
        dialog.reject()
