"""Ticks operations and breaks on and off, and keeps the result as a named variant."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from railcap_engine.i18n import Label, format_number, joined, tr
from railcap_engine.model.fields.units import MIN
from railcap_engine.model.problems import Place
from railcap_engine.station.edits import delete_variant, keep_variant, with_switched_off
from railcap_engine.station.operations import Item, item_label, items_of, switched_off
from railcap_engine.station.results import StationResult, station_result
from railcap_engine.station.study import name_key
from railcap_engine.station.variants import Variant
from railcap_gui.pages.station.name_dialog import ask_name
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import ask, button, label, row_of, tell

_Check = Qt.CheckState


class Switches(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._study = ""
        self._variants: Sequence[Variant] = ()
        self._places: list[Place] = []
        self.list = QListWidget()
        self.list.setAccessibleName(str(tr("Counted")))
        self.list.itemChanged.connect(self._switch)
        self.box = QComboBox(minimumContentsLength=12, placeholderText=str(tr("As switched now")))
        self.box.setAccessibleName(str(tr("Variant")))
        self.box.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.box.activated.connect(self._apply)
        self._keep_button = button(tr("Keep as a variant…"), self._keep)
        self._delete_button = button(tr("Delete variant"), self._delete)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(label(tr("Choose a variant, or tick what is counted.")))
        layout.addWidget(self.box)
        layout.addWidget(self.list, 1)
        layout.addWidget(row_of(self._keep_button, self._delete_button))

    def show_result(self, result: StationResult) -> None:
        self._study, self._variants = result.study.name, result.variants
        items, off = items_of(result.study), switched_off(result.study)
        self._places = [item.place() for item in items]
        # The rows are kept, since this runs inside the signal of the one that was ticked.
        self.list.blockSignals(True)
        while self.list.count() > len(items):
            self.list.takeItem(self.list.count() - 1)
        for row, item in enumerate(items):
            line = self.list.item(row) or QListWidgetItem(self.list)
            line.setText(str(_line(item)))
            line.setCheckState(_Check.Checked if item.record.counted else _Check.Unchecked)
        self.list.blockSignals(False)
        shown = self.box.currentText()
        self.box.clear()
        self.box.addItems([variant.name for variant in self._variants])
        matching = [variant.name for variant in self._variants if variant.off == off]
        current = shown if shown in matching else next(reversed(matching), None)
        self.box.setCurrentIndex(-1 if current is None else self.box.findText(current))
        self.box.setEnabled(bool(self._variants))
        self._keep_button.setEnabled(bool(items))
        self._delete_button.setEnabled(current is not None)

    def _switch(self) -> None:
        states = (self.list.item(row).checkState() for row in range(self.list.count()))
        off = {p for p, state in zip(self._places, states, strict=True) if state != _Check.Checked}
        edited = with_switched_off(self._session.project, self._study, off)
        self._session.edit(edited, tr("Counted"))

    def _apply(self, index: int) -> None:
        edited = with_switched_off(self._session.project, self._study, self._variants[index].off)
        self._session.edit(edited, tr("Variant"))

    def _keep(self) -> None:
        name = ask_name(self, tr("The variant's name:"))
        if name is None:
            return
        taken = name_key(name) in (name_key(variant.name) for variant in self._variants)
        question = tr("There is a variant “{name}” already. Replace it?", name=name)
        if taken and ask(self, question, [tr("Replace it"), tr("Cancel")]):
            return
        kept = keep_variant(self._session.project, self._study, name)
        result = station_result(kept, self._study)
        if result.variants[-1].off == switched_off(result.study):
            self._session.edit(kept, tr("Variant"))
        else:
            tell(self, tr("A variant goes by names. Give each operation and break its own first."))

    def _delete(self) -> None:
        edited = delete_variant(self._session.project, self._study, self.box.currentText())
        self._session.edit(edited, tr("Delete variant"))


def _line(item: Item) -> Label:
    """ "Hump: Sorting, 35 / 39 min": the normative time, and the actual where it differs."""
    times = dict.fromkeys((item.record.normative_min, item.record.actual_min))
    minutes = " / ".join(format_number(time) for time in times if time is not None)
    name = joined(filter(None, (item.record.facility, item_label(item))), ": ")
    return joined((name, joined((minutes, MIN), " "))) if minutes else name
