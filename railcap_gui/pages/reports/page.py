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
from railcap_engine.reports.report import chosen_sheets
from railcap_gui.grids.grid import SettingsGrid, TableGrid
from railcap_gui.pages.page import Page, titled
from railcap_gui.printing.preview import ReportPreview
from railcap_gui.shell.session import Session
from railcap_gui.shell.window import MainWindow
from railcap_gui.widgets.common import button, column_of, label, preferences, split, unmarked

_FORM = ("organisation", "approver_position", "approver_name")
_SIGNING = (*_FORM, "signatories")
_BRIEF = "brief_report"
_APPENDICES = ("print_inputs", "print_working", "print_timetable", "print_graph_sheet")
_OF_THE_GRAPH = _APPENDICES[2:]
_BUTTONS: dict[str, Label] = {
    "print": tr("Print…"),
    "pdf": "PDF…",
    "word": "Word…",
    "export_results": "Excel…",
}
_KEY = Qt.ItemDataRole.UserRole
_LEAST_LIST_HEIGHT = 56
_LAST_FORM = "report_form"


class ReportsPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.sheets = QListWidget()
        self.sheets.setAccessibleName(str(tr("Parts of the report")))
        self.sheets.itemChanged.connect(self._choose_sheets)
        self.sheets.currentRowChanged.connect(self._go_to_sheet)
        self.options = {key: self._option(key) for key in (_BRIEF, *_APPENDICES)}
        self.form = SettingsGrid(session, (*_FORM, "own_words"))
        self.signatories = TableGrid(session, "signatories")
        self.signatories.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        for view in (self.sheets, self.form, self.signatories):
            view.setMinimumHeight(_LEAST_LIST_HEIGHT)
        self.recall = button(tr("Fill in as last time"), self._recall_form)
        self.buttons = {key: self._action_button(key, text) for key, text in _BUTTONS.items()}
        self.preview = ReportPreview(session, *self.buttons.values())
        choice = column_of(
            self.options[_BRIEF],
            label(tr("Parts of the report"), bold=True),
            self.sheets,
            *(self.options[key] for key in _APPENDICES),
            stretch=self.sheets,
        )
        form = column_of(titled(self.form, tr("Title block")), self.recall)
        inputs = split((choice, 48), (form, 28), (titled(self.signatories), 24), vertical=True)
        self.set_content(split((inputs, 31), (self.preview, 69)))

    def refresh(self) -> None:
        form = self.session.project.report
        self._list_sheets()
        for key, box in self.options.items():
            box.setChecked(getattr(form, key))
            box.setEnabled(key == _BRIEF or not form.brief_report)
            box.setVisible(key not in _OF_THE_GRAPH or bool(self.session.project.graph.timetable))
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
            chosen = {sheet.key for sheet in chosen_sheets(project)}
            for item in self._items():
                is_in = item.data(_KEY) in chosen
                item.setCheckState(Qt.CheckState.Checked if is_in else Qt.CheckState.Unchecked)

    def _choose_sheets(self, item: QListWidgetItem) -> None:
        project, key = self.session.project, item.data(_KEY)
        omitted, added = project.report.omitted - {key}, project.report.added - {key}
        is_ticked = item.checkState() == Qt.CheckState.Checked
        if any(sheet.on_request and sheet.key == key for sheet in sheets_of(project)):
            added |= {key} if is_ticked else set()
        elif not is_ticked:
            omitted |= {key}
        self._set(omitted_sheets=" ".join(sorted(omitted)), added_sheets=" ".join(sorted(added)))

    def _go_to_sheet(self, row: int) -> None:
        """A sheet with no section of its own is told of on the first page."""
        view = self.preview.view
        if row < 0 or view.note is None:
            return
        key, sections = self.sheets.item(row).data(_KEY), view.note.sections
        starts = (
            n
            for n, page in enumerate(view.pages, 1)
            for at in page.sections
            if sections[at].key == key
        )
        view.go_to(next(starts, 1))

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
