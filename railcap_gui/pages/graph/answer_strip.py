"""The graph's answer in one low strip, since the graph wants the height."""

from dataclasses import replace

from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from railcap_engine.model.project import Project
from railcap_engine.reports.catalogue import sheet_caveats
from railcap_engine.reports.document import Answer
from railcap_engine.reports.graph.sheet import SHEET
from railcap_engine.reports.notes import caveat_notes
from railcap_gui.results.answer import AnswerView
from railcap_gui.shell.answer_working import AnswerWorking
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import column_of, label, tooltip

_MOST_FIGURES = 4


class AnswerStrip(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.sentence, self.caveat = label(scale=1.15, bold=True), label(scale=0.9)
        self.figures = AnswerView()
        self.figures.sentence.hide()
        self._working = AnswerWorking(session, self.figures)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(4, 0, 0, 0)
        layout.addWidget(column_of(self.sentence, self.caveat), 1)
        layout.addWidget(self.figures)

    def show_answer(self, project: Project, answer: Answer) -> None:
        """The timetable's own caveat is spelled out; the line's are in its tooltip."""
        self.sentence.setText(str(answer.sentence))
        own, every = (
            " ".join(str(note.text) for note in notes)
            for notes in (
                caveat_notes(project, ("timetable", "category_times")),
                sheet_caveats(project, SHEET),
            )
        )
        self.caveat.setText(own or every)
        self.caveat.setToolTip(tooltip(every))
        self.caveat.setVisible(bool(every))
        self.figures.show_block(replace(answer, figures=answer.figures[:_MOST_FIGURES]))
        self._working.refresh()
