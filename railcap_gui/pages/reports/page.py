"""The Reports page: which sheets, for whom and signed by whom, beside the pages as they print."""

import pydantic
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QCheckBox, QHeaderView, QListWidget, QListWidgetItem, QPushButton

from railcap_engine.i18n import Label, tr
from railcap_engine.model.edits import with_settings
from railcap_engine.model.report import ReportForm
from railcap_engine.model.schema import settings
from railcap_engine.reports.catalogue import sheets_of
from railcap_gui.grids.grid import SettingsGrid, TableGrid
from railcap_gui.pages.page import Page, titled
from railcap_gui.printing.preview import ReportPreview
from railcap_gui.shell.session import Session
from railcap_gui.shell.window import MainWindow
from railcap_gui.widgets.common import button, column_of, label, preferences, split, unmarked

_FORM = ("organisation", "approver_position", "approver_name")
_SIGNING = (*_FORM, "signatories")
_OPTIONS = ("print_inputs", "print_working")
_BUTTONS: dict[str, Label] = {"print": tr("Print…"), "pdf": "PDF…", "export_results": "Excel…"}
_KEY = Qt.ItemDataRole.UserRole
_LAST_FORM = "report_form"


class ReportsPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.sheets = QListWidget()
        self.sheets.setAccessibleName(str(tr("Sheets")))
        self.sheets.itemChanged.connect(self._choose_sheets)
        self.sheets.currentRowChanged.connect(self._go_to_sheet)
        self.options = {key: self._option(key) for key in _OPTIONS}
        self.form = SettingsGrid(session, _FORM)
        self.signatories = TableGrid(session, "signatories")
        self.signatories.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.recall = button(tr("Fill in as last time"), self._recall_form)
        self.buttons = {key: self._action_button(key, text) for key, text in _BUTTONS.items()}
        self.preview = ReportPreview(session, *self.buttons.values())
        choice = column_of(
            label(tr("Sheets"), bold=True), self.sheets, *self.options.values(), stretch=self.sheets
        )
        form = column_of(titled(self.form, tr("Title block")), self.recall)
        inputs = split((choice, 42), (form, 30), (titled(self.signatories), 28), vertical=True)
        self.set_content(split((inputs, 31), (self.preview, 69)))

    def refresh(self) -> None:
        form = self.session.project.report
        self._list_sheets()
        for key, box in self.options.items():
            box.setChecked(getattr(form, key))
        filled = _signing_part(form)
        if not filled.is_blank:
            preferences().setValue(_LAST_FORM, filled.model_dump_json())
        self.recall.setVisible(filled.is_blank and not _last_form().is_blank)
        self.preview.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self.preview.task.discard()

    def _option(self, key: str) -> QCheckBox:
        box = QCheckBox(unmarked(settings()[key].field.heading))
        box.clicked.connect(lambda checked: self._set(**{key: checked}))
        return box

    def _action_button(self, key: str, text: Label) -> QPushButton:
        def trigger() -> None:
            if isinstance(window := self.window(), MainWindow):
                window.named_actions[key].trigger()

        return button(text, trigger)

    def _set(self, **values: str | bool) -> None:
        self.session.edit(with_settings(self.session.project, **values), tr("Report"))

    def _items(self) -> list[QListWidgetItem]:
        return [self.sheets.item(row) for row in range(self.sheets.count())]

    def _list_sheets(self) -> None:
        project = self.session.project
        sheets = sheets_of(project)
        with QSignalBlocker(self.sheets):
            if [item.data(_KEY) for item in self._items()] != [sheet.key for sheet in sheets]:
                self.sheets.clear()
                for sheet in sheets:
                    QListWidgetItem(str(sheet.title), self.sheets).setData(_KEY, sheet.key)
            for item in self._items():
                omitted = item.data(_KEY) in project.report.omitted
                item.setCheckState(Qt.CheckState.Unchecked if omitted else Qt.CheckState.Checked)

    def _choose_sheets(self, item: QListWidgetItem) -> None:
        omitted = self.session.project.report.omitted - {item.data(_KEY)}
        if item.checkState() == Qt.CheckState.Unchecked:
            omitted |= {item.data(_KEY)}
        self._set(omitted_sheets=" ".join(sorted(omitted)))

    def _go_to_sheet(self, row: int) -> None:
        view, titles = self.preview.view, [str(page.title) for page in self.preview.view.pages]
        if row >= 0 and (title := self.sheets.item(row).text()) in titles:
            view.go_to(titles.index(title) + 1)

    def _recall_form(self) -> None:
        project, last = self.session.project, _last_form()
        form = project.report.replace(**{key: getattr(last, key) for key in _SIGNING})
        self.session.edit(project.model_copy(update={"report": form}), tr("Report"))


def _signing_part(form: ReportForm) -> ReportForm:
    return ReportForm(**{key: getattr(form, key) for key in _SIGNING})


def _last_form() -> ReportForm:
    """The form of the last report that had one, in any project."""
    try:
        return ReportForm.model_validate_json(str(preferences().value(_LAST_FORM, "{}")))
    except pydantic.ValidationError:
        return ReportForm()


PAGE = ReportsPage
