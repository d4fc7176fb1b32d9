"""Shows one Markdown page of the manual."""

from collections.abc import Iterator

from PySide6.QtCore import QEvent, QUrl
from PySide6.QtGui import (
    QFontDatabase,
    QImage,
    QTextBlock,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextTable,
    QTextTableFormat,
)
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from railcap_engine.reports.chart import Style
from railcap_gui.shell.help.manual import anchor_of, file_of, linked, text_of
from railcap_gui.widgets.common import scaled
from railcap_gui.widgets.theme import Theme

_MARKDOWN = (
    QTextDocument.MarkdownFeature.MarkdownDialectGitHub
    | QTextDocument.MarkdownFeature.MarkdownNoHTML  # "<name>" is text
)
_WIDEST_IMAGE = 640


class ManualPage(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.page = ""
        self.setFont(scaled(self.font(), 1.1))
        self.document().setDocumentMargin(18)

    def show_page(self, page: str, anchor: str = "") -> None:
        self.page = page
        self.setExtraSelections([])
        document = self.document()
        document.setMarkdown(text_of(page), _MARKDOWN)
        cursor = QTextCursor(document)
        cursor.beginEditBlock()  # lay the page out once, not after each change
        for block in self._blocks():
            self._style_block(block)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                self._style_table(frame)
        cursor.endEditBlock()
        self.moveCursor(QTextCursor.MoveOperation.Start)
        headings = (block for block in self._blocks() if block.blockFormat().headingLevel())
        heading = next((block for block in headings if anchor_of(block.text()) == anchor), None)
        top = document.documentLayout().blockBoundingRect(heading).top() if heading else 0
        self.verticalScrollBar().setValue(int(top))

    def mark(self, words: str) -> None:
        """Highlight the words wherever they stand, and scroll to the first place."""
        marks = []
        found = self.document().find(words)
        while not found.isNull():
            mark = QTextEdit.ExtraSelection()
            mark.cursor = found
            mark.format.setBackground(self.palette().highlight())
            mark.format.setForeground(self.palette().highlightedText())
            marks.append(mark)
            found = self.document().find(words, found)
        self.setExtraSelections(marks)
        if marks:
            first = QTextCursor(marks[0].cursor)
            first.clearSelection()
            self.setTextCursor(first)

    def loadResource(self, kind: int, name: QUrl | str) -> QImage:
        target = linked(self.page, QUrl(name).toString())
        image = QImage(str(file_of(target[0]))) if target else QImage()
        if image.width() > _WIDEST_IMAGE:
            image.setDevicePixelRatio(image.width() / _WIDEST_IMAGE)
        return image

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self.show_page(self.page)

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.document().begin()
        while block.isValid():
            yield block
            block = block.next()

    def _style_block(self, block: QTextBlock) -> None:
        theme, cursor, form = Theme.of(self.palette()), QTextCursor(block), block.blockFormat()
        if form.headingLevel():
            form.setTopMargin(18 if block.position() else 0)
            form.setBottomMargin(6)
        elif form.hasProperty(QTextFormat.Property.BlockCodeLanguage):
            form.setNonBreakableLines(False)
            form.setBackground(theme.tint(theme.text, 0.06))
        elif cursor.currentTable() is None:
            form.setLineHeight(115, QTextBlockFormat.LineHeightTypes.ProportionalHeight.value)
        cursor.setBlockFormat(form)
        for span in block.textFormats():
            change = QTextCharFormat()
            if span.format.isAnchor():
                change.setForeground(theme.colour(Style.FIRST))
                change.setFontUnderline(True)
            if span.format.fontFixedPitch() or span.format.fontFamilies() == [_code_family()]:
                change.setFontPointSize(self.font().pointSizeF() * 0.95)
            cursor.setPosition(block.position() + span.start)
            cursor.setPosition(cursor.position() + span.length, QTextCursor.MoveMode.KeepAnchor)
            cursor.mergeCharFormat(change)

    def _style_table(self, table: QTextTable) -> None:
        theme, form = Theme.of(self.palette()), table.format()
        form.setCellPadding(5)
        form.setBorderBrush(theme.tint(theme.text, 0.25))
        form.setTopMargin(6)
        form.setBottomMargin(10)
        form.setBorderStyle(QTextTableFormat.BorderStyle.BorderStyle_Solid)
        table.setFormat(form)


def _code_family() -> str:
    return QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()
