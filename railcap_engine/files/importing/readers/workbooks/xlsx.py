"""The cells of an .xlsx or .xlsm workbook, strict or ordinary.

No library gives values, formats, marked text, merges and hidden rows together, and openpyxl
refuses a whole workbook for one style that it does not know.
"""

import datetime
import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element

from railcap_engine.files.importing.readers.office_package import (
    Package,
    attributes,
    elements,
    is_on,
    namespace_of,
    root_tag,
)
from railcap_engine.files.importing.readers.sheet_builder import LAST_ROW, SheetBuilder
from railcap_engine.files.importing.readers.workbooks.cell_styles import (
    BUILT_IN_FORMATS,
    PLAIN,
    RESULTS_MARK,
    Font,
    RichText,
    Style,
    days_in,
    number_reader,
)
from railcap_engine.files.importing.readers.worksheet import (
    Area,
    Cell,
    ErrorValue,
    Position,
    Uncalculated,
    Worksheet,
    trimmed,
)

_EMPTY_ROWS = re.compile(rb'<row r="[^>]*+>(?:(?<=/>)|(?:<c [^>]*+>(?:(?<=/>)|</c>))*+</row>)')
_UNNUMBERED_ROW = re.compile(rb'<row(?! r=")[\s>/]')
_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_ADDRESS = re.compile(r"\$?([A-Za-z]{0,3})\$?(\d*)")


def read_xlsx(package: Package, main: str, file: str) -> list[Worksheet]:
    """Every worksheet but those of RailCap's own results."""
    book, relations = package.root(main), package.relations(main)
    from_1904 = is_on(attributes(book.find("{*}workbookPr")).get("date1904"))
    strings = package.related(main, "sharedStrings", "sharedStrings.xml")
    styles = package.related(main, "styles", "styles.xml")
    reader = _Reader(
        SheetBuilder(file),
        _shared_texts(package.xml(strings)) if strings else [],
        _styles(package.root(styles), from_1904) if styles else {},
    )
    names = book.iterfind("{*}definedNames/{*}definedName")
    results = {name.get("localSheetId") for name in names if name.get("name") == RESULTS_MARK}
    for index, sheet in enumerate(map(attributes, book.iterfind("{*}sheets/{*}sheet"))):
        # An old module of macros is listed as a sheet that has no part.
        relation = relations[sheet["id"]] if sheet.get("id") else None
        if relation and relation.kind == "worksheet" and str(index) not in results:
            reader.read(package.xml(relation.part))
            is_hidden = sheet.get("state", "visible") != "visible"
            reader.builder.end_sheet(_unescaped(sheet["name"]), is_hidden)
    return reader.builder.sheets


def _styles(root: Element, from_1904: bool) -> dict[str, Style]:
    """By the number that a cell gives. Plain styles are left out."""
    codes = {str(number): code for number, code in BUILT_IN_FORMATS.items()}
    for entry in root.iterfind("{*}numFmts/{*}numFmt"):
        codes[entry.get("numFmtId", "")] = entry.get("formatCode", "")
    readers = {number: number_reader(code, from_1904) for number, code in codes.items()}
    fonts = {str(n): _font(font) for n, font in enumerate(_listed(root, "fonts"))}
    styles = (
        Style(readers.get(entry.get("numFmtId", "0")), fonts.get(entry.get("fontId", "0"), Font()))
        for entry in _listed(root, "cellXfs")
    )
    return {str(number): style for number, style in enumerate(styles) if style != PLAIN}


def _listed(root: Element, name: str) -> list[Element]:
    """Some programs wrap an entry with an alternative to it; the first of the two is taken."""
    entries = root.iterfind(f"{{*}}{name}/*")
    return [e[0][0] if e.tag.endswith("AlternateContent") else e for e in entries]


def _font(font: Element) -> Font:
    strike = font.find("{*}strike")
    return Font(
        attributes(font.find("{*}vertAlign")).get("val") == "superscript",
        strike is not None and is_on(strike.get("val", "1")),
    )


def _shared_texts(xml: bytes) -> list[str | RichText]:
    item, texts = namespace_of(root_tag(xml)) + "si", []
    for element in elements(xml):
        if element.tag == item:
            texts.append(_text(element))
            element.clear()
    return texts


