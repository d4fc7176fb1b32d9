"""Keeps a copy of unsaved work, and offers it again after a crash."""

import json
import os
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from railcap_engine.files.project_file import SUFFIX, open_project, project_json
from railcap_engine.files.refusals import not_written
from railcap_engine.files.safe_write import write_atomically
from railcap_engine.i18n import tr
from railcap_engine.model.problems import InputError
from railcap_gui.shell.documents import changed_at
from railcap_gui.shell.window import MainWindow
from railcap_gui.widgets.common import ask, preferences, tell

AUTOSAVE_DELAY_MS = 3000


def recovery_folder() -> Path:
    return Path(preferences().fileName()).parent / "recovery"


class _Copy:
    """An ordinary project file with a note of where it belongs, locked while its window lives."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._note = path.with_suffix(".json")
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # only a dead owner frees it, however old it is

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, content: bytes, note: dict[str, str]) -> None:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as failure:
            raise not_written(self.path, failure) from failure
        self.claim()
        if note != self.note():
            write_atomically(self._note, json.dumps(note).encode())
        write_atomically(self.path, content)

    def note(self) -> dict[str, str]:
        try:
            return {key: str(value) for key, value in json.loads(self._note.read_bytes()).items()}
        except (OSError, ValueError, AttributeError):
            return {}

    def discard(self) -> None:
        with suppress(OSError):
            self.path.unlink(missing_ok=True)
            self._note.unlink(missing_ok=True)
        self.release()


class Recovery(QObject):
    """Autosaves one window. A copy exists only while the project has unsaved changes."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window, self._session = window, window.session
        self._copy = _Copy(recovery_folder() / f"{os.urandom(8).hex()}{SUFFIX}")
        self._timer = QTimer(self, singleShot=True, interval=AUTOSAVE_DELAY_MS)
        self._timer.timeout.connect(self.autosave)
        self._session.changed.connect(self._schedule)
        self._session.undo_stack.cleanChanged.connect(self._schedule)
        for signal in (self._session.saved, self._session.replaced):
            signal.connect(self._discard_own)

    def _schedule(self) -> None:
        if not self._timer.isActive():  # steady typing must not put it off for ever
            self._timer.start()

    def _discard_own(self) -> None:
        self._copy.discard()

    def autosave(self) -> bool:
        """Bring the copy up to date now. False if it could not be written."""
        self._timer.stop()
        session, documents = self._session, self._window.documents
        if not session.is_modified:
            self._copy.discard()
            return True
        note = {
            "name": documents.name,
            "file": str(session.path or ""),
            "digest": documents.file_digest or "",
        }
        try:
            self._copy.write(project_json(session.base), note)
        except InputError as refusal:
            warning = tr("Autosave failed, so save your work yourself. {cause}", cause=str(refusal))
            session.status.emit(str(warning))
            return False
        return True

    def finish(self) -> None:
        """The user has closed the window, having saved the work or let it go."""
        self._timer.stop()
        self._copy.discard()

    def offer(self) -> None:
        """Ask about each copy whose window is gone, the latest first, until one is taken."""
        for path in _copies():
            copy = _Copy(path)
            if not copy.claim():
                continue
            taken = path in _copies() and self._ask_about(copy)
            copy.release()
            if taken:
                return

    def _ask_about(self, copy: _Copy) -> bool:
        question = tr(
            "RailCap stopped before “{name}” was saved. Recover the work as it was at {time}?",
            name=copy.note().get("name") or tr("Untitled"),
            time=changed_at(copy.path),
        )
        answers = [tr("Recover"), tr("Delete this work"), tr("Ask next time")]
        answer = ask(self._window, question, answers)
        if answer == 1:
            copy.discard()
        return answer == 0 and self._recover(copy)

    def _recover(self, copy: _Copy) -> bool:
        documents, note = self._window.documents, copy.note()
        try:
            project = open_project(copy.path)
        except InputError as refusal:
            tell(self._window, str(refusal))
            return False
        if not documents.confirm_close():
            return False
        path = Path(note["file"]) if note.get("file") else None
        documents.show_unsaved(project, path, note.get("digest") or None)
        if self.autosave():  # never a moment with no copy
            copy.discard()
        return True


def _copies() -> list[Path]:
    try:
        return sorted(recovery_folder().glob(f"*{SUFFIX}"), key=_age_order, reverse=True)
    except OSError:
        return []  # the profile is on a share that has dropped; they are offered next time


def _age_order(path: Path) -> float:
    try:
        return path.stat().st_mtime
    except OSError:
        return 0  # another window has just removed it
