"""New, open and save, never losing unsaved changes."""

import hashlib
import json
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from railcap_engine.files import examples
from railcap_engine.files.inputs import TABLE_SUFFIXES
from railcap_engine.files.project_file import (
    SUFFIX,
    open_project,
    parse_project,
    project_json,
    read_bytes,
    save_project,
)
from railcap_engine.files.refusals import IN_USE, is_absent, not_written
from railcap_engine.files.safe_write import clear_drafts, previous_version, write_atomically
from railcap_engine.i18n import tr
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project
from railcap_gui.shell.jobs import Steps
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import (
    ask,
    choose_file_to_save,
    choose_files_to_open,
    preferences,
    tell,
    write_with_retry,
)

_PROJECTS = tr("RailCap projects")
_RECENT_KEPT = 8


def recent_files() -> list[Path]:
    try:
        return [Path(name) for name in json.loads(str(preferences().value("recent", "[]")))]
    except (ValueError, TypeError):
        return []


def _remember(path: Path) -> None:
    with suppress(OSError):  # a share may have dropped since the file was read or written
        path = path.resolve()
    paths = list(dict.fromkeys([path.absolute(), *recent_files()]))[:_RECENT_KEPT]
    preferences().setValue("recent", json.dumps([str(path) for path in paths]))


def finish_editing() -> None:
    """Take what is being typed in a cell into the project."""
    focused = QApplication.focusWidget()
    parent = focused.parentWidget() if focused else None
    if parent and parent.objectName() == "qt_scrollarea_viewport":
        parent.setFocus()


def changed_at(path: Path) -> str:
    """When the file was last written, for a message."""
    try:
        return f"{datetime.fromtimestamp(path.stat().st_mtime):%d.%m.%Y %H:%M}"
    except OSError:
        return "?"


