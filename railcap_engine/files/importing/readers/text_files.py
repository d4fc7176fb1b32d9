"""CSV and tab-separated text, with whichever separator."""

import csv
import io
import re
from collections import Counter

from railcap_engine.files.importing.headings.meanings import is_our_heading
from railcap_engine.files.importing.headings.units import unit_named
from railcap_engine.files.importing.readers import size_limits
from railcap_engine.files.importing.readers.worksheet import Worksheet, filled_cells
from railcap_engine.i18n import tr
from railcap_engine.model.problems import InputError

_SAMPLE_BYTES = 65_536
_SAMPLE_ROWS = 200
_HEADING_ROWS = 10
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[ \t]*(?=[\r\n])', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')


def read_text(text: str, file: str, separator: str = "") -> Worksheet:
    """The cells of delimited text. With no `separator`, the text shows which it has."""
    if declared := _DECLARED_SEPARATOR.match(text):
        separator, text = declared[1].replace('"', ","), text[declared.end() :]
    separator = separator or _separator_of(text)
    rows, cell_count = {}, 0
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    try:
        for row, values in enumerate(reader):
            if separator == "," and row < _HEADING_ROWS:
                values = _with_units_rejoined(values)
            if values and (cells := filled_cells(values)):
                rows[row] = cells
                cell_count += len(cells)
                size_limits.check_count(file, len(rows), cell_count)
    except csv.Error as failure:
        raise _open_quotation(file, max(rows, default=-1) + 1) from failure
    if rows and text.count('"') % 2:
        for row, cells in rows.items():
            if any("\n" in str(cell) and separator in str(cell) for cell in cells.values()):
                raise _open_quotation(file, row)
    return Worksheet(file, "", rows, separator=separator)


def _with_units_rejoined(values: list[str]) -> list[str]:
    """A heading typed as Length, km with no quotation marks falls into two cells."""
    cells: list[str] = []
    for value in values:
        if cells and unit_named(value) and is_our_heading(f"{cells[-1]}, {value}"):
            cells[-1] += f", {value}"
        else:
            cells.append(value)
    return cells


def _open_quotation(file: str, row: int) -> InputError:
    return InputError(
        tr(
            "{file}, row {number}: a quotation mark is not closed. Close it or remove it.",
            file=file,
            number=row + 1,
        )
    )


def _separator_of(text: str) -> str:
    """Commas come last, since they also stand in numbers and headings."""
    unquoted = _QUOTED.sub("x", text.lstrip()[:_SAMPLE_BYTES])
    lines = [line for line in unquoted.splitlines() if line.strip()][:_SAMPLE_ROWS]

    def rows_of_equal_width(separator: str) -> int:
        widths = Counter(line.count(separator) for line in lines if separator in line)
        return max(widths.values(), default=0)

    for separator in "\t;|":
        # In prose a semicolon has a space after it.
        tight = sum(separator in line.replace(f"{separator} ", "") for line in lines)
        if rows_of_equal_width(separator) >= max(rows_of_equal_width(","), 1):
            return separator
        if 2 * tight > len(lines):
            return separator
    return ","
