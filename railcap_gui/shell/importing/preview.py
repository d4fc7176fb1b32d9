"""The dialog that shows an import before it changes anything."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from railcap_engine.files.importing.headings.table_kinds import SETTINGS, table_kinds
from railcap_engine.files.importing.importer import Outcome, import_tables
from railcap_engine.files.importing.readers.opening import OpenedFile
from railcap_engine.files.importing.readers.worksheet import Location, Worksheet
from railcap_engine.files.importing.remarks import ONCE, Answers, Remark
from railcap_engine.files.importing.tables.sheet_reading import FoundTable
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.problems import InputError, Severity
from railcap_engine.model.project import Project
from railcap_engine.model.schema import tables
from railcap_gui.shell.importing.remembered_choices import remember_answers, remembered_answers
from railcap_gui.shell.importing.sheet_view import SEVERITIES, SheetView
from railcap_gui.shell.importing.table_panel import TablePanel
from railcap_gui.shell.jobs import JobRunner
from railcap_gui.shell.task_bar import TaskBar
from railcap_gui.widgets.common import button, column_of, label, split, tooltip, unmarked
from railcap_gui.widgets.theme import SIGNS, Theme

_MOST_LISTED = 300
_MOST_NAMED = 6


class ImportPreview(QDialog):
    """Once accepted, `outcome` has the new project. `refusal` is set if the files did not open."""

    help_page = "import"

    def __init__(
        self,
        parent: QWidget,
        jobs: JobRunner,
        project: Project,
        start: Callable[[Project], Project],
    ) -> None:
        """`start` gives what the tables are added to, from `project` or from an empty one."""
        super().__init__(parent)
        self.setWindowTitle(str(tr("Import")))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self._jobs, self._project, self._start = jobs, project, start
        self._files: Sequence[OpenedFile] = ()
        self._sheets: list[Worksheet] = []
        self._remarks: list[Remark] = []
        self._answers = remembered_answers()
        self._in_background = False
        self.outcome: Outcome | None = None
        self.refusal: InputError | None = None
        self._make_widgets()
        self._lay_out()
        self.resize(parent.size() * 0.94)

    def _make_widgets(self) -> None:
        self.summary = label(tr("Reading…"), 1.15, bold=True)
        self.question = QWidget()
        self.tabs = QTabBar(expanding=False)
        self.tabs.currentChanged.connect(self._show_sheet)
        self.sheet_view = SheetView()
        self.sheet_view.clicked.connect(self._choose_table_at)
        self.table_list = QComboBox(minimumContentsLength=12)
        self.table_list.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.table_list.activated.connect(self._show_table)
        self.panel = TablePanel()
        self.panel.answered.connect(self._answer)
        self.remark_list = QListWidget()
        self.remark_list.setWordWrap(True)
        self.remark_list.setAlternatingRowColors(True)
        self.remark_list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.remark_list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.remark_list.currentRowChanged.connect(self._go_to_remark)
        self.keep_box = QCheckBox(unmarked(tr("Keep the project's other tables and settings")))
        self.keep_box.setChecked(True)
        self.keep_box.clicked.connect(lambda: self._answer({}))
        self.forget_button = button(tr("Forget my choices"), self._forget)
        self.forget_button.setAutoDefault(False)
        self.import_button = button(tr("Import"), self.accept)
        self.import_button.setDefault(True)
        self.import_button.setEnabled(False)
        self._task = TaskBar(self._jobs)

    def _lay_out(self) -> None:
        legend = label(tr("Shaded cells are read. Cells in grey italics are not."))
        sheet = column_of(self.tabs, self.sheet_view, legend, stretch=self.sheet_view)
        left = split((sheet, 8), (self.remark_list, 2), vertical=True)
        right = column_of(self.table_list, self.panel, stretch=self.panel)
        buttons = QHBoxLayout()
        buttons.addWidget(self.keep_box)
        buttons.addStretch()
        for widget in (self.forget_button, self.import_button, button(tr("Cancel"), self.reject)):
            buttons.addWidget(widget)
        self._layout = layout = QVBoxLayout(self)
        for part in (self.summary, self._task, self.question):
            layout.addWidget(part)
        layout.addWidget(split((left, 7), (right, 3)), 1)
        layout.addLayout(buttons)
        self.keep_box.setVisible(self._project != Project())
        self.forget_button.hide()

    def read(self, open_files: Callable[[], Sequence[OpenedFile]], in_background: bool) -> None:
        self._in_background = in_background
        self._run(open_files)

    def _run(self, open_files: Callable[[], Sequence[OpenedFile]]) -> None:
        base, start = self._project if self.keep_box.isChecked() else Project(), self._start
        answers = dict(self._answers)

        def work(_job: object = None) -> tuple[Sequence[OpenedFile], Outcome] | InputError:
            try:
                files = open_files()
                return files, import_tables(start(base), files, answers)
            except InputError as refusal:
                return refusal

        self.import_button.setEnabled(False)
        if self._in_background:
            self._jobs.start(
                tr("Reading…"), work, self._show, on_cancelled=self.reject, owner=self._task
            )
        else:
            self._show(work())

    def _answer(self, answers: Answers) -> None:
        self._answers.update(answers)
        if files := self._files:
            self._run(lambda: files)

    def _own_answers(self) -> list[str]:
        layouts = {table.header.layout for table in self.outcome.tables} if self.outcome else set()
        return [key for key in self._answers if key.startswith((ONCE, *layouts))]

    def _forget(self) -> None:
        for key in self._own_answers():
            del self._answers[key]
        self._answer({})

    def done(self, result: int) -> None:
        self._task.discard()
        if result == QDialog.DialogCode.Accepted:
            remember_answers(self._answers)
        super().done(result)

    def _show(self, result: tuple[Sequence[OpenedFile], Outcome] | InputError) -> None:
        if isinstance(result, InputError):
            self.refusal = result
            self.reject()
            return
        is_first = self.outcome is None
        self._files, self.outcome = result
        outcome = self.outcome
        if is_first:
            self._add_tabs(outcome)
        self.summary.setText(str(_summary(outcome, self._project)))
        has_news = bool(outcome.origins.tables) or outcome.project != self._project
        self.import_button.setEnabled(has_news and not outcome.blocking)
        self.forget_button.setVisible(bool(self._own_answers()))
        self._list_remarks(sorted([*outcome.remarks, *outcome.bad_cells()], key=lambda r: r.level))
        self._show_sheet(table_index=self.table_list.currentIndex())
        self._show_question(next(iter(outcome.blocking), None))

    def _add_tabs(self, outcome: Outcome) -> None:
        sheets = [sheet for file in self._files for sheet in file.sheets if sheet.rows]
        for sheet in sheets:
            index = self.tabs.addTab(unmarked(self._name_of(sheet)))
            self.tabs.setTabToolTip(index, tooltip(sheet.span().label))
        with_table = (table.location.sheet for table in outcome.tables if table.is_used)
        self.tabs.setCurrentIndex(next(map(sheets.index, with_table), 0))
        self._sheets = sheets

    def _name_of(self, sheet: Worksheet) -> str:
        file = Path(sheet.file).name if len(self._files) > 1 or not sheet.name else ""
        return ": ".join(filter(None, (file, sheet.name)))

    def _tables_here(self) -> list[FoundTable]:
        assert self.outcome
        sheet = self._sheets[self.tabs.currentIndex()]
        return [table for table in self.outcome.tables if table.location.sheet is sheet]

    def _show_sheet(self, _tab: int = 0, table_index: int = 0) -> None:
        if not self._sheets:
            return
        self.table_list.clear()
        for table in self._tables_here():
            title = (
                table.header.table_kind.title if table.header.table_kind else tr("Unknown table")
            )
            self.table_list.addItem(f"{table.location.address}: {title}")
        self._show_table(table_index if 0 <= table_index < self.table_list.count() else 0)

    def _show_table(self, index: int) -> None:
        here = self._tables_here()
        table = here[index] if here else None
        self.table_list.setCurrentIndex(index)
        self.panel.show_table(table)
        model = self.sheet_view.show_sheet(self._sheets[self.tabs.currentIndex()])
        model.mark(here, table, self._remarks)
        self.sheet_view.fit_columns()

    def _choose_table_at(self, index: QModelIndex) -> None:
        if model := self.sheet_view.sheet_model:
            self._select_table(model.rows[index.row()], model.columns[index.column()])

    def _select_table(self, row: int, column: int) -> None:
        for index, table in enumerate(self._tables_here()):
            area = table.location.area
            if area and area.holds(row, column) and index != self.table_list.currentIndex():
                self._show_table(index)

    def _list_remarks(self, remarks: list[Remark]) -> None:
        theme, self._remarks = Theme.of(self.palette()), []
        self.remark_list.clear()
        for remark in remarks[:_MOST_LISTED]:
            severity = SEVERITIES.get(remark.level)
            sign = "•" if severity is None else SIGNS[severity]
            item = QListWidgetItem(f"{sign} {self._with_place(remark)}", self.remark_list)
            item.setForeground(theme.muted if severity is None else theme.severity(severity))
        if hidden := len(remarks[_MOST_LISTED:]):
            self.remark_list.addItem(str(tr("… and {count} more.", count=hidden)))
        self._remarks = remarks
        self.remark_list.setVisible(bool(remarks))

    def _with_place(self, remark: Remark) -> Label:
        """The place as short as it can be: the sheet only if there are several."""
        if remark.location is None:
            return remark.message
        sheet, address = remark.location.sheet, remark.location.address
        name = "" if len(self._sheets) == 1 and address else self._name_of(sheet)
        return joined((", ".join(filter(None, (name, address))), remark.message), ": ")

    def _go_to_remark(self, row: int) -> None:
        if 0 <= row < min(len(self._remarks), _MOST_LISTED):
            self._go_to(self._remarks[row].location)

    def _go_to(self, location: Location | None) -> None:
        if location and location.sheet in self._sheets:
            self.tabs.setCurrentIndex(self._sheets.index(location.sheet))
            if location.area:
                self._select_table(location.area.top, location.area.left)
                self.sheet_view.go_to(location.area)

    def _show_question(self, remark: Remark | None) -> None:
        old, self.question = self.question, QWidget()
        self._layout.replaceWidget(old, self.question)
        old.hide()
        old.deleteLater()
        self.question.setVisible(remark is not None)
        if remark is None:
            return
        box = QVBoxLayout(self.question)
        box.setContentsMargins(0, 0, 0, 4)
        box.addWidget(label(f"{SIGNS[Severity.ERROR]} {self._with_place(remark)}"))
        options = QHBoxLayout()
        room = (self.width() - 40) // max(len(remark.options), 1) - 30
        for text, answers in remark.options:
            short = self.fontMetrics().elidedText(str(text), Qt.TextElideMode.ElideMiddle, room)
            option = button(short, partial(self._answer, answers))
            option.setToolTip(tooltip(text))
            option.setAutoDefault(False)
            options.addWidget(option)
        options.addStretch()
        box.addLayout(options)
        if not self._own_answers():
            self._go_to(remark.location)


def _summary(outcome: Outcome, before: Project) -> Label:
    if outcome.blocking:
        return tr("Questions to answer before the import: {count}", count=len(outcome.blocking))
    read = outcome.origins.tables
    counts = [
        tr(
            "{table} ({count})",
            table=table_kinds()[key].title,
            count=len(t.rows[0] if key == SETTINGS else t.rows),
        )
        for key, t in read.items()
    ]
    if outcome.project == before:
        return (
            tr("The project already has all of this.")
            if read
            else tr("There is nothing to import.")
        )
    sentences = [tr("To be imported: {tables}.", tables=_some(counts))]
    replaced = [t.about.title for key, t in tables().items() if key in read and t.rows(before)]
    if replaced:
        sentences.append(tr("This replaces the project's: {tables}.", tables=_some(replaced)))
    return joined(sentences, " ")


def _some(labels: Sequence[Label]) -> Label:
    return joined([*labels[:_MOST_NAMED], *["…"][: len(labels[_MOST_NAMED:])]])