def _text(item: Element) -> str | RichText:
    """A string or its formatted runs, with the phonetic hints left out."""
    if len(item) == 1 and item[0].tag.endswith("}t"):
        return trimmed(_unescaped(item[0].text or ""))
    namespace = namespace_of(item.tag)
    pieces: list[tuple[str, Font | None]] = []
    for child in item:
        if child.tag == f"{namespace}t":
            pieces.append((_unescaped(child.text or ""), None))
        elif child.tag == f"{namespace}r":
            text, font = child.findtext(f"{namespace}t", ""), child.find(f"{namespace}rPr")
            pieces.append((_unescaped(text), None if font is None else _font(font)))
    return pieces


def _unescaped(text: str) -> str:
    if "_x" in text:
        text = _ESCAPED.sub(lambda code: chr(int(code[1], 16)), text)
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return text


def _position(address: str) -> Position:
    """-1 for a row or a column that the address leaves out."""
    parts = _ADDRESS.fullmatch(address)
    if parts is None or int(parts[2] or 0) > LAST_ROW:
        raise ValueError("a cell lies outside the sheet")
    column = 0
    for letter in parts[1].upper():
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(parts[2] or 0) - 1, column - 1


class _Reader:
    def __init__(
        self, builder: SheetBuilder, texts: Sequence[str | RichText], styles: dict[str, Style]
    ) -> None:
        self.builder, self._texts, self._styles = builder, texts, styles
        self._columns: dict[str, int] = {}

    def read(self, xml: bytes) -> None:
        namespace, builder, row = namespace_of(root_tag(xml)), self.builder, -1
        row_tag, column_tag, merge_tag, self._value, self._formula, self._inline = (
            namespace + name for name in ("row", "col", "mergeCell", "v", "f", "is")
        )
        # A row that does not state its number counts on the ones before it.
        if not _UNNUMBERED_ROW.search(xml):
            xml = _EMPTY_ROWS.sub(b"", xml)
        for element in elements(xml):
            if element.tag == row_tag:
                row = self._add_row(element, _position(element.get("r") or str(row + 2))[0])
                if is_on(element.get("hidden")) or element.get("ht") == "0":
                    builder.hidden_rows.add(row)
                element.clear()
            elif element.tag == merge_tag and ":" in (area := element.get("ref", "")):
                corners = (max(n, 0) for corner in area.split(":") for n in _position(corner))
                builder.merges.append(Area(*corners))
            elif element.tag == column_tag and (
                is_on(element.get("hidden")) or element.get("width") == "0"
            ):
                first = int(element.get("min", 1))
                builder.hide_columns(first - 1, int(element.get("max", first)) - first + 1)

    def _add_row(self, source: Element, row: int) -> int:
        """Returns the row that its cells were in: their own addresses count above the row's."""
        cells: dict[int, Cell] = {}
        column, number = -1, str(row + 1)
        for element in source:
            address = element.get("r")
            if not address:
                column += 1
            elif (known := self._columns.get(address.removesuffix(number))) is not None:
                column = known
            else:
                own_row, column = _position(address)
                self._columns[address.rstrip("0123456789")] = column
                if own_row not in (row, -1):
                    self.builder.add(row, cells)
                    cells, row, number = {}, own_row, str(own_row + 1)
            if len(element) and (cell := self._cell(element)) != "":
                cells[column] = cell
        self.builder.add(row, cells)
        return row

    def _cell(self, element: Element) -> Cell:
        kind, stored = element.get("t", "n"), element.findtext(self._value)
        style = self._styles.get(element.get("s", "0"), PLAIN)
        if not stored or kind == "inlineStr":
            if (inline := element.find(self._inline)) is not None:
                return style.text(_text(inline))
            if not stored:
                # A formula that gives empty text is an empty cell.
                formula = element.findtext(self._formula)
                is_empty = formula is None or (kind, stored) == ("str", "")
                return "" if is_empty else Uncalculated(formula or "")
        if kind == "s":
            text = self._texts[int(stored)]
            return text if style is PLAIN and isinstance(text, str) else style.text(text)
        try:
            if kind == "n":
                return float(stored) if style is PLAIN else style.number(float(stored))
            if kind == "d":
                return _dated(stored.strip(), style)
        except ValueError:
            pass  # some programs store text with no word that it is text
        if kind == "e":
            return ErrorValue(stored)
        return is_on(stored) if kind == "b" else style.text(trimmed(_unescaped(stored)))


def _dated(stored: str, style: Style) -> Cell:
    """A date, a time or a duration as a strict file writes it."""
    if "P" in stored:
        return style.duration(days_in(stored))
    if "-" in stored:
        return style.value(datetime.datetime.fromisoformat(stored).replace(tzinfo=None))
    hours, minutes, seconds = [*stored.strip("TZ").split(":"), "0"][:3]
    return style.duration(days_in(f"PT{hours}H{minutes}M{seconds}S"))
