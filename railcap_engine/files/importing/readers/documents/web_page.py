"""The paragraphs and tables of a web page or a web archive, as a browser shows them.

Nothing that the page links to is fetched.
"""

import email
import email.errors
import re
from collections.abc import Iterator
from typing import Any

from lxml import etree

from railcap_engine.files.importing.readers import unreadable
from railcap_engine.files.importing.readers.documents.layout import (
    Block,
    Table,
    TableCell,
    check_extent,
    sheets_of,
)
from railcap_engine.files.importing.readers.encodings import decode
from railcap_engine.files.importing.readers.worksheet import Run, Worksheet

_UNSEEN = frozenset(("head", "script", "style", "xml", "title", "template", "select"))
_OWN_LINE = frozenset(("p", "div", "br", "li", "dt", "dd", "pre", "center", "hr", "caption"))
_HEADINGS = frozenset(f"h{level}" for level in range(1, 7))
_RAISED, _STRUCK, _HIDDEN = "raised", "struck", "hidden"
_TAG_MARKS = {"sup": _RAISED, "s": _STRUCK, "strike": _STRUCK, "del": _STRUCK}
_STYLE_MARKS = {
    _RAISED: re.compile(r"vertical-align\s*:\s*super", re.I),
    _STRUCK: re.compile(r"text-decoration[^;]*line-through|text-line-through\s*:\s*single", re.I),
    _HIDDEN: re.compile(r"display\s*:\s*none", re.I),
}
_CLASS_SELECTOR = re.compile(r"\w*\.([\w-]+)")
_SPACES = re.compile(r"[ \t\r\n]+")
_SOFT_HYPHEN = "\xad"
_TABLE_START, _END = re.compile(r"<table\b", re.I), re.compile(r"</(table|body|html)\b", re.I)
_CUT_SHORT = (email.errors.CloseBoundaryNotFoundDefect, email.errors.StartBoundaryNotFoundDefect)
_WIDEST_SPAN, _TALLEST_SPAN = 1000, 65_534  # as in browsers

_Marks = frozenset[str]
_UNMARKED: _Marks = frozenset()


def read_web_page(text: str, file: str) -> list[Worksheet]:
    sheets = sheets_of(_blocks_of(text, file), file)
    if re.search("<frameset", text, re.I) and not any(sheet.rows for sheet in sheets):
        raise unreadable.frames_only(file)
    return sheets


def read_web_archive(content: bytes, file: str) -> list[Worksheet]:
    """Excel keeps each sheet of a "single file web page" as a page inside it."""
    blocks: list[Block] = []
    archive = email.message_from_bytes(content)
    if any(isinstance(defect, _CUT_SHORT) for defect in archive.defects):
        raise unreadable.cut_short(file)
    for part in archive.walk():
        page = part.get_payload(decode=True)
        if part.get_content_type() == "text/html" and isinstance(page, bytes):
            text = decode(page, file, part.get_content_charset(""))
            # Its strip of sheet tabs is a page too.
            if "tabstrip" not in part.get("Content-Location", ""):
                blocks += _blocks_of(text, file)
    return sheets_of(blocks, file)


def _blocks_of(text: str, file: str) -> list[Block]:
    starts = [found.end() for found in _TABLE_START.finditer(text)]
    if starts and not _END.search(text, starts[-1]):
        raise unreadable.cut_short(file)
    parser = etree.HTMLParser(
        encoding="utf-8", no_network=True, huge_tree=True, remove_comments=True, remove_pis=True
    )
    # An export may join several pages, and the parser would stop at the end of the first.
    root = etree.fromstring(re.sub(r"(?i)</(body|html)\s*>", "", text).encode(), parser)
    if any(error.level_name == "FATAL" for error in parser.error_log):
        raise ValueError("the parser gave up before the page's end")
    blocks: list[Block] = [[]]
    if root is not None:
        _Reader(file, root).add_content(root, _UNMARKED, blocks)
    return blocks


def _marks_in(style: str) -> _Marks:
    return frozenset(mark for mark, pattern in _STYLE_MARKS.items() if pattern.search(style))


