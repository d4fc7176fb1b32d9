"""Adding a train, and choosing how the graph is printed."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTime
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QFormLayout,
    QLabel,
    QLineEdit,
    QSpinBox,
    QTimeEdit,
    QVBoxLayout,
    QWidget,
)

from railcap_engine.graph.editing import free_numbers
from railcap_engine.graph.laying import lay_train
from railcap_engine.graph.layout import Layout
from railcap_engine.graph.study import graph_study
from railcap_engine.graph.trains import BACKWARD, FORWARD, Train
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import MIN
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project
from railcap_engine.model.traffic import Category
from railcap_engine.reports.graph.tables import clock
from railcap_gui.pages.graph.drawing.paper import GraphSheets
from railcap_gui.pages.graph.drawing.paper_options import DRAWINGS, HOURS, PAPERS, PaperOptions
from railcap_gui.printing.printer import send_to_printer
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import (
    button,
    choose_file_to_save,
    label,
    preferences,
    row_of,
    write_with_retry,
)

# Only what the dialog suggests; the usual series of the 1520 mm railways.
_FIRST_NUMBERS = {
    Category.HIGH_SPEED: 751,
    Category.PASSENGER: 1,
    Category.SUBURBAN: 6001,
    Category.FAST_FREIGHT: 1001,
    Category.PICK_UP: 3401,
}
_PREVIEW_WIDTH = 640


def _choice(options: Iterable[Label], current: int = 0) -> QComboBox:
    box = QComboBox()
    box.addItems([str(option) for option in options])
    box.setCurrentIndex(current)
    return box


class TrainDialog(QDialog):
    """Lays a train from its departure and its category's running times."""

    def __init__(self, parent: QWidget, project: Project, layout: Layout) -> None:
        super().__init__(parent)
        self.setWindowTitle(str(tr("Add a train")))
        self._study, self._layout = graph_study(project), layout
        self._first_freight = project.graph.first_freight_number
        self.train: Train | None = None
        names, categories = [s.name for s in layout.stations], list(Category)
        self.category = _choice((c.label for c in categories), categories.index(Category.PASSENGER))
        self.origin, self.destination = _choice(names), _choice(names, len(names) - 1)
        self.departure = QTimeEdit(QTime(8, 0))
        self.departure.setDisplayFormat("HH:mm")
        self.stop = QSpinBox(maximum=240)
        self.number = QLineEdit()
        self.outcome = label()
        self.outcome.setMinimumSize(380, 4 * self.fontMetrics().height())
        self._add = button(tr("Add the train"), self.accept)
        self._add.setDefault(True)
        form = QFormLayout(self)
        for text, field in (
            (tr("Category"), self.category),
            (tr("From"), self.origin),
            (tr("To"), self.destination),
            (tr("Departure"), self.departure),
            (joined((tr("Stop at each station"), MIN)), self.stop),
            (tr("Train"), self.number),
        ):
            form.addRow(str(text), field)
        form.addRow(self.outcome)
        form.addRow(row_of(self._add, button(tr("Cancel"), self.reject)))
        for box in (self.category, self.origin, self.destination):
            box.currentIndexChanged.connect(self._lay)
        for signal in (self.departure.timeChanged, self.stop.valueChanged, self.number.textChanged):
            signal.connect(self._lay)
        self._lay()

    def _lay(self) -> None:
        layout, study, category = (
            self._layout,
            self._study,
            list(Category)[self.category.currentIndex()],
        )
        origin, destination = self.origin.currentIndex(), self.destination.currentIndex()
        direction = layout.direction(FORWARD if origin < destination else BACKWARD)
        first = _FIRST_NUMBERS.get(category, self._first_freight)
        self.number.setPlaceholderText(next(free_numbers(first, direction, study.timetable.rows)))
        number = self.number.text().strip() or self.number.placeholderText()
        self.train = None
        if origin == destination:
            outcome = tr("Choose two different stations.")
        elif number in study.timetable.rows:
            outcome = tr("There is a train {number} already. Type another number.", number=number)
        else:
            departure = self.departure.time().msecsSinceStartOfDay() // 60_000
            self.train = lay_train(
                layout,
                study.times,
                number,
                category,
                origin,
                destination,
                departure,
                self.stop.value(),
            )
            arrival = clock(self.train.calls[-1].arrival)
            outcome = tr("It arrives at {time}, and will be pinned.", time=arrival)
            if not study.times.covers(category, origin, destination):
                caution = tr(
                    "This category has no running times here, so the freight trains' are used. "
                    "Enter its own under “Running times”."
                )
                outcome = joined((outcome, caution), " ")
        self.outcome.setText(str(outcome))
        self._add.setEnabled(self.train is not None)


class PrintDialog(QDialog):
    """Shows the first sheet as it will be printed."""

    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle(str(tr("Print the train graph")))
        self._session = session
        self._sheets: GraphSheets | None = None
        paper = str(preferences().value("graph_paper", PaperOptions().paper))
        self.paper = _choice(PAPERS, PAPERS.index(paper) if paper in PAPERS else 0)
        spans = (tr("{hours} h on a sheet", hours=hours) for hours in HOURS)
        self.hours = _choice([*spans, tr("full size: 4 mm to 10 min")])
        self.paper.setAccessibleName(str(tr("Paper")))
        self.count, self.preview = label(), QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self.count.setMinimumWidth(300)
        self.preview.setFixedSize(_PREVIEW_WIDTH, round(_PREVIEW_WIDTH / 2**0.5))
        self._outputs = row_of(
            button(tr("Print…"), self._print),
            *(button(f"{kind[1:].upper()}…", partial(self._save, kind)) for kind in DRAWINGS),
        )
        layout = QVBoxLayout(self)
        layout.addWidget(row_of(label(tr("Paper")), self.paper, self.hours, self.count))
        layout.addWidget(self.preview, alignment=Qt.AlignmentFlag.AlignCenter)
        layout.addWidget(row_of(self._outputs, button(tr("Close"), self.reject)))
        for box in (self.paper, self.hours):
            box.currentIndexChanged.connect(self._lay_out)
        self._lay_out()

    def _lay_out(self) -> None:
        options = PaperOptions(self.paper.currentText(), (*HOURS, None)[self.hours.currentIndex()])
        preferences().setValue("graph_paper", options.paper)
        try:
            self._sheets = GraphSheets(self._session.project, options, self._session.scenario)
        except InputError as refusal:
            self._sheets = None
            self.preview.clear()
            self.count.setText(str(refusal))
        else:
            image = self._sheets.image(0, 3 * _PREVIEW_WIDTH)
            width = round(_PREVIEW_WIDTH * self.devicePixelRatioF())
            image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
            image.setDevicePixelRatio(self.devicePixelRatioF())
            self.preview.setPixmap(QPixmap.fromImage(image))
            self.count.setText(str(tr("Sheets of paper: {count}", count=len(self._sheets.frames))))
        self._outputs.setEnabled(self._sheets is not None)

    def _print(self) -> None:
        if self._sheets and send_to_printer(self, self._session, self._sheets.pages()):
            self.accept()

    def _save(self, kind: str) -> None:
        sheets, written = self._sheets, list[Path]()
        if not sheets or not (
            path := choose_file_to_save(self, kind[1:].upper(), str(sheets.title), kind)
        ):
            return
        if write_with_retry(self, lambda: written.extend(sheets.write(path))):
            self._session.status.emit(str(tr("Saved: {file}", file=joined(map(str, written)))))
            self.accept()
