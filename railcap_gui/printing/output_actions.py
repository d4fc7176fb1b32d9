"""What the output menu does: ask where, make the report off the GUI thread, write it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QPagedPaintDevice
from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from railcap_engine.files.safe_write import write_atomically
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.problems import InputError, errors_among
from railcap_engine.reports.catalogue import sheet_problems
from railcap_engine.reports.report import Report, build_report, chosen_sheets, why_empty
from railcap_gui.printing.output import Pdf, paint_pages
from railcap_gui.printing.pages import PaperPage, paginate
from railcap_gui.printing.preview import ReportPreview
from railcap_gui.printing.report_maker import ReportMaker, Steps, report_in_stages
from railcap_gui.shell.jobs import Job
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


def choose_printer(parent: QWidget, page_count: int) -> QPagedPaintDevice | None:
    """The system's print dialog."""
    from PySide6.QtPrintSupport import QPrintDialog, QPrinter

    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setFullPage(True)
    printer.setDocName(parent.windowTitle())
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, page_count)
    accepted = dialog.exec()
    dialog.setParent(None)  # or it would outlive the printer that it points to
    return printer if accepted else None


class OutputJobs:
    def __init__(self, window: MainWindow) -> None:
        self._window, self._session = window, window.session
        self._makers: list[ReportMaker] = []

    def export_project(self) -> None:
        from railcap_engine.files.export.workbook.project_workbook import project_workbook

        project = self._session.base
        if path := self._choose_path(_WORKBOOKS, self._window.documents.name, ".xlsx"):
            self._write_in_background(path, lambda _: project_workbook(project))

    def export_template(self) -> None:
        from railcap_engine.files.export import write_template

        if path := self._choose_path(_WORKBOOKS, tr("Blank template"), ".xlsx"):
            self._save(path, partial(write_template, path))

    def export_results(self) -> None:
        from railcap_engine.files.export.workbook.report_workbook import report_workbook

        report = self._report_later()
        if report and (path := self._choose_path(_WORKBOOKS, self._report_name(), ".xlsx")):
            self._write_in_background(path, lambda job: report_workbook(report(job)))

    def add_to_workbook(self) -> None:
        from railcap_engine.files.export.workbook.own_workbook import (
            copy_with_results,
            open_own_workbook,
        )

        window, report = self._window, self._report_later()
        title, suffixes = tr("Choose your workbook"), (".xlsx", ".xlsm", ".xls", ".ods")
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
                self._write_in_background(path, lambda job: copy_with_results(own, report(job)))
        except InputError as refusal:
            tell(window, str(refusal))

    def save_pdf(self) -> None:
        if self._report_later() and (path := self._choose_path("PDF", self._report_name(), ".pdf")):
            self._with_pages(partial(self._write_pdf, path))

    def print(self) -> None:
        if self._report_later():
            self._with_pages(self._print)

    def preview(self) -> None:
        dialog = QDialog(self._window)
        dialog.setWindowTitle(str(tr("Print preview")))
        preview = ReportPreview(
            button(tr("Print…"), dialog.accept), button(tr("Close"), dialog.reject)
        )
        QVBoxLayout(dialog).addWidget(preview)
        dialog.resize(self._window.size() * 0.92)
        preview.show_report_of(self._session)
        preview.view.setFocus()
        accepted = dialog.exec()
        preview.maker.abandon()
        dialog.deleteLater()
        if accepted:
            self.print()

    def _report_later(self) -> Callable[[Job], Report] | None:
        """What builds the report; None if it would be empty, or the user first mends errors."""
        project, scenario = self._session.project, self._session.scenario
        sheets = chosen_sheets(project)
        if not sheets:
            tell(self._window, why_empty(build_report(project)))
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
        return partial(report_in_stages, project, scenario)

    def _report_name(self) -> Label:
        parts = (self._window.documents.name, self._session.scenario, tr("Report"))
        return joined(filter(None, parts), " – ")

    def _choose_path(self, kind: Label, name: Label, suffix: str) -> Path | None:
        return choose_file_to_save(self._window, kind, str(name), suffix)

    def _maker(self) -> ReportMaker:
        """An idle one, in the status bar: one job does not drop another."""
        if idle := next((maker for maker in self._makers if not maker.is_running), None):
            return idle
        self._makers.append(maker := ReportMaker())
        maker.setMinimumWidth(420)
        self._window.statusBar().addPermanentWidget(maker)
        maker.hide()
        return maker

    def _write_in_background(self, path: Path, make: Callable[[Job], bytes]) -> None:
        def work(job: Job) -> bytes | InputError:
            try:
                return make(job)
            except InputError as refusal:
                return refusal

        def finish(content: bytes | InputError) -> None:
            if isinstance(content, InputError):
                tell(self._window, str(content))
            else:
                self._save(path, partial(write_atomically, path, content))

        self._maker().start(tr("Writing the workbook…"), work, finish)

    def _save(self, path: Path, write: Callable[[], object]) -> None:
        if write_with_retry(self._window, write):
            self._session.status.emit(str(tr("Saved: {file}", file=str(path))))

    def _with_pages(self, use: Callable[[Report, list[PaperPage]], Steps]) -> None:
        def steps(report: Report) -> Steps:
            pages = []
            for page in paginate(report):
                pages.append(page)
                yield None
            try:
                yield from use(report, pages)
            except InputError as refusal:
                tell(self._window, str(refusal))

        maker = self._maker()
        maker.build(self._session, lambda report: maker.take(steps(report), shown=True))

    def _write_pdf(self, path: Path, report: Report, pages: list[PaperPage]) -> Steps:
        pdf = Pdf(report)
        yield from paint_pages(report, pages, pdf.writer)
        self._save(path, partial(write_atomically, path, pdf.content()))

    def _print(self, report: Report, pages: list[PaperPage]) -> Steps:
        if printer := choose_printer(self._window, len(pages)):
            yield from paint_pages(report, pages, printer, turns=False)
            self._session.status.emit(str(tr("Sent to the printer.")))
