"""The screen of a new project: its stations, the kind of line and the traffic."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPalette, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSpinBox, QVBoxLayout, QWidget

from railcap_engine.i18n import Label, tr
from railcap_engine.model.traffic import Category
from railcap_engine.study.starting_points import usual_displacement
from railcap_gui.grids import clipboard
from railcap_gui.grids.grid import SettingsGrid, TableGrid
from railcap_gui.shell.documents import finish_editing
from railcap_gui.shell.session import BaseSession, Session
from railcap_gui.shell.starting import first_answers
from railcap_gui.widgets.common import button, label, row_of, scaled

_COLUMNS = ("from_station", "to_station", "length_km", "even_min", "odd_min")
_STARTING_SPEED_KMH = 50
_SLOWEST_KMH, _FASTEST_KMH = 25, 160  # at the slowest, the longest section still takes under a day
_MOST_PAIRS = 200


class _Unchecked(BaseSession):
    """An empty cell is no fault on this screen. An entry that was refused is still marked."""

    def _take_problems(self) -> None:
        pass


class _ShortSettings(SettingsGrid):
    def fit(self) -> None:
        super().fit()
        self.setFixedHeight(self.verticalHeader().length() + 2 * self.frameWidth())


class _SectionsGrid(TableGrid):
    text_width = 150

    def paste(self) -> None:
        """A list of stations, with or without figures, becomes the sections between them."""
        at = self.currentIndex()
        rows = first_answers.sections_of_station_list(clipboard.pasted_rows())
        if rows is None or at.column() > 0 or max(map(len, rows)) > len(_COLUMNS):
            super().paste()
            return
        top = max(at.row(), 0)
        self.table_model.enter(
            {(top + r, c): text for r, row in enumerate(rows) for c, text in enumerate(row)}
        )


class NewProjectScreen(QWidget):
    """It edits the open project, so Undo and Save work here, and skipping loses nothing."""

    def __init__(self, session: Session) -> None:
        super().__init__(autoFillBackground=True)
        self._session = session
        view = _Unchecked(session)
        view.setParent(self)
        self.sections = _SectionsGrid(view, "sections", _COLUMNS)
        self.kind = _ShortSettings(view, ("main_tracks", "block", "traction"))
        self.load = _ShortSettings(view, ("mass_even_t", "mass_odd_t", "demand_mt"))
        self.speed = QSpinBox(minimum=_SLOWEST_KMH, maximum=_FASTEST_KMH, value=_STARTING_SPEED_KMH)
        self._estimate = _asked(tr("Estimate the missing running times at, km/h"), self.speed)
        self.pairs = QSpinBox(maximum=_MOST_PAIRS)
        self.pairs.setKeyboardTracking(False)
        self.pairs.valueChanged.connect(self._enter_pairs)
        self._displacement = label(scale=0.92)
        self.finish_button = button(tr("Show the verdict"), self._finish)
        self.finish_button.setFont(scaled(self.font(), 1.1, bold=True))
        self.finish_button.setToolTip("Ctrl+Enter")
        self.skip_button = button(tr("Skip these questions"), self._skip)
        for keys in ("Ctrl+Return", "Ctrl+Enter"):
            QShortcut(keys, self, self._finish)
        self._lay_out()
        session.changed.connect(self._refresh)
        self._refresh()

    def _lay_out(self) -> None:
        self.setBackgroundRole(QPalette.ColorRole.Base)
        advice = tr(
            "One row a section, in order along the line. Type them, or paste a table or a list "
            "of stations from Excel. The lengths are enough if the running times are not known."
        )
        left = QVBoxLayout()
        left.addWidget(_heading(1, tr("Stations and sections")))
        left.addWidget(label(advice))
        left.addWidget(self.sections, 1)
        left.addWidget(self._estimate)
        right = QVBoxLayout()
        right.addWidget(_heading(2, tr("Kind of line")))
        right.addWidget(self.kind)
        right.addSpacing(18)
        right.addWidget(_heading(3, tr("Traffic")))
        right.addWidget(_asked(tr("Passenger trains, pairs a day"), self.pairs))
        right.addWidget(self._displacement)
        right.addWidget(self.load)
        right.addWidget(label(tr("One mass is enough: it is taken for both directions."), 0.92))
        right.addStretch(1)
        columns = QHBoxLayout()
        columns.setSpacing(32)
        for column, share in ((left, 60), (right, 40)):
            column.setSpacing(6)
            columns.addLayout(column, share)
        foot = QHBoxLayout()
        foot.addWidget(label(tr("All of this can be changed later, on the pages.")), 1)
        foot.addWidget(self.finish_button)
        foot.addWidget(self.skip_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(40, 14, 40, 14)
        layout.setSpacing(10)
        layout.addWidget(label(tr("New project"), 1.8, bold=True))
        layout.addLayout(columns, 1)
        layout.addLayout(foot)

    def begin(self) -> None:
        self.sections.setCurrentIndex(self.sections.model().index(0, 0))
        self.sections.setFocus()

    def _refresh(self) -> None:
        project = self._session.project
        row = first_answers.passenger_row(project)
        self.pairs.blockSignals(True)
        self.pairs.setValue(0 if row is None else round(project.traffic.flows[row].pairs or 0))
        self.pairs.blockSignals(False)
        usual = usual_displacement(project, Category.PASSENGER)
        note = tr("The usual displacement coefficient is taken: {value}.", value=usual)
        self._displacement.setText(str(note))
        self._estimate.setVisible(any(map(first_answers.lacks_times, project.line.sections)))

    def _enter_pairs(self) -> None:
        edited = first_answers.with_passenger_pairs(self._session.project, self.pairs.value())
        self._session.edit(edited, tr("Trains a day"))

    def _take_typing(self) -> None:
        finish_editing()
        self.pairs.interpretText()
        self.speed.interpretText()
        self._enter_pairs()  # the kind of line may have changed since the pairs were typed

    def _finish(self) -> None:
        self._take_typing()
        session = self._session
        completed = first_answers.completed(session.project, self.speed.value())
        session.edit(completed, tr("New project"))
        session.page_requested.emit("overview")

    def _skip(self) -> None:
        self._take_typing()
        self._session.page_requested.emit("line")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Tab moves between the table's cells, so Escape is the keyboard's way out of it."""
        if event.key() == Qt.Key.Key_Escape and self.sections.hasFocus():
            (self.speed if self.speed.isVisible() else self.kind).setFocus()
        else:
            super().keyPressEvent(event)


def _heading(number: int, title: Label) -> QLabel:
    return label(f"{number}. {title}", 1.25, bold=True)


def _asked(question: Label, box: QSpinBox) -> QWidget:
    box.setAccessibleName(str(question))
    box.setMinimumWidth(80)
    text = label(question)
    text.setWordWrap(False)
    return row_of(text, box)
