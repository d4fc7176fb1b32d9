"""The cells of an OpenDocument spreadsheet."""

import datetime
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from railcap_engine.files.importing.readers import size_limits
from railcap_engine.files.importing.readers.office_package import attributes, elements, local_name
from railcap_engine.files.importing.readers.sheet_builder import LAST_COLUMN, SheetBuilder
from railcap_engine.files.importing.readers.workbooks.cell_styles import (
    RESULTS_MARK,
    Font,
    Style,
    days_in,
    number_reader,
)
from railcap_engine.files.importing.readers.worksheet import (
    Cell,
    ErrorValue,
    Percentage,
    Uncalculated,
    Worksheet,
    trimmed,
)

_OFFICE, _TABLE, _TEXT, _STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
_SHEET, _ROW, _COLUMN = (f"{_TABLE}table{part}" for part in ("", "-row", "-column"))
_ACROSS, _DOWN = (f"{_TABLE}number-{part}-repeated" for part in ("columns", "rows"))
_WIDTH, _HEIGHT = (f"{_TABLE}number-{part}-spanned" for part in ("columns", "rows"))
_STYLE_NAME, _DEFAULT_STYLE = f"{_TABLE}style-name", f"{_TABLE}default-cell-style-name"
_TYPE, _VALUE, _PARAGRAPH = f"{_OFFICE}value-type", f"{_OFFICE}value", f"{_TEXT}p"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_STYLE_LISTS = (f"{_OFFICE}styles", f"{_OFFICE}automatic-styles")
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_FORMAT_SIGNS = {
    "year": "y",
    "month": "m",
    "day": "d",
    "hours": "h",
    "minutes": "m",
    "seconds": "s",
}


def read_ods(parts: list[bytes], file: str) -> list[Worksheet]:
    """`parts` are the XML of the styles and then of the content, or one that has both."""
    reader = _Reader(SheetBuilder(file))
    for xml in parts:
        for element in elements(xml):
            if element.tag == _ROW:
                reader.add_row(element)
                element.clear()
            elif element.tag == _COLUMN:
                reader.add_column(element)
            elif element.tag == _SHEET:
                reader.end_sheet(element)
            elif element.tag in _STYLE_LISTS:
                reader.styles.add(element)
    return reader.builder.sheets


class _Styles:
    def __init__(self) -> None:
        self._elements: dict[str, Element] = {}
        self._known: dict[str, Style] = {}

    def add(self, styles: Element) -> None:
        self._elements |= {style.get(f"{_STYLE}name", "?"): style for style in styles}

    def properties(self, name: str) -> dict[str, str]:
        """Its own, over those that it inherits."""
        found: dict[str, str] = {}
        seen = set()
        while name not in seen and (style := self._elements.get(name)) is not None:
            seen.add(name)
            for part in (style, *style):
                found = attributes(part) | found
            name = style.get(f"{_STYLE}parent-style-name", "")
        return found

    def font(self, name: str, around: Font) -> Font:
        properties = self.properties(name)
        height = properties.get("text-position", "").partition(" ")[0].rstrip("%")
        line = properties.get("text-line-through-style") or properties.get("text-line-through-type")
        return Font(
            height.strip("0.") != "" and not height.startswith(("sub", "-"))
            if height
            else around.is_raised,
            line != "none" if line else around.is_struck,
        )

    def of_cell(self, name: str) -> Style:
        if name not in self._known:
            code = self._format_code(self.properties(name).get("data-style-name", ""))
            self._known[name] = Style(number_reader(code), self.font(name, Font()))
        return self._known[name]

    def _format_code(self, name: str) -> str:
        """A data style in Excel's notation."""
        style = self._elements.get(name)
        if style is not None and (positive := style.find(f"{_STYLE}map")) is not None:
            style = self._elements.get(positive.get(f"{_STYLE}apply-style-name", ""))
        if style is None:
            return ""
        code, is_elapsed = "", style.get(f"{_NUMBER}truncate-on-overflow") == "false"
        for part in style:
            kind = local_name(part.tag)
            if kind in ("text", "currency-symbol"):
                code += '"' + (part.text or "").replace('"', "") + '"'
            elif kind == "number":
                code += _digits_code(part)
            elif sign := _FORMAT_SIGNS.get(kind):
                code, is_elapsed = code + (f"[{sign}]" if is_elapsed else sign), False
        return code + "%" * (local_name(style.tag) == "percentage-style")


