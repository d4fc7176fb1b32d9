"""One train made late, drawn over the planned graph with those that it holds up."""

from PySide6.QtWidgets import QComboBox, QLabel, QSpinBox, QVBoxLayout, QWidget

from railcap_engine.graph.delays.inputs import LONGEST_DELAY_MIN, PlannedGraph
from railcap_engine.graph.delays.late_trains import KnockOn, knock_on_delays
from railcap_engine.i18n import format_clock, joined, tr
from railcap_engine.model.delays import Dispatching
from railcap_engine.model.edits import with_settings
from railcap_engine.model.fields.units import MIN
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project
from railcap_engine.reports.delays.late_trains import late_blocks
from railcap_engine.reports.delays.sheet import SHEET, refusal_blocks
from railcap_engine.reports.document import Block
from railcap_gui.pages.delays.view import DelayView
from railcap_gui.pages.live_result import LiveResult
from railcap_gui.pages.page import with_notes
from railcap_gui.results.view import ResultView
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import column_of, label, row_of, split

_FIRST_DELAY_MIN = 15
_LEGEND = tr(
    "Pale: the timetable. Bold orange: the late train. Dashed blue: the trains that it holds up "
    "within 24 hours. The wheel zooms."
)


class LateTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._late: dict[str, float] = {}
        self.result: KnockOn | None = None
        self.train, self.dispatching = QComboBox(), QComboBox()
        self.train.setAccessibleName(str(tr("Train")))
        self.minutes = QSpinBox(maximum=LONGEST_DELAY_MIN, value=_FIRST_DELAY_MIN)
        self.minutes.setKeyboardTracking(False)
        self.minutes.setAccessibleName(str(tr("Delay on entry")))
        self.view, self.results = DelayView(), ResultView(session)
        title = tr("Running the day with the late train…")
        self.live = LiveResult(session, title, self._work, self._show_result, self._show_notice)
        self.dispatching.setAccessibleName(str(tr("Dispatching")))
        for choice in Dispatching:
            self.dispatching.addItem(str(choice.label))
        bar = row_of(
            QLabel(str(tr("Train"))),
            self.train,
            QLabel(str(joined((tr("Delay"), MIN)))),
            self.minutes,
            QLabel(str(tr("Dispatching"))),
            self.dispatching,
        )
        drawn = column_of(self.view, label(_LEGEND, scale=0.9), stretch=self.view)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 0, 0)
        layout.addWidget(bar)
        layout.addWidget(self.live)
        layout.addWidget(split((drawn, 55), (self.results, 45), vertical=True), 1)
        self.train.activated.connect(self._calculate)
        self.minutes.valueChanged.connect(self._calculate)
        self.dispatching.activated.connect(self._choose_dispatching)
        self.results.key_selected.connect(self._mark_train)

    def show_graph(self, graph: PlannedGraph) -> None:
        project, number = self._session.project, self.train.currentData()
        self.view.show_graph(project.graph, graph.layout, graph.trains, graph.windows)
        self.train.clear()
        for train in sorted(graph.trains, key=lambda train: train.departure):
            text = joined((train.number, train.category.label, format_clock(train.departure)))
            self.train.addItem(str(text), train.number)
        self.train.setCurrentIndex(max(self.train.findData(number), 0))
        self.dispatching.setCurrentIndex(list(Dispatching).index(project.delays.dispatching))
        self._calculate()

    def _choose_dispatching(self, index: int) -> None:
        edited = with_settings(self._session.project, dispatching=list(Dispatching)[index])
        self._session.edit(edited, tr("Dispatching"))

    def _calculate(self) -> None:
        late: dict[str, float] = {self.train.currentData(): self.minutes.value()}
        if late != self._late:
            self._late = late
            self.live.forget()
        self.live.refresh()

    def _work(self, project: Project) -> KnockOn | InputError:
        try:
            return knock_on_delays(project, self._late)
        except InputError as refusal:
            return refusal

    def _show_result(self, result: KnockOn | InputError) -> None:
        if isinstance(result, InputError):
            self._show_notice(refusal_blocks(result))
            return
        self.result = result
        self.results.select(None)
        self.results.show_blocks(with_notes(self._session.project, SHEET, late_blocks(result)))
        self.view.show_late(result.trains)

    def _show_notice(self, blocks: list[Block]) -> None:
        self.result = None
        self.results.show_blocks(blocks)
        self.view.show_late(())

    def _mark_train(self, key: str) -> None:
        if self.result and key.isdigit() and (drawing := self.view.drawing):
            train = self.result.trains[int(key)]
            self.view.show_late(self.result.trains, train)
            depth = drawing.layout.depths[train.planned.calls[0].station]
            self.view.bring_into_view(drawing.minute(train.visits[0].departure), depth)
