"""The help window: the contents, a search, and a page of the manual."""

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from railcap_engine.i18n import tr
from railcap_gui.shell.help.manual import contents, guide_page, linked, text_of, title_of
from railcap_gui.shell.help.manual_page import ManualPage
from railcap_gui.widgets.common import APP_NAME, button, column_of, label, row_of, scaled, split

_PAGE = Qt.ItemDataRole.UserRole


class HelpViewer(QWidget):
    """A window of its own, so that it can stand beside the work."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(f"{tr('Help')} — {APP_NAME}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._history: list[tuple[str, int]] = []
        self.search = QLineEdit(placeholderText=str(tr("Search the help")), clearButtonEnabled=True)
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setSpacing(2)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.text = ManualPage()
        self.back = button(tr("Go back"), self._go_back)
        self.notice = label()
        self.notice.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        left = column_of(row_of(self.back), self.search, self.contents, stretch=self.contents)
        right = column_of(self.text, self.notice, stretch=self.text)
        QVBoxLayout(self).addWidget(split((left, 26), (right, 74)))
        self.resize(QSize(1000, 660).boundedTo(parent.screen().availableSize()))
        self._list_contents()
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._show_first_found)
        self.contents.currentItemChanged.connect(self._show_item)
        self.text.anchorClicked.connect(self._follow)
        QShortcut(QKeySequence("Esc"), self, self.close)
        QShortcut(QKeySequence("Alt+Left"), self, self._go_back)
        QShortcut(QKeySequence("Ctrl+F"), self, lambda: self.search.setFocus())

    def _list_contents(self) -> None:
        self._items: dict[str, QListWidgetItem] = {}
        for part in contents():
            heading = QListWidgetItem(str(part.title), self.contents)
            heading.setFont(scaled(self.font(), bold=True))
            heading.setFlags(Qt.ItemFlag.NoItemFlags)
            heading.setForeground(self.palette().text())
            for page in part.pages:
                self._items[page] = QListWidgetItem(title_of(page), self.contents)
                self._items[page].setData(_PAGE, page)

    def show_guide(self, key: str) -> None:
        """Show the guide to a page or a task; failing that, the first page."""
        self.search.clear()
        page = guide_page(key)
        self._go(page if page in self._items else next(iter(self._items)))
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.show()
        self.raise_()
        self.activateWindow()
        self.text.setFocus()

    def _go(self, page: str, anchor: str = "") -> None:
        if self.text.page and (page != self.text.page or anchor):
            self._history.append((self.text.page, self.text.verticalScrollBar().value()))
        self._show(page, anchor)

    def _show(self, page: str, anchor: str = "") -> None:
        self.text.show_page(page, anchor)
        if not anchor:
            self.text.mark(self.search.text().strip())
        self.notice.hide()
        self.back.setEnabled(bool(self._history))
        self.contents.setCurrentRow(
            self.contents.row(self._items[page]) if page in self._items else -1
        )

    def _go_back(self) -> None:
        if self._history:
            page, position = self._history.pop()
            self._show(page)
            self.text.verticalScrollBar().setValue(position)

    def _show_item(self, item: QListWidgetItem | None) -> None:
        if item and item.data(_PAGE) not in (None, self.text.page):
            self._go(item.data(_PAGE))

    def _follow(self, link: QUrl) -> None:
        target = linked(self.text.page, link.toString())
        if target and target[0].endswith(".md"):
            self._go(*target)
        else:
            self._say(str(tr("This link leads outside the help: {link}", link=link.toString())))

    def _filter(self, words: str) -> None:
        words = words.strip()
        for page, item in self._items.items():
            item.setHidden(words.casefold() not in text_of(page).casefold())
        self.text.mark(words)
        found = any(not item.isHidden() for item in self._items.values())
        self._say("" if found else str(tr("No page has these words.")))

    def _show_first_found(self) -> None:
        if page := next((page for page, item in self._items.items() if not item.isHidden()), None):
            self._go(page)

    def _say(self, notice: str) -> None:
        self.notice.setText(notice)
        self.notice.setVisible(bool(notice))


def show_help(parent: QWidget, key: str) -> HelpViewer:
    """Open the user's guide at a page or a task. Over a modal dialog, pass that as the parent."""
    direct = Qt.FindChildOption.FindDirectChildrenOnly
    shown = (v for v in parent.findChildren(HelpViewer, options=direct) if v.isVisible())
    viewer = next(shown, None) or HelpViewer(parent)
    viewer.show_guide(key)
    return viewer
