"""An import from start to end: read, preview, one undo step, then the page that answers."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from railcap_engine.files.importing.readers.opening import OpenedFile, open_file, open_pasted
from railcap_engine.files.inputs import foreign_format, read_foreign_formats
from railcap_engine.i18n import tr
from railcap_engine.model.problems import InputError, rejected_entries
from railcap_engine.model.project import Project
from railcap_engine.model.schema import group_types, settings, tables
from railcap_engine.reports.catalogue import sheet_inputs, sheets_of
from railcap_gui.pages.registry import PAGES
from railcap_gui.shell.importing.pasting import QUICK_BYTES
from railcap_gui.shell.importing.preview import ImportPreview
from railcap_gui.shell.window import MainWindow
from railcap_gui.widgets.common import tell


def import_files(window: MainWindow, paths: Sequence[Path]) -> None:
    workbooks = [path for path in paths if foreign_format(path) is None]

    def start(project: Project) -> Project:
        return read_foreign_formats(project, paths)

    if workbooks:
        size = sum(map(_size, workbooks))
        _preview(window, start, lambda: [open_file(path) for path in workbooks], size)
    elif paths:
        try:
            _finish(window, start(window.session.base))
        except InputError as refusal:
            tell(window, str(refusal))


def import_clipboard(window: MainWindow) -> None:
    text, name = QGuiApplication.clipboard().text(), str(tr("Clipboard"))
    if text.strip():
        _preview(window, lambda project: project, lambda: [open_pasted(text, name)], len(text))
    else:
        tell(
            window, tr("The clipboard has no table. Copy the cells in Excel, with their headings.")
        )


def _size(path: Path) -> int:
    try:
        return path.stat().st_size
    except OSError:
        return 0  # opening it will say what is wrong


def _preview(
    window: MainWindow,
    start: Callable[[Project], Project],
    open_files: Callable[[], Sequence[OpenedFile]],
    size: int,
) -> None:
    preview = ImportPreview(window, window.jobs, window.session.base, start)
    preview.read(open_files, in_background=size > QUICK_BYTES)
    is_accepted = preview.refusal is None and preview.exec()
    preview.deleteLater()
    if preview.refusal:
        tell(window, str(preview.refusal))
    elif is_accepted and preview.outcome:
        _finish(window, preview.outcome.project)


def _finish(window: MainWindow, project: Project) -> None:
    session = window.session
    before = session.base
    session.show_scenario(None)
    session.edit_base(project, tr("Import"))
    session.page_requested.emit(answering_page(before, project))
    known = set(rejected_entries(before))
    if bad := next((p for p in rejected_entries(project) if p not in known), None):
        session.place_requested.emit(bad.place)
    session.status.emit(str(tr("Imported. Undo takes the whole import back.")))


def answering_page(before: Project, after: Project) -> str:
    """The first result that rests on what has changed, or else the page that holds it.

    The project's first line leads to the verdict.
    """
    if after.line.filled_sections() and not before.line.filled_sections():
        return "overview"
    changed = {key for key, table in tables().items() if table.rows(before) != table.rows(after)}
    changed |= {key for key, s in settings().items() if s.value(before) != s.value(after)}
    pages = [entry.key for entry in PAGES if entry.key != "overview"]  # it rests on everything
    answers = (
        s.key for s in sheets_of(after) if s.key in pages and changed & set(sheet_inputs(after, s))
    )
    groups = {name for name, _ in group_types() if getattr(before, name) != getattr(after, name)}
    holders = (entry.key for entry in PAGES if (groups - {"description"}) & set(entry.groups))
    return next(answers, None) or next(holders, pages[0])
