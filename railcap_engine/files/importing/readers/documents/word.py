"""The paragraphs and tables of a Word document, with its tracked changes taken as accepted.

python-docx leaves out inserted text, content controls, formulas and text boxes, and takes minutes
over a long table with merged cells.
"""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from railcap_engine.files.importing.readers.documents.layout import (
    Block,
    Paragraph,
    Table,
    TableCell,
    check_extent,
    sheets_of,
)
from railcap_engine.files.importing.readers.office_package import (
    Package,
    elements,
    is_on,
    local_name,
    namespace_of,
    root_tag,
)
from railcap_engine.files.importing.readers.sheet_builder import LAST_COLUMN
from railcap_engine.files.importing.readers.worksheet import Run, Worksheet

_LEFT_OUT = frozenset(("del", "moveFrom", "Fallback", "pPr", "rPr", "tcPr", "sdtPr", "rt"))
_SIGNS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_SYMBOL_FONT = {"2D": "−", "2B": "+", "A2": "′", "B2": "″", "B0": "°", "B4": "×", "BE": "—"}
_UNKNOWN_SYMBOL = "\ufffd"  # so that a figure beside it is not read as if it stood alone
_MARKING = ("vertAlign", "position", "strike", "dstrike", "vanish")

_Marking = dict[str, str]


def read_word(package: Package, main: str, file: str) -> list[Worksheet]:
    xml = package.xml(main)
    styles = package.related(main, "styles", "styles.xml")
    reader = _Reader(file, namespace_of(root_tag(xml)), package.root(styles) if styles else None)
    return sheets_of(reader.document(xml), file)


class _LocalNames(dict[str, str]):
    """A long table has a million elements of a dozen names."""

    def __missing__(self, tag: str) -> str:
        return self.setdefault(tag, local_name(tag))


