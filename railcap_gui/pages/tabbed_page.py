"""A page of tabs, each with its own inputs beside its own answer."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QWidget

from railcap_engine.i18n import Label, tr
from railcap_engine.model.project import Project
from railcap_engine.reports.document import Block, Paragraph, Sheet
from railcap_gui.pages.page import Page, kept_wide, tabs, with_notes
from railcap_gui.results.view import ResultView
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import split

_NOT_BEGUN = Paragraph(tr("This study joins the report once any of its own inputs is entered."))


class StudyPage(Page):
    """Only the tab on show does any work."""

    def __init__(self, session: Session, sheet: Sheet) -> None:
        super().__init__(session)
        self._sheet = sheet
        self._parts: list[tuple[ResultView, Callable[[Project], Sequence[Block]], Sheet]] = []
        self.tabs = tabs()
        self.tabs.currentChanged.connect(self._catch_up)
        self.set_content(self.tabs)

    @property
    def results(self) -> ResultView:
        return self._parts[self.tabs.currentIndex()][0]

    def add_tab(
        self,
        title: Label,
        inputs: QWidget,
        blocks: Callable[[Project], Sequence[Block]],
        share: int = 34,
        sheet: Sheet | None = None,
    ) -> ResultView:
        """The inputs take `share` percent of the room. `sheet` narrows the errors shown."""
        results = ResultView(self.session)
        self._parts.append((results, blocks, sheet or self._sheet))
        self.tabs.addTab(split((kept_wide(inputs), share), (results, 100 - share)), str(title))
        return results

    def refresh(self) -> None:
        project = self.session.project
        results, blocks_of, sheet = self._parts[self.tabs.currentIndex()]
        blocks = with_notes(project, sheet, blocks_of(project))
        results.show_blocks(blocks if self._sheet.applies(project) else [*blocks, _NOT_BEGUN])
