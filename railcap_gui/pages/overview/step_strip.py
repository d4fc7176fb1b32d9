"""The next few steps as a row of links."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from railcap_engine.i18n import joined, tr
from railcap_engine.model.problems import Place
from railcap_gui.pages.overview.action_list import LinkButton
from railcap_gui.pages.overview.next_steps import NextStep
from railcap_gui.widgets.common import label, tooltip, unmarked

MOST_STEPS = 3
_NARROWEST_LINK = 60


class StepStrip(QWidget):
    def __init__(self, go_to: Callable[[Place | str], None]) -> None:
        super().__init__()
        self._go_to = go_to
        self.steps: Sequence[NextStep] = ()
        self.links = [LinkButton() for _ in range(MOST_STEPS)]
        title = label(tr("What next:"), bold=True)
        title.setWordWrap(False)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(title)
        for link in self.links:
            # Beside the drawer they shorten, so that the page needs no sideways scrolling.
            link.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
            link.setMinimumWidth(_NARROWEST_LINK)
            layout.addWidget(link)
        layout.addStretch()

    def show_steps(self, steps: Sequence[NextStep]) -> None:
        self.steps = steps
        for link, step in zip(self.links, steps, strict=False):
            link.setText(unmarked(joined((step.what, "→"), " ")))
            link.setToolTip(tooltip(step.gives))
            link.setAccessibleDescription(str(step.gives))
            link.run = partial(self._go_to, step.target)
        for number, link in enumerate(self.links):
            link.setVisible(number < len(steps))
