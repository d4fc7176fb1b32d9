"""The cells of an "XML Spreadsheet 2003", which information systems export as .xls."""

import datetime
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from railcap_engine.files.importing.readers.office_package import (
    attributes,
    elements,
    is_on,
    local_name,
)
from railcap_engine.files.importing.readers.sheet_builder import LAST_COLUMN, SheetBuilder
from railcap_engine.files.importing.readers.workbooks.cell_styles import (
    PLAIN,
    RESULTS_MARK,
    Font,
    Style,
    number_reader,
)
from railcap_engine.files.importing.readers.worksheet import (
    Cell,
    ErrorValue,
    Uncalculated,
    Worksheet,
    trimmed,
)

NAMESPACE = "{urn:schemas-microsoft-com:office:spreadsheet}"

_ROW, _CELL, _DATA, _COLUMN, _STYLE, _SHEET = (
    NAMESPACE + name for name in ("Row", "Cell", "Data", "Column", "Style", "Worksheet")
)
_NAMED_FORMATS = {
    "Percent": "0%",
    **dict.fromkeys(("General Date", "Long Date", "Medium Date", "Short Date"), "d.m.y"),
    **dict.fromkeys(("Long Time", "Medium Time", "Short Time"), "h:mm"),
    **dict.fromkeys(("General Number", "Fixed", "Standard", "Scientific"), ""),
    **dict.fromkeys(("Currency", "Euro Currency", "Yes/No", "True/False", "On/Off"), ""),
}
_DAY_ZERO = datetime.datetime(1899, 12, 31)
_FIRST_REAL_DATE = datetime.datetime(1900, 3, 1)


def read_xml2003(xml: bytes, file: str) -> list[Worksheet]:
    reader = _Reader(SheetBuilder(file))
    for element in elements(xml):
        if element.tag == _ROW:
            reader.add_row(element)
            element.clear()
        elif element.tag == _COLUMN:
            reader.add_column(attributes(element))
        elif element.tag == _STYLE:
            reader.add_style(element)
        elif element.tag == _SHEET:
            reader.end_sheet(element)
    return reader.builder.sheets


class _Reader:
    def __init__(self, builder: SheetBuilder) -> None:
        self.builder = builder
        self._styles: dict[str | None, Style] = {}
        self._column_styles: dict[int, str] = {}
        self._row = self._column = 0
        """The numbers of the last ones read, from 1."""

    def add_style(self, element: Element) -> None:
        about = attributes(element)
        style = self._styles.get(about.get("Parent", "Default"), PLAIN)
        if (shown := element.find(f"{NAMESPACE}NumberFormat")) is not None:
            code = attributes(shown).get("Format", "")
            style = style._replace(read_number=number_reader(_NAMED_FORMATS.get(code, code)))
        if font := attributes(element.find(f"{NAMESPACE}Font")):
            style = style._replace(font=Font(is_struck=is_on(font.get("StrikeThrough"))))
        self._styles[about.get("ID")] = style

    def add_column(self, about: dict[str, str]) -> None:
        first = max(int(about.get("Index", self._column + 1)) - 1, 0)
        self._column = min(first + 1 + int(about.get("Span", 0)), LAST_COLUMN)
        if "StyleID" in about:
            self._column_styles |= dict.fromkeys(range(first, self._column), about["StyleID"])
        if is_on(about.get("Hidden")):
            self.builder.hide_columns(first, self._column - first)

    def add_row(self, source: Element) -> None:
        about = attributes(source)
        row, column = int(about.get("Index", self._row + 1)) - 1, 0
        self._row = row + 1 + int(about.get("Span", 0))
        cells: dict[int, Cell] = {}
        for element in source.findall(_CELL):
            own = attributes(element) if element.keys() else {}
            column = int(own.get("Index", column + 1)) - 1
            name = own.get("StyleID") or about.get("StyleID") or self._column_styles.get(column)
            if (data := element.find(_DATA)) is None:
                if "Formula" in own:
                    cells[column] = Uncalculated(own["Formula"].removeprefix("="))
            elif (cell := _cell(data, self._styles.get(name or "Default", PLAIN))) != "":
                cells[column] = cell
            width = 1 + int(own.get("MergeAcross", 0))
            self.builder.merge(row, column, 1 + int(own.get("MergeDown", 0)), width)
            column += width
        self.builder.add(row, cells)
        if is_on(about.get("Hidden")):
            self.builder.hidden_rows.add(row)

    def end_sheet(self, sheet: Element) -> None:
        names = map(attributes, sheet.iterfind("{*}Names/*"))
        if any(name.get("Name") == RESULTS_MARK for name in names):
            self.builder.start_sheet()
        else:
            is_hidden = "Hidden" in sheet.findtext("{*}WorksheetOptions/{*}Visible", "")
            self.builder.end_sheet(attributes(sheet).get("Name", ""), is_hidden)
        self._row = self._column = 0
        self._column_styles = {}
        sheet.clear()


def _cell(data: Element, style: Style) -> Cell:
    if len(data):
        return style.text(list(_pieces(data, Font())))
    kind, text = data.get(f"{NAMESPACE}Type") or data.get("Type"), trimmed(data.text or "")
    try:
        if kind == "Number":
            return style.number(float(text))
        if kind == "DateTime":
            moment = datetime.datetime.fromisoformat(text).replace(tzinfo=None)
            if moment < _FIRST_REAL_DATE:
                days = (moment - _DAY_ZERO) / datetime.timedelta(days=1)
                return style.duration(days if days >= 0 else days % 1)  # some count from the 30th
            return style.value(moment)
    except ValueError:
        pass  # an export may call "12,4" a number
    if kind == "Error":
        return ErrorValue(text)
    return is_on(text) if kind == "Boolean" else style.text(text)


def _pieces(element: Element, font: Font) -> Iterator[tuple[str, Font]]:
    tag = local_name(element.tag)
    font = Font(font.is_raised or tag == "Sup", font.is_struck or tag == "S")
    yield element.text or "", font
    for child in element:
        yield from _pieces(child, font)
        yield child.tail or "", font