def save_in_background(
    window: QWidget, session: Session, path: Path, make: Callable[[], bytes | Steps[bytes]]
) -> None:
    """Make a file's content as a job, and write it whole or not at all."""

    def write(content: bytes) -> None:
        if write_with_retry(window, lambda: write_atomically(path, content)):
            session.status.emit(str(tr("Saved: {file}", file=str(path))))

    session.jobs.start(tr("Writing {file}…", file=path.name), lambda _: make(), write)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class Documents:
    def __init__(self, window: QWidget, session: Session) -> None:
        self._window, self._session = window, session
        self.import_files: Callable[[list[Path]], object] | None = None
        """Set by the import control; takes the files that are not projects."""
        self.file_digest: str | None = None
        """Of the project's file as we last read or wrote it, to notice someone else's save."""
        self._attempted_digest: str | None = None
        """Of our last save, which a share may have taken although it reported a failure."""

    @property
    def name(self) -> str:
        """For the title bar and as a file's default name."""
        session = self._session
        return (
            session.path.stem
            if session.path
            else session.base.description.name or str(tr("Untitled"))
        )

    def new(self) -> bool:
        """False if the user keeps the open project."""
        if is_closed := self.confirm_close():
            self._show(Project(), None, "line")
        return is_closed

    def choose_and_open(self) -> None:
        kinds = tr("RailCap projects and workbooks")
        if paths := choose_files_to_open(self._window, tr("Open"), kinds, SUFFIX, *TABLE_SUFFIXES):
            self.open(str(paths[0]))

    def open(self, source: str) -> None:
        """Open a project, its previous version or `example:NAME`; any other file is imported."""
        name = source.lower()
        if source.startswith(examples.PREFIX):
            opener = self._open_example
        elif name.endswith(previous_version(Path(SUFFIX)).name):
            opener = self._open_previous
        elif name.endswith(SUFFIX) or self.import_files is None:
            opener = self._open_project
        else:
            self.import_files([Path(source)])
            return
        if self.confirm_close():
            try:
                opener(source)
            except InputError as refusal:
                self._refuse(source, refusal)

    def _open_example(self, source: str) -> None:
        name = source.removeprefix(examples.PREFIX)
        project = examples.load_example(name, translated=True)
        self._show(project, None, next(e.page for e in examples.list_examples() if e.name == name))

    def _open_project(self, source: str) -> None:
        path = Path(source).absolute()
        content = read_bytes(path)
        project = parse_project(content, path)
        _remember(path)
        clear_drafts(path)
        self._show(project, path, first_page(project), _digest(content))

    def _open_previous(self, source: str) -> None:
        # With no file of its own, so that Save cannot replace the later version unasked.
        self.show_unsaved(open_project(source))

    def _refuse(self, source: str, refusal: InputError) -> None:
        """Say why a file did not open, and offer its previous version if that does."""
        try:
            previous = previous_version(Path(source))
            project = open_project(previous)
        except (InputError, ValueError):
            tell(self._window, str(refusal))
            return
        offer = tr("Its previous version was kept at {time}.", time=changed_at(previous))
        answers = [tr("Open the previous version"), tr("Cancel")]
        if ask(self._window, f"{refusal}\n\n{offer}", answers) == 0:
            self.show_unsaved(project)

    def show_unsaved(
        self, project: Project, path: Path | None = None, digest: str | None = None
    ) -> None:
        """Show a project that no file holds, so that closing it asks first."""
        self._show(project, path, first_page(project), digest)
        self._session.undo_stack.resetClean()

    def _show(
        self, project: Project, path: Path | None, page: str, digest: str | None = None
    ) -> None:
        self.file_digest, self._attempted_digest = digest, None
        self._session.open(project, path)
        self._session.page_requested.emit(page)

    def save(self) -> bool:
        return self._save_to(self._session.path or self._choose_file())

    def save_as(self) -> bool:
        return self._save_to(self._choose_file())

    def _choose_file(self) -> Path | None:
        return choose_file_to_save(self._window, _PROJECTS, self.name, SUFFIX)

    def _save_to(self, path: Path | None) -> bool:
        """Save, asking what to do at each obstacle, until it is done or the user gives up."""
        finish_editing()
        while path is not None:
            try:
                if self._changed_by_another(path) and (answer := self._ask_whose(path)) != 1:
                    path = self._choose_file() if answer == 0 else None
                    continue
                self._write(path)
            except InputError as refusal:
                answers = [tr("Try again"), tr("Save as…"), tr("Cancel")]
                if answer := ask(self._window, str(refusal), answers):
                    path = self._choose_file() if answer == 1 else None
            else:
                return True
        return False

    def _ask_whose(self, path: Path) -> int:
        question = tr(
            "{file} was changed by someone else at {time}, after you opened it. "
            "Save under another name to keep both versions.",
            file=str(path),
            time=changed_at(path),
        )
        answers = [tr("Save as…"), tr("Replace their version"), tr("Cancel")]
        return ask(self._window, question, answers)

    def _changed_by_another(self, path: Path) -> bool:
        """Raises InputError if there is no telling, so that their work is not replaced unasked."""
        if path != self._session.path or self.file_digest is None:
            return False
        try:
            found = _digest(path.read_bytes())
        except OSError as failure:
            if is_absent(failure):
                return False
            raise not_written(path, failure, denied=IN_USE) from failure
        if found == self._attempted_digest:
            self.file_digest = found
        return found != self.file_digest

    def _write(self, path: Path) -> None:
        session = self._session
        self._attempted_digest = _digest(project_json(session.base))
        save_project(session.base, path)
        self.file_digest = self._attempted_digest
        session.mark_saved(path)
        _remember(path)
        session.status.emit(str(tr("Saved: {file}", file=str(path))))

    def confirm_close(self) -> bool:
        """True once nothing would be lost, or the user lets it go."""
        finish_editing()
        if not self._session.is_modified:
            return True
        question = tr("“{name}” has unsaved changes. Save them?", name=self.name)
        answer = ask(self._window, question, [tr("Save"), tr("Do not save"), tr("Cancel")])
        return self.save() if answer == 0 else answer == 1


def first_page(project: Project) -> str:
    """The page that answers the project's first subject."""
    from railcap_engine.reports.catalogue import sheets_of  # the start page needs no sheet

    return next((sheet.key for sheet in sheets_of(project)), "line")
