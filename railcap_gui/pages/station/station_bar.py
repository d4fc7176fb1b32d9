"""Chooses the station on show, and adds, renames and deletes stations."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QWidget

from railcap_engine.i18n import Label, tr
from railcap_engine.station.edits import delete_study, rename_study
from railcap_engine.station.study import study_names, study_title
from railcap_gui.pages.station.name_dialog import ask_name
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import ask, button

_NARROWEST_LIST = 90


class StudyBar(QWidget):
    chosen = Signal()
    """`study` is another."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.study = ""
        self._is_new = False
        """A study exists only through its rows, so until it has one it is kept here."""
        self._names: list[str] = []
        self.box = QComboBox(minimumContentsLength=16)
        self.box.setMinimumWidth(_NARROWEST_LIST)
        self.box.setAccessibleName(str(tr("Station")))
        self.box.activated.connect(lambda index: self.choose(self._names[index]))
        self._delete_button = button(tr("Delete station"), self._delete)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(QLabel(str(tr("Station"))))
        layout.addWidget(self.box)
        layout.addWidget(button(tr("New station…"), self._add))
        layout.addWidget(button(tr("Rename station…"), self._rename))
        layout.addWidget(self._delete_button)
        session.replaced.connect(self._start_over)

    def refresh(self) -> None:
        names = study_names(self._session.project.station_studies)
        arrived = [name for name in names if name not in self._names]
        if len(arrived) == 1 and self._names:  # imported, or brought back by Undo
            self.study = arrived[0]
        self._is_new &= self.study not in names
        if self.study not in names and not self._is_new:
            self.study = names[0] if names else ""
        self._names = names if self.study in names else [*names, self.study]
        self.box.clear()
        self.box.addItems([str(self._title(name)) for name in self._names])
        self.box.setCurrentIndex(self._names.index(self.study))
        self._delete_button.setEnabled(self._is_new or bool(names))

    def _title(self, study: str) -> Label:
        """A project with no line and one station is named after that station."""
        project = self._session.project
        alone = self._names == [""] and not project.line.sections
        return study_title(project.description.name if alone else study)

    def choose(self, study: str) -> None:
        """Show a study, which may have no rows yet."""
        self.study, self._is_new = study, True
        self.chosen.emit()

    def _start_over(self) -> None:
        self.study, self._is_new = "", False
        self.chosen.emit()

    def _add(self) -> None:
        if name := ask_name(self, tr("The station's name:")):
            self.choose(name)

    def _rename(self) -> None:
        name = ask_name(self, tr("The station's name:"), self.study)
        if name is None or name == self.study:
            return
        question = tr("There is a station “{name}” already. Add these rows to it?", name=name)
        if name in self._names and ask(self, question, [tr("Add the rows"), tr("Cancel")]):
            return
        renamed = rename_study(self._session.project, self.study, name)
        self._session.edit(renamed, tr("Station study"))
        self.choose(name)

    def _delete(self) -> None:
        question = tr(
            "Delete “{name}” with its facilities, tracks and logs?", name=self._title(self.study)
        )
        if not ask(self, question, [tr("Delete station"), tr("Cancel")]):
            self._is_new = False
            self._session.edit(
                delete_study(self._session.project, self.study), tr("Delete station")
            )
            self.chosen.emit()
