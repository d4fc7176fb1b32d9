"""The button that proves the scenarios and the plan with train graphs."""

from PySide6.QtWidgets import QApplication, QWidget

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project
from railcap_engine.planning.proof import prove_scenarios
from railcap_engine.reports.planning.proof import refusal_text
from railcap_gui.shell.documents import finish_editing
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import button, tell, tooltip

PROVE = "prove scenarios"
"""The job's key."""


def prove_button(session: Session) -> QWidget:
    def start() -> None:
        finish_editing()
        base, refusals = session.base, list[Label]()

        def note(name: str | None, refusal: InputError) -> None:
            refusals.append(refusal_text(base, name, str(refusal)))

        def keep(proved: Project) -> None:
            session.edit_base(proved, tr("Prove with graphs"))
            if refusals:
                tell(QApplication.activeWindow() or widget, joined(refusals, "\n\n"))

        session.jobs.start(
            tr("Building a graph for each scenario and stage…"),
            lambda _: prove_scenarios(base, on_refusal=note),
            keep,
            key=PROVE,
            basis=lambda: session.base,
        )

    widget = button(tr("Prove with graphs"), start)
    widget.setToolTip(tooltip(str(tr("build a graph for each scenario and stage of the plan"))))
    return widget