def _span(cell: Any, name: str, most: int) -> int:
    digits = re.match(r"\s*(\d{1,6})", text) if (text := cell.get(name)) else None
    return min(max(int(digits[1]), 1), most) if digits else 1


class _Reader:
    def __init__(self, file: str, root: Any) -> None:
        self._file = file
        self._classes: dict[str, _Marks] = {}
        self._known: dict[tuple[str, str, str], _Marks] = {}
        for rule in "".join(style.text or "" for style in root.iter("style")).split("}"):
            selectors, _, style = rule.rpartition("{")
            if (marks := _marks_in(style)) and "@" not in selectors:
                for selector in selectors.replace("<!--", "").split(","):
                    if named := _CLASS_SELECTOR.fullmatch(selector.strip()):
                        self._classes[named[1]] = self._classes.get(named[1], marks) | marks

    def _marks(self, element: Any) -> _Marks:
        if not element.keys() and element.tag not in _TAG_MARKS:
            return _UNMARKED
        tag, classes, style = key = element.tag, element.get("class", ""), element.get("style", "")
        if key not in self._known:
            own = _marks_in(style) | ({_TAG_MARKS[tag]} if tag in _TAG_MARKS else set())
            self._known[key] = own.union(*(self._classes.get(name, ()) for name in classes.split()))
        return self._known[key]

    def add_content(self, parent: Any, marks: _Marks, blocks: list[Block]) -> None:
        """The last of `blocks` is always the paragraph that text goes on in."""
        _add_text(parent.text, marks, blocks)
        for element in parent:
            tag, own = element.tag, marks | self._marks(element)
            if tag == "table":
                blocks.append([])
                for caption in element.iterchildren("caption"):
                    self.add_content(caption, own - {_HIDDEN}, blocks)
                blocks += [self._table(element, own), []]
            elif tag not in _UNSEEN and (
                _HIDDEN not in own or element.find(".//table") is not None
            ):
                is_own_line = tag in _OWN_LINE or tag in _HEADINGS
                blocks += [[]] if is_own_line else []
                self.add_content(element, own, blocks)
                blocks += [[]] if is_own_line else []
            _add_text(element.tail, marks, blocks)

    def _within(self, parent: Any, marks: _Marks, *tags: str) -> Iterator[tuple[Any, _Marks]]:
        """Rows or cells, also inside the groups and forms that wrap them."""
        for child in parent:
            # Some exports put their headings straight into <thead>, with no row.
            is_bare_row = "tr" in tags and len(child) and child[0].tag in ("td", "th")
            if child.tag in tags or is_bare_row:
                yield child, marks | self._marks(child)
            elif child.tag != "caption":
                yield from self._within(child, marks | self._marks(child), *tags)

    def _table(self, element: Any, marks: _Marks) -> Table:
        table = Table()
        taken_until: dict[int, int] = {}  # by column, the row where a cell from above ends
        for row, (source, row_marks) in enumerate(self._within(element, marks, "tr")):
            if _HIDDEN in row_marks:
                table.hidden_rows.add(row)
            column = 0
            for cell, cell_marks in self._within(source, row_marks - {_HIDDEN}, "td", "th"):
                while taken_until.get(column, 0) > row:
                    column += 1
                height = _span(cell, "rowspan", _TALLEST_SPAN)
                width = _span(cell, "colspan", _WIDEST_SPAN)
                blocks: list[Block] = [[]]
                self.add_content(cell, cell_marks - {_HIDDEN}, blocks)
                table.cells.append(TableCell(row, column, blocks, height, width))
                if _HIDDEN in cell_marks:
                    table.hidden_columns.add(column)
                if height > 1:
                    taken_until |= dict.fromkeys(range(column, column + width), row + height)
                column += width
            check_extent(self._file, table)
        return table


def _add_text(text: str | None, marks: _Marks, blocks: list[Block]) -> None:
    if text and isinstance(paragraph := blocks[-1], list):
        paragraph.append(
            Run(
                _SPACES.sub(" ", text).replace(_SOFT_HYPHEN, ""), _RAISED in marks, _STRUCK in marks
            )
        )