def _digits_code(number: Element) -> str:
    about = attributes(number)
    inserted = {int(attributes(text).get("position", 0)): text.text or "" for text in number}
    zeros = min(int(about.get("min-integer-digits", 1)), 20)
    places = range(min(max([zeros - 1, 0, *inserted]), 20), -1, -1)
    code = "".join(
        ("0" if place < zeros else "#") + (f'"{inserted[place]}"' if place in inserted else "")
        for place in places
    )
    return code + "," * (about.get("display-factor", "").count("0") // 3)


class _Reader:
    def __init__(self, builder: SheetBuilder) -> None:
        self.builder, self.styles = builder, _Styles()
        self._row = 0
        self._column_styles: list[str] = []

    def add_column(self, column: Element) -> None:
        first = len(self._column_styles)
        count = min(int(column.get(_ACROSS, 1)), LAST_COLUMN - first)
        self._column_styles += [column.get(_DEFAULT_STYLE, "")] * count
        if column.get(f"{_TABLE}visibility", "visible") != "visible":
            self.builder.hide_columns(first, count)

    def add_row(self, source: Element) -> None:
        builder, row, column = self.builder, self._row, 0
        cells: dict[int, Cell] = {}
        for element in source:
            count = int(element.get(_ACROSS, 1))
            if _WIDTH in element.attrib or _HEIGHT in element.attrib:
                builder.merge(
                    row, column, int(element.get(_HEIGHT, 1)), int(element.get(_WIDTH, 1))
                )
            if len(element) or _TYPE in element.attrib or f"{_TABLE}formula" in element.attrib:
                # A few bytes can repeat a cell without end.
                size_limits.check_count(builder.file, 0, len(cells) + count)
                own_style = element.get(_STYLE_NAME) or source.get(_DEFAULT_STYLE)
                for at in range(column, column + count):
                    name = own_style or "".join(self._column_styles[at : at + 1])
                    if (cell := self._cell(element, self.styles.of_cell(name))) == "":
                        break
                    cells[at] = cell
            column += count
        self._row += int(source.get(_DOWN, 1))
        for repeated in range(row, self._row) if cells else ():
            builder.add(repeated, dict(cells))
            if source.get(f"{_TABLE}visibility", "visible") != "visible":
                builder.hidden_rows.add(repeated)

    def end_sheet(self, sheet: Element) -> None:
        names = sheet.iterfind(f"{_TABLE}named-expressions/*")
        if any(name.get(f"{_TABLE}name") == RESULTS_MARK for name in names):
            self.builder.start_sheet()
        else:
            is_hidden = self.styles.properties(sheet.get(_STYLE_NAME, "")).get("display") == "false"
            self.builder.end_sheet(sheet.get(f"{_TABLE}name", ""), is_hidden)
        self._row, self._column_styles = 0, []
        sheet.clear()

    def _cell(self, element: Element, style: Style) -> Cell:
        kind = element.get(_TYPE)
        if element.get(_CALC_TYPE) == "error":
            text = element.findtext(_PARAGRAPH, "")
            return ErrorValue(text if text.startswith("#") else "#VALUE!")  # not "Err:502"
        if kind in ("float", "currency") and _VALUE in element.attrib:
            return style.number(float(element.attrib[_VALUE]))
        if kind == "percentage":
            return style.value(Percentage(element.attrib[_VALUE]))
        if kind == "time":
            return style.duration(days_in(element.attrib[f"{_OFFICE}time-value"]))
        if kind == "date":
            moment = datetime.datetime.fromisoformat(element.attrib[f"{_OFFICE}date-value"])
            return style.value(moment.replace(tzinfo=None))
        if kind == "boolean":
            return element.get(f"{_OFFICE}boolean-value") == "true"
        paragraphs = element.findall(_PARAGRAPH)
        if len(paragraphs) == 1 and not len(paragraphs[0]):
            return style.text(trimmed(paragraphs[0].text or ""))
        if not paragraphs and kind is None and (formula := element.get(f"{_TABLE}formula")):
            return Uncalculated(formula.partition("=")[2])
        lines = ([*self._pieces(paragraph, style.font), ("\n", None)] for paragraph in paragraphs)
        pieces = [piece for line in lines for piece in line]
        return style.text(pieces or trimmed(element.get(f"{_OFFICE}string-value", "")))

    def _pieces(self, element: Element, font: Font) -> Iterator[tuple[str, Font | None]]:
        if name := element.get(f"{_TEXT}style-name"):
            font = self.styles.font(name, font)
        spaces = _SPACES.get(element.tag, "") * min(int(element.get(f"{_TEXT}c", 1)), 100)
        yield spaces or element.text or "", font
        for child in element:
            yield from self._pieces(child, font)
            yield child.tail or "", font
