"""What all pages share."""

from collections.abc import Iterable, Sequence

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QTabWidget, QVBoxLayout, QWidget

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.problems import Place, Problem, errors_among
from railcap_engine.model.project import Project
from railcap_engine.reports.catalogue import sheet_caveats, sheet_errors
from railcap_engine.reports.document import Block, Paragraph, Sheet, Tone
from railcap_engine.reports.notes import caveat_notes, problem_notes
from railcap_gui.grids.grid import Grid, SettingsGrid, TableGrid
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import column_of, label, unmarked

_MOST_PROBLEMS_SHOWN = 3
_NARROWEST_INPUTS = 280


class Page(QWidget):
    """Builds its widgets once, and in `refresh` shows the project. Hidden, it does no work."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        session.changed.connect(self._catch_up)

    def set_content(self, content: QWidget) -> None:
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(content)

    def refresh(self) -> None:
        """Show `self.session.project`."""

    def reveal(self, place: Place) -> QWidget | None:
        """Bring a place's cell to the front; return its widget, or None if it is not here."""
        grid = next((grid for grid in self.findChildren(Grid) if grid.reveal(place)), None)
        child: QWidget | None = grid
        while child is not None and child is not self:
            parent = child.parentWidget()
            if isinstance(parent, QStackedWidget):
                holder = parent.parentWidget()
                (holder if isinstance(holder, QTabWidget) else parent).setCurrentWidget(child)
            child = parent
        return grid

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def _catch_up(self) -> None:
        if self.isVisible():
            self.refresh()


def first_notes(problems: Iterable[Problem]) -> list[Block]:
    """The first few problems, and how many more there are."""
    listed = list(dict.fromkeys(problems))
    notes: list[Block] = [*problem_notes(listed[:_MOST_PROBLEMS_SHOWN])]
    if rest := listed[_MOST_PROBLEMS_SHOWN:]:
        tone = Tone.ERROR if errors_among(rest) else Tone.WARNING
        notes.append(Paragraph(tr("… and {count} more.", count=len(rest)), tone))
    return notes


def with_notes(
    project: Project, sheet: Sheet, blocks: Sequence[Block], keys: Sequence[str] | None = None
) -> list[Block]:
    """The blocks with the sheet's first errors and its caveats right under the answer.

    `keys` narrows them to some of the sheet's inputs.
    """
    notes = first_notes(sheet_errors(project, sheet, keys))
    if caveats := caveat_notes(project, keys) if keys else sheet_caveats(project, sheet):
        notes.append(Paragraph(joined((note.text for note in caveats), " "), Tone.CAVEAT))
    return [*blocks[:1], *notes, *blocks[1:]]


def kept_wide(inputs: QWidget, width: int = _NARROWEST_INPUTS) -> QWidget:
    """Inputs that stay readable when the page narrows, so that the results give way."""
    inputs.setMinimumWidth(width)
    return inputs


def titled(grid: TableGrid | SettingsGrid, title: Label | None = None) -> QWidget:
    return column_of(label(title or grid.title, bold=True), grid, stretch=grid)


def tabs(*parts: TableGrid | SettingsGrid | tuple[Label, QWidget]) -> QTabWidget:
    widget = QTabWidget(documentMode=True)
    for part in parts:
        title, content = part if isinstance(part, tuple) else (part.title, part)
        widget.addTab(content, unmarked(title))
    return widget
