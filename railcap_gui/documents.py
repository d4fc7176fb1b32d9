"""New, open and save, never losing unsaved changes."""

import json
from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from railcap_engine.files import examples
from railcap_engine.files.project_file import SUFFIX, open_project, save_project
from railcap_engine.i18n import tr
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project
from railcap_engine.reports.catalogue import sheets_of
from railcap_gui.session import Session
from railcap_gui.widgets import (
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
    paths = list(dict.fromkeys([path.resolve(), *recent_files()]))[:_RECENT_KEPT]
    preferences().setValue("recent", json.dumps([str(path) for path in paths]))


def finish_editing() -> None:
    """Take what is being typed in a cell into the project."""
    focused = QApplication.focusWidget()
    parent = focused.parentWidget() if focused else None
    if parent and parent.objectName() == "qt_scrollarea_viewport":
        parent.setFocus()


class Documents:
    def __init__(self, window: QWidget, session: Session) -> None:
        self._window, self._session = window, session
        self.import_files: Callable[[list[Path]], object] | None = None
        """Set by the import control; takes the files that are not projects."""

    @property
    def name(self) -> str:
        """For the title bar and as a file's default name."""
        session = self._session
        return (
            session.path.stem
            if session.path
            else session.base.description.name or str(tr("Untitled"))
        )

    def new(self) -> None:
        if self.confirm_close():
            self._show(Project(), None, "line")

    def choose_and_open(self) -> None:
        if paths := choose_files_to_open(self._window, tr("Open"), _PROJECTS, SUFFIX):
            self.open(str(paths[0]))

    def open(self, source: str) -> None:
        """Open a project or `example:NAME`; any other file is imported."""
        is_example = source.startswith(examples.PREFIX)
        if not is_example and Path(source).suffix.lower() != SUFFIX and self.import_files:
            self.import_files([Path(source)])
            return
        if not self.confirm_close():
            return
        try:
            if is_example:
                self._open_example(source.removeprefix(examples.PREFIX))
            else:
                self._open_project(Path(source))
        except InputError as refusal:
            tell(self._window, str(refusal))

    def _open_example(self, name: str) -> None:
        project = examples.load_example(name, translated=True)
        self._show(project, None, next(e.page for e in examples.list_examples() if e.name == name))

    def _open_project(self, path: Path) -> None:
        project = open_project(path)
        _remember(path)
        self._show(project, path, first_page(project))

    def _show(self, project: Project, path: Path | None, page: str) -> None:
        self._session.open(project, path)
        self._session.page_requested.emit(page)

    def save(self) -> bool:
        path = self._session.path
        return self._save_to(path) if path else self.save_as()

    def save_as(self) -> bool:
        path = choose_file_to_save(self._window, _PROJECTS, self.name, SUFFIX)
        return path is not None and self._save_to(path)

    def _save_to(self, path: Path) -> bool:
        finish_editing()
        session = self._session
        if not write_with_retry(self._window, lambda: save_project(session.base, path)):
            return False
        session.mark_saved(path)
        _remember(path)
        session.status.emit(str(tr("Saved: {file}", file=str(path))))
        return True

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
    return next((sheet.key for sheet in sheets_of(project)), "line")
