"""The whole project as a workbook, and blank templates."""

from collections.abc import Collection
from pathlib import Path

from railcap_engine.files.export.workbook.book import Book
from railcap_engine.files.export.workbook.data_sheets import add_data_sheets
from railcap_engine.files.safe_write import write_atomically
from railcap_engine.i18n import tr
from railcap_engine.model.project import Project
from railcap_engine.model.schema import settings, tables

_TEMPLATE_ROWS = 20


def write_project_workbook(project: Project, path: str | Path) -> None:
    """Write every filled table and all the settings as .xlsx, in the current language.

    The workbook imports back to the same project. Raises InputError if it cannot be written.
    """
    write_atomically(Path(path), project_workbook(project))


def project_workbook(project: Project) -> bytes:
    book = Book(project.description.name)
    add_data_sheets(book, project, {*tables(), *settings()})
    return book.content()


def write_template(path: str | Path, keys: Collection[str] | None = None) -> None:
    """Write blank tables to fill in, and the default settings: those in `keys`, or else all."""
    book = Book(tr("Blank template"))
    chosen = {*tables(), *settings()} if keys is None else keys
    add_data_sheets(book, Project(), chosen, blank_rows=_TEMPLATE_ROWS)
    write_atomically(Path(path), book.content())
