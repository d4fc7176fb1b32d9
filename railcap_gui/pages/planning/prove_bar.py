"""The button that proves the scenarios and the plan with train graphs, and its progress."""

from PySide6.QtWidgets import QWidget

from railcap_engine.i18n import tr
from railcap_engine.planning.proof import prove_scenarios
from railcap_gui.shell.documents import finish_editing
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import button, tooltip

PROVE = "prove scenarios"
"""The job's key."""


def prove_button(session: Session) -> QWidget:
    def start() -> None:
        finish_editing()
        base = session.base
        session.jobs.start(
            tr("Building a graph for each scenario and stage…"),
            lambda _: prove_scenarios(base),
            lambda proved: session.edit_base(proved, tr("Prove with graphs")),
            key=PROVE,
            basis=lambda: session.base,
        )

    widget = button(tr("Prove with graphs"), start)
    widget.setToolTip(tooltip(str(tr("build a graph for each scenario and stage of the plan"))))
    return widget
