"""Shows how the selected number came about, down to the inputs."""

from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QTextBrowser

from railcap_engine.i18n import tr
from railcap_engine.working import Figure
from railcap_gui.results.working_html import equation_html, escaped, provenance
from railcap_gui.shell.session import Session
from railcap_gui.widgets.theme import Theme

_MOST_STEPS = 16
_MOST_LISTED = 80


class WorkingPanel(QTextBrowser):
    """A step's name is a link: to its own working, or for an input to its cell."""

    def __init__(self, session: Session) -> None:
        super().__init__(openLinks=False)
        self._session = session
        self._steps: list[Figure] = []
        self._trail: list[Figure] = []
        self.setAccessibleName(str(tr("Working")))
        self.anchorClicked.connect(self._follow)
        session.working_requested.connect(self.show_figure)
        self.show_figure(None)

    def show_figure(self, figure: Figure | None) -> None:
        self._trail = [figure] if figure else []
        self._render()

    def _render(self) -> None:
        muted = Theme.of(self.palette()).muted.name()
        if not self._trail:
            hint = tr("Select a result to see its formula, the numbers put in and the source.")
            self.setHtml(f'<span style="color:{muted}">{escaped(hint)}</span>')
            return
        self._steps = steps = self._trail[-1:]
        for step in steps:  # grows as it goes: the nearest inputs come first
            steps += [f for f in dict.fromkeys(step.inputs.values()) if f not in steps]
            if len(steps) >= _MOST_STEPS:
                break
        lines = []
        for index, step in enumerate(steps[:_MOST_LISTED]):
            name = escaped(step.name)
            if step.place or (index and step.inputs):
                name = f'<a href="{index}">{name}</a>'
            text = f"{name}: {equation_html(step)}"
            source = f'<span style="color:{muted}">{escaped(provenance(step))}</span>'
            lines.append(f"{text if index else f'<b>{text}</b>'} &nbsp;{source}")
        if len(steps) > _MOST_LISTED:
            lines.append(escaped(tr("… and {count} more.", count=len(steps) - _MOST_LISTED)))
        if len(self._trail) > 1:
            lines.insert(0, f'<a href="back">← {escaped(self._trail[-2].name)}</a>')
        self.setHtml("".join(f'<p style="margin:0 0 2px 0">{line}</p>' for line in lines))

    def _follow(self, link: QUrl) -> None:
        if link.toString() == "back":
            self._trail.pop()
        elif (step := self._steps[int(link.toString())]).inputs:
            self._trail.append(step)
        else:
            self._session.place_requested.emit(step.place)
            return
        self._render()
