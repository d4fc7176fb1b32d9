"""Two lists that make a train: its locomotive, and a ready mix of wagons."""

from collections.abc import Sequence

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from railcap_engine.i18n import Label, tr
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.rolling_stock import ReadyMix
from railcap_engine.traction.train.bundled_locomotives import (
    bundled_locomotives,
    name_key,
    shown_name,
)
from railcap_engine.traction.train.copying import with_mix_rows
from railcap_engine.traction.train.locomotives import find_locomotive
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import ask, button, label

_NOT_CHOSEN = tr("choose…")
_LOCOMOTIVE, _WAGONS = tr("Train locomotive"), tr("Wagon mix")


class TrainPicker(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.locomotive_box, self.mix_box = QComboBox(), QComboBox()
        self.copy_button = button(tr("Copy the mix to the table"), self._copy_mix)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 6, 8, 2)
        for title, box in ((_LOCOMOTIVE, self.locomotive_box), (_WAGONS, self.mix_box)):
            caption = label(title, bold=True)
            caption.setWordWrap(False)
            box.setAccessibleName(str(title))
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            box.setMaxVisibleItems(20)
            layout.addWidget(caption)
            layout.addWidget(box)
            layout.addSpacing(12)
        layout.addWidget(self.copy_button)
        layout.addStretch()
        self.locomotive_box.activated.connect(self._choose_locomotive)
        self.mix_box.activated.connect(self._choose_mix)

    def refresh(self) -> None:
        stock = self._session.project.rolling_stock
        names: dict[str, str] = {}
        for locomotive in (*stock.locomotives, *bundled_locomotives()):
            names.setdefault(name_key(locomotive.name), locomotive.name)
        found = find_locomotive(stock, stock.locomotive)
        options = [(shown_name(name), name) for name in names.values() if name]
        _fill(self.locomotive_box, options, found[1].name if found else "", _NOT_CHOSEN)
        is_typed = self._has_typed_mix()
        chosen = stock.ready_mix.value if stock.ready_mix and not is_typed else ""
        blank = tr("from the table") if is_typed else _NOT_CHOSEN
        _fill(self.mix_box, [(mix.label, mix.value) for mix in ReadyMix], chosen, blank)
        self.copy_button.setEnabled(bool(chosen))

    def _has_typed_mix(self) -> bool:
        return not all(row.is_blank for row in self._session.project.rolling_stock.wagons)

    def _choose_locomotive(self) -> None:
        if name := self.locomotive_box.currentData():
            self._session.edit(with_settings(self._session.project, locomotive=name), _LOCOMOTIVE)

    def _choose_mix(self) -> None:
        choice, project = self.mix_box.currentData(), self._session.project
        question = tr("Replace the typed wagon mix with the ready one? Undo brings it back.")
        if not choice or (
            self._has_typed_mix() and ask(self, question, [tr("Replace"), tr("Cancel")])
        ):
            self.refresh()
            return
        if project.rolling_stock.wagons:
            project = with_rows(project, "wagons", [])
        self._session.edit(with_settings(project, ready_mix=choice), _WAGONS)

    def _copy_mix(self) -> None:
        project = self._session.project
        if choice := project.rolling_stock.ready_mix:
            self._session.edit(with_mix_rows(project, choice), _WAGONS)


def _fill(box: QComboBox, options: Sequence[tuple[Label, str]], chosen: str, blank: Label) -> None:
    box.clear()
    for text, value in options if chosen else [(blank, ""), *options]:
        box.addItem(str(text), value)
    box.setCurrentIndex(max(box.findData(chosen), 0))
