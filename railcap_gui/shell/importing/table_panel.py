"""The choices for one table: whether to take it, which kind it is, and what each column is."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QScrollArea, QVBoxLayout, QWidget

from railcap_engine.files.importing.headings.column_mapping import PART_MARK
from railcap_engine.files.importing.headings.table_kinds import TableKind, table_kinds
from railcap_engine.files.importing.readers.worksheet import column_letters
from railcap_engine.files.importing.remarks import SKIP
from railcap_engine.files.importing.tables.sheet_reading import USE, FoundTable
from railcap_engine.i18n import Label, joined, tr
from railcap_gui.widgets.common import label, unmarked

_NOT_READ = tr("not read")
_LONGEST_HEADING = 90


def _choice_of(table: FoundTable, column: int) -> str:
    return (
        PART_MARK.join(mapping.field for mapping in table.mappings if mapping.column == column)
        or SKIP
    )


def _choice_label(table_kind: TableKind, choice: str) -> Label:
    names = [name for name in choice.split(PART_MARK) if name in table_kind.fields]
    return (
        joined((table_kind.fields[name].heading for name in names), " / ") if names else _NOT_READ
    )


def column_label(table: FoundTable, column: int) -> Label:
    """What a column of the sheet is read as, if it is."""
    choice, table_kind = _choice_of(table, column), table.header.table_kind
    return _choice_label(table_kind, choice) if table_kind and choice != SKIP else ""


def _choices(table_kind: TableKind) -> Iterator[str]:
    yield SKIP
    for name in table_kind.fields:
        yield name
        if "odd" in name and (even := name.replace("odd", "even")) in table_kind.fields:
            yield from (f"{name}{PART_MARK}{even}", f"{even}{PART_MARK}{name}")


class _Chooser(QComboBox):
    def __init__(
        self, options: Mapping[str, Label], chosen: str, choose: Callable[[str], None]
    ) -> None:
        super().__init__(maxVisibleItems=20)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(12)
        for value, text in options.items():
            self.addItem(str(text), value)
        self.setCurrentIndex(self.findData(chosen))
        self.activated.connect(lambda index: choose(self.itemData(index)))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling the list of columns must not reassign one


class TablePanel(QScrollArea):
    answered = Signal(object)
    """The user chose: a dictionary of answers."""

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.controls: dict[str | int, QWidget] = {}
        """By "use", "kind" or the number of a column."""

    def show_table(self, table: FoundTable | None) -> None:
        focused = next((key for key, w in self.controls.items() if w.hasFocus()), None)
        scrolled, self.controls = self.verticalScrollBar().value(), {}
        if old := self.takeWidget():
            old.deleteLater()  # it may be the sender of the signal that led here
        body = QWidget()
        layout = QVBoxLayout(body)
        layout.setSpacing(3)
        for widget in self._widgets(table) if table else [label(tr("No table on this sheet."))]:
            layout.addWidget(widget)
        layout.addStretch()
        self.setWidget(body)
        self.verticalScrollBar().setValue(scrolled)
        if focused in self.controls:
            self.controls[focused].setFocus()

    def _answer(self, key: str, answer: str) -> None:
        self.answered.emit({key: answer})

    def _widgets(self, table: FoundTable) -> Iterator[QWidget]:
        header, table_kind = table.header, table.header.table_kind
        if table_kind:
            self.controls["use"] = use = QCheckBox(unmarked(tr("Import this table")))
            use.setChecked(table.is_used)
            use.clicked.connect(lambda on: self._answer(header.skip_key, USE if on else SKIP))
            yield use
        yield label(tr("Read it as"), bold=True)
        kinds: dict[str, Label] = {} if table_kind else {"": tr("Choose the kind of table…")}
        kinds |= {key: kind.title for key, kind in table_kinds().items()}
        choose = partial(self._answer, header.kind_key)
        self.controls["kind"] = _Chooser(kinds, table_kind.key if table_kind else "", choose)
        yield self.controls["kind"]
        if table_kind is None or not table.is_used:
            return
        yield label(
            tr("Its rows are") if header.sheet.is_turned else tr("Its columns are"), bold=True
        )
        for column, heading in header.headings.items():
            name = str(column + 1) if header.sheet.is_turned else column_letters(column)
            yield label(f"{name}: {heading.full.text[:_LONGEST_HEADING]}".removesuffix(": "))
            chosen = _choice_of(table, column)
            options = {c: _choice_label(table_kind, c) for c in (*_choices(table_kind), chosen)}
            choose = partial(self._answer, header.column_key(column))
            self.controls[column] = _Chooser(options, chosen, choose)
            yield self.controls[column]