class _Reader:
    def __init__(self, file: str, namespace: str, styles: Element | None) -> None:
        self._file, self._w, self._footnotes = file, namespace, 0
        self._styles = {s.get(f"{namespace}styleId"): s for s in (() if styles is None else styles)}
        self._style_markings: dict[str | None, _Marking] = {None: {}}
        self._names = _LocalNames()
        self._cell_width = f"{namespace}tcW"
        self._plain_cells = {
            tuple(namespace + name for name in (first, "p", "r", "t")) for first in ("tcPr", "p")
        }
        self._rows: dict[Element, list[tuple[TableCell, str | None]]] = {}

    def document(self, xml: bytes) -> list[Block]:
        # Rows are read as they end, and their XML dropped: a long table has a great deal of it.
        row_tag, body_tag, blocks = f"{self._w}tr", f"{self._w}body", []
        for element in elements(xml):
            if element.tag == row_tag:
                self._rows[element] = self._row(element)
                element.clear()
            elif element.tag == body_tag:
                blocks = self._blocks(element)
        return blocks

    def _value(self, parent: Element | None, name: str, bare: str = "") -> str | None:
        """`bare` is what the element means if it has no value."""
        found = None if parent is None else parent.find(self._w + name)
        return None if found is None else found.get(f"{self._w}val", bare)

    def _within(self, parent: Element, *names: str) -> Iterator[Element]:
        """Children of these names, also inside content controls and such wrappers."""
        for child in parent:
            if (name := self._names[child.tag]) in names:
                yield child
            elif name not in _LEFT_OUT:
                yield from self._within(child, *names)

    def _blocks(self, parent: Element) -> list[Block]:
        blocks: list[Block] = []
        for element in self._within(parent, "p", "tbl"):
            if element.tag.endswith("tbl"):
                blocks.append(self._table(element))
            else:
                runs: Paragraph = []
                blocks.append(runs)
                style = self._value(element.find(f"{self._w}pPr"), "pStyle")
                self._add_runs(element, self._style_marking(style), runs, blocks)
        return blocks

    def _row(self, row: Element) -> list[tuple[TableCell, str | None]]:
        """Its cells, each with what it says of a merge down its column."""
        about = row.find(f"{self._w}trPr")
        if self._value(about, "del") is not None:
            return []
        column = int(self._value(about, "gridBefore") or 0)
        cells: list[tuple[TableCell, str | None]] = []
        for element in self._within(row, "tc"):
            about = element.find(f"{self._w}tcPr")
            if about is not None and len(about) == 1 and about[0].tag == self._cell_width:
                about = None  # as in nearly every cell
            span = self._value(about, "gridSpan")
            width = min(max(int(span), 1), LAST_COLUMN) if span else 1
            if cells and self._value(about, "hMerge", "continue") == "continue":
                cells[-1][0].width += width
            else:
                blocks = self._plain_text(element) or self._blocks(element)
                cell = TableCell(0, column, blocks, width=width)
                cells.append((cell, self._value(about, "vMerge", "continue")))
            column += width
        return cells

    def _plain_text(self, cell: Element) -> list[Block] | None:
        """A short cut for the usual cell: one paragraph of one run, with no style or mark."""
        paragraph = cell[-1] if 0 < len(cell) <= 2 else None
        if paragraph is None or len(paragraph) != 1 or len(run := paragraph[0]) != 1:
            return None
        tags = (cell[0].tag, paragraph.tag, run.tag, run[0].tag)
        return [[Run(run[0].text or "")]] if tags in self._plain_cells else None

    def _table(self, element: Element) -> Table:
        rows = [cells for row in self._within(element, "tr") if (cells := self._rows.pop(row))]
        # Borders dragged by hand leave slivers of columns, which would put rows out of line.
        is_even = len({(len(cells), cells[0][0].column) for cells in rows}) == 1
        table = Table()
        above: dict[int, TableCell] = {}
        for row, cells in enumerate(rows):
            for index, (cell, merge) in enumerate(cells):
                cell.row = row
                if is_even:
                    cell.column, cell.width = index, 1
                top = above.get(cell.column)
                if merge == "continue" and top and top.row + top.height == row:
                    top.height += 1
                else:
                    above[cell.column] = cell
                    table.cells.append(cell)
            check_extent(self._file, table)
        return table

    def _style_marking(self, name: str | None) -> _Marking:
        if name not in self._style_markings:
            self._style_markings[name] = {}  # a style may be based on itself
            if (style := self._styles.get(name)) is not None:
                inherited = self._style_marking(self._value(style, "basedOn"))
                self._style_markings[name] = inherited | self._marking(style.find(f"{self._w}rPr"))
        return self._style_markings[name]

    def _marking(self, font: Element | None) -> _Marking:
        marking: _Marking = {}
        for setting in () if font is None else font:
            if (name := self._names[setting.tag]) in _MARKING:
                marking[name] = setting.get(f"{self._w}val") or "1"
            elif name == "rStyle":
                marking = self._style_marking(setting.get(f"{self._w}val")) | marking
        return marking

    def _add_runs(
        self, parent: Element, marking: _Marking, runs: Paragraph, blocks: list[Block]
    ) -> None:
        for element in parent:
            name = self._names[element.tag]
            if name == "t":
                runs.append(_run(element.text or "", marking))
            elif name in _SIGNS or name == "sym":
                runs.append(_run(self._sign(element, name), marking))
            elif name == "r":
                own = marking | self._marking(element.find(f"{self._w}rPr"))
                if not is_on(own.get("vanish")):
                    self._add_runs(element, own, runs, blocks)
            elif name in ("footnoteReference", "endnoteReference"):
                if not is_on(element.get(f"{self._w}customMarkFollows")):
                    self._footnotes += 1
                    runs.append(Run(f"{self._footnotes})", is_raised=True))
            elif name == "txbxContent":
                blocks += self._blocks(element)
            elif name not in _LEFT_OUT:
                # A formula's power is raised, and its fraction is two figures.
                runs += [Run("/")] * (name == "den")
                own = marking | {"vertAlign": "superscript"} if name == "sup" else marking
                self._add_runs(element, own, runs, blocks)

    def _sign(self, element: Element, name: str) -> str:
        if name == "sym":
            is_known = element.get(f"{self._w}font") == "Symbol"
            code = element.get(f"{self._w}char", "")[-2:].upper()
            return _SYMBOL_FONT.get(code, _UNKNOWN_SYMBOL) if is_known else _UNKNOWN_SYMBOL
        return _SIGNS[name]


def _run(text: str, marking: _Marking) -> Run:
    if not marking:
        return Run(text)
    is_lifted = marking.get("position", "0")[0] in "123456789"
    return Run(
        text,
        is_lifted or marking.get("vertAlign") == "superscript",
        is_on(marking.get("strike")) or is_on(marking.get("dstrike")),
    )
