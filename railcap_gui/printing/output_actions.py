"""The File menu's exports and printing. Each asks where, then does the work as a job."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QDialog, QVBoxLayout

from railcap_engine.i18n import Label, current_language, joined, tr
from railcap_engine.model.problems import InputError, errors_among
from railcap_engine.reports.catalogue import sheet_problems
from railcap_engine.reports.note.assembly import calculation_note
from railcap_engine.reports.note.structure import Note
from railcap_engine.reports.report import Report, build_report, why_empty
from railcap_gui.printing.lettering import print_font
from railcap_gui.printing.output import Pdf, paint_pages, printable_pages
from railcap_gui.printing.pages import PaperPage
from railcap_gui.printing.preview import ReportPreview, lay_out, report_of
from railcap_gui.printing.printer import send_to_printer
from railcap_gui.shell.documents import save_in_background
from railcap_gui.shell.jobs import Steps
from railcap_gui.shell.window import MainWindow
from railcap_gui.widgets.common import (
    ask,
    button,
    choose_file_to_save,
    choose_files_to_open,
    tell,
    write_with_retry,
)

_WORKBOOKS = tr("Excel workbooks")


class OutputActions:
    def __init__(self, window: MainWindow) -> None:
        self._window, self._session = window, window.session

    def export_project(self) -> None:
        from railcap_engine.files.export.workbook.project_workbook import project_workbook

        project = self._session.base
        if path := self._choose_path(_WORKBOOKS, self._window.documents.name, ".xlsx"):
            self._write_in_background(path, partial(project_workbook, project))

    def export_template(self) -> None:
        from railcap_engine.files.export import write_template

        path = self._choose_path(_WORKBOOKS, tr("Blank template"), ".xlsx")
        if path and write_with_retry(self._window, partial(write_template, path)):
            self._session.status.emit(str(tr("Saved: {file}", file=str(path))))

    def export_results(self) -> None:
        from railcap_engine.files.export.workbook.report_workbook import report_workbook

        report = self._checked_report()
        if report and (path := self._choose_path(_WORKBOOKS, self._report_name(), ".xlsx")):
            self._write_in_background(path, lambda: report_workbook(_with_parts(report)))

    def add_to_workbook(self) -> None:
        from railcap_engine.files.export.workbook.own_workbook import (
            copy_with_results,
            open_own_workbook,
        )

        window, report = self._window, self._checked_report()
        title, suffixes = tr("Choose your workbook"), (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
        if not report or not (paths := choose_files_to_open(window, title, _WORKBOOKS, *suffixes)):
            return
        try:
            own = open_own_workbook(paths[0])
            notice = tr(
                "The results will be added as new sheets to a copy of {file}. "
                "The file itself stays as it is.",
                file=own.path.name,
            )
            losses = own.losses or [tr("Everything in it is kept.")]
            if ask(window, joined((notice, *losses), "\n\n"), [tr("Continue"), tr("Cancel")]):
                return
            name = tr("{name} with results", name=own.path.stem)
            if path := self._choose_path(_WORKBOOKS, name, own.suffix):
                own.check_copy_path(path)
                self._write_in_background(path, lambda: copy_with_results(own, _with_parts(report)))
        except InputError as refusal:
            tell(window, str(refusal))

    def save_pdf(self) -> None:
        report = self._checked_report()
        if report and (path := self._choose_path("PDF", self._report_name(), ".pdf")):
            self._write_in_background(path, lambda: _pdf_content(calculation_note(report)))

    def save_word(self) -> None:
        from railcap_gui.printing.word_copy import word_content

        print_font()  # the fonts are loaded on this thread, and not on the job's
        report = self._checked_report()
        if report and (path := self._choose_path("Word", self._report_name(), ".docx")):
            self._write_in_background(path, lambda: word_content(calculation_note(report)))

    def print(self) -> None:
        if report := self._checked_report():
            send = partial(self._send_to_printer, current_language())
            self._session.jobs.start(
                tr("Preparing the report…"), lambda _: lay_out(calculation_note(report)), send
            )

    def preview(self) -> None:
        dialog = QDialog(self._window)
        dialog.setWindowTitle(str(tr("Print preview")))
        preview = ReportPreview(
            self._session, button(tr("Print…"), dialog.accept), button(tr("Close"), dialog.reject)
        )
        QVBoxLayout(dialog).addWidget(preview)
        dialog.resize(self._window.size() * 0.92)
        preview.refresh()
        preview.view.setFocus()
        accepted = dialog.exec()
        preview.task.discard()
        dialog.deleteLater()
        if accepted:
            self.print()

    def _checked_report(self) -> Report | None:
        """The report's outline; None if it would be empty, or the user first mends errors."""
        report = report_of(self._session)
        project, sheets = report.project, report.sheets
        if not sheets:
            tell(self._window, why_empty(report))
            return None
        errors = errors_among(dict.fromkeys(p for s in sheets for p in sheet_problems(project, s)))
        if errors:
            question = tr(
                "The data has errors: {count}. Some results will be missing or wrong, and the "
                "sheets will say so. The first: {error}",
                count=len(errors),
                error=errors[0].label,
            )
            if ask(self._window, question, [tr("Continue"), tr("Cancel")]):
                return None
        return report

    def _report_name(self) -> Label:
        parts = (self._window.documents.name, self._session.scenario, tr("Report"))
        return joined(filter(None, parts), " – ")

    def _choose_path(self, kind: Label, name: Label, suffix: str) -> Path | None:
        return choose_file_to_save(self._window, kind, str(name), suffix)

    def _write_in_background(self, path: Path, make: Callable[[], bytes | Steps[bytes]]) -> None:
        save_in_background(self._window, self._session, path, make)

    def _send_to_printer(self, language: str, laid_out: tuple[Note, list[PaperPage]]) -> None:
        send_to_printer(self._window, self._session, printable_pages(*laid_out), language)


def _with_parts(report: Report) -> Report:
    return build_report(report.project, report.sheets, report.scenario, report.base)


def _pdf_content(note: Note) -> Steps[bytes]:
    _, pages = yield from lay_out(note)
    pdf = Pdf(note)
    yield from paint_pages(note, pages, pdf.writer)
    return pdf.content()
