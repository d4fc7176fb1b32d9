"""Autosave, recovery after a real kill, and unexpected errors."""

import os
import shutil
import subprocess
import sys
import threading

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from railcap_engine.files.project_file import open_project, save_project
from railcap_engine.model.edits import with_settings
from railcap_gui.shell import recovery as recovery_module
from railcap_gui.shell.error_hook import reporting_errors
from railcap_gui.shell.error_log import log_path, log_unexpected_error
from railcap_gui.shell.recovery import Recovery, recovery_folder
from tests.support.paths import ROOT
from tests.support.user import answering, press

# The whole program, as `railcap FILE` runs it, with one edit made. It says when a copy is there.
PROGRAM = """
import sys
from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication
from railcap_engine.model.edits import with_settings
from railcap_gui.shell import application, recovery
from railcap_gui.shell.window import MainWindow

QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[1])
recovery.AUTOSAVE_DELAY_MS = 10
app = QApplication([])

def work():
    window = next(w for w in app.topLevelWidgets() if isinstance(w, MainWindow))
    if list(recovery.recovery_folder().glob("*.railcap")):
        timer.stop()
        print("autosaved", flush=True)
        if sys.argv[3] == "close":
            window.documents.confirm_close = lambda: True
            window.close()
    elif window.session.path:
        window.session.edit(with_settings(window.session.project, window_min=61), "edit")

timer = QTimer(interval=20)
timer.timeout.connect(work)
timer.start()
QTimer.singleShot(60_000, lambda: app.exit(9))
sys.exit(application.run_window(sys.argv[2], "en"))
"""


def start_program(preferences, study, then):
    command = [sys.executable, "-c", PROGRAM, preferences, study, then]
    program = subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE)
    assert program.stdout.readline().strip() == b"autosaved"
    return program


def copies():
    return list(recovery_folder().glob("*.railcap"))


def edit(window, minutes=61):
    window.session.edit(with_settings(window.session.project, window_min=minutes), "edit")


@pytest.fixture
def recovery(window, monkeypatch):
    monkeypatch.setattr(recovery_module, "AUTOSAVE_DELAY_MS", 10)
    recovery = Recovery(window)
    yield recovery
    recovery.finish()
    recovery.deleteLater()


@pytest.fixture
def orphan(window, recovery, study):
    """The copy of an edited study that a crash has left, and an empty project in the window."""
    window.documents.open(str(study))
    edit(window)
    recovery.autosave()
    for suffix in (".railcap", ".json"):
        shutil.copy(copies()[0].with_suffix(suffix), study.with_name(f"left{suffix}"))
    window.session.undo_stack.setClean()
    window.documents.new()
    for file in study.parent.glob("left.*"):
        shutil.move(file, recovery_folder())
    return recovery_folder() / "left.railcap"


def test_work_is_offered_after_a_kill_and_not_while_its_window_lives(
    window, recovery, study, own_preferences
):
    expected = with_settings(open_project(study), window_min=61)
    with start_program(own_preferences, study, "wait") as program:
        try:
            with answering(window):
                recovery.offer()
        finally:
            program.kill()
    with answering(window, "Recover") as texts:
        recovery.offer()
    assert study.stem in texts[0]
    session = window.session
    assert (session.base, session.path, session.is_modified) == (expected, study, True)
    assert [open_project(copy) for copy in copies()] == [expected]
    press("Ctrl+S")
    assert open_project(study) == expected
    assert list(recovery_folder().iterdir()) == []


def test_closing_the_program_leaves_nothing_to_recover(study, own_preferences):
    with start_program(own_preferences, study, "close") as program:
        assert program.wait() == 0
    assert list(recovery_folder().iterdir()) == []


def test_the_copy_follows_the_edits_and_goes_when_they_are_undone(window, recovery, study, qtbot):
    window.documents.open(str(study))
    for minutes in (61, 62):
        edit(window, minutes)
        qtbot.waitUntil(lambda: [open_project(copy) for copy in copies()] == [window.session.base])
    press("Ctrl+Z")
    press("Ctrl+Z")
    qtbot.waitUntil(lambda: not copies())


def test_escape_keeps_the_copy_for_next_time_and_only_delete_removes_it(window, recovery, orphan):
    with answering(window, lambda dialog: dialog.reject()):
        recovery.offer()
    assert orphan.exists()
    with answering(window, "Delete this work"):
        recovery.offer()
    assert list(recovery_folder().iterdir()) == []


def test_recovered_work_does_not_overwrite_what_was_saved_since(window, recovery, orphan, study):
    later = with_settings(open_project(study), window_min=99)
    save_project(later, study)
    with answering(window, "Recover", "Cancel") as texts:
        recovery.offer()
        window.documents.save()
    assert "changed by someone else" in texts[1]
    assert open_project(study) == later


def test_a_copy_is_recovered_even_when_its_note_is_damaged(window, recovery, orphan):
    expected = open_project(orphan)
    orphan.with_suffix(".json").write_bytes(b"[1")
    with answering(window, "Recover"):
        recovery.offer()
    assert (window.session.base, window.session.path) == (expected, None)


def test_a_failed_autosave_is_told_without_a_dialog(window, recovery):
    recovery_folder().parent.mkdir(exist_ok=True)
    recovery_folder().write_bytes(b"a file where the folder should be")
    edit(window)
    assert not recovery.autosave()
    assert "Autosave failed" in window.statusBar().currentMessage()


def fault():
    raise ZeroDivisionError("Кул <b>")


def test_an_unexpected_error_is_logged_and_shown_once_with_a_way_to_save(
    window, recovery, tmp_path, qtbot
):
    edit(window)
    rescued = tmp_path / "rescued.railcap"
    with reporting_errors(window, recovery), answering(window, "Save as…", rescued) as texts:
        for _ in range(3):
            QTimer.singleShot(0, fault)
        qtbot.waitUntil(rescued.exists)
        QApplication.processEvents()
    assert "ZeroDivisionError: Кул <b>" in texts[0] and str(log_path()) in texts[0]
    assert open_project(rescued) == window.session.base
    assert log_path().read_text(encoding="utf-8").count("in fault") == 1


def test_an_error_on_another_thread_is_shown_too_and_the_work_is_autosaved(window, qtbot):
    recovery = Recovery(window)
    edit(window)
    with reporting_errors(window, recovery), answering(window, "Carry on") as texts:
        threading.Thread(target=fault).start()
        qtbot.waitUntil(lambda: bool(texts))
    assert [open_project(copy) for copy in copies()] == [window.session.base]
    recovery.finish()


def test_a_log_that_cannot_be_written_still_gives_a_message():
    log_path().mkdir(parents=True)
    message = str(log_unexpected_error(KeyError("odd")))
    assert message == "RailCap has met an error of its own: KeyError: 'odd'."


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a screen")
def test_with_no_screen_the_window_is_refused_in_words(railcap, monkeypatch):
    for name in {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"} & set(os.environ):
        monkeypatch.delenv(name)
    outcome = railcap()
    assert outcome.status == 2 and "no screen" in outcome.err
