"""CSV and tab-separated text, in whichever encoding and with whichever separator."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice

from railcap_engine.files.importing.headings.meanings import is_our_heading
from railcap_engine.files.importing.headings.units import unit_named
from railcap_engine.files.importing.readers import size_limits
from railcap_engine.files.importing.readers.worksheet import Worksheet, filled_cells
from railcap_engine.i18n import tr
from railcap_engine.model.problems import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1251", "cp866", "cp1252")
_SAMPLE_BYTES = 65_536
_SAMPLE_ROWS = 200
_HEADING_ROWS = 10
_FOREIGN_RUN = re.compile(r"[A-Za-z]*[^\x00-\x7f][^\x00-\x40\x5b-\x60\x7b-\x7f]*")
_SIGNS = re.compile(r"[\xa0–—‘’“”«»№‰°·…]")
# Words in Cyrillic, in Latin with Cyrillic look-alikes or the reverse, or with an accent or two.
_LIKELY_WORD = re.compile(
    r"[А-ЯЁЎABCEHKMOPTXIV]*[а-яёўaceopxy]*|[A-Za-zАВЕКМНОРСТХаеорсух]+"
    r"|(?=.*[A-Za-z])[A-Za-z]*([À-ÿ][A-Za-z]*){1,2}"
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[ \t]*(?=[\r\n])', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')


def decode(content: bytes, file: str) -> str:
    """Text by its byte-order mark, else as UTF-8, else in the code page that makes words of it."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    sample = content[:_SAMPLE_BYTES]
    if encoding is None and b"\0" in sample.rstrip(b"\0"):
        encoding = "utf-16-be" if sample[::2].count(0) > sample[1::2].count(0) else "utf-16-le"
    text: str | None
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = None if encoding else _in_code_page(content)
    if text is None or _CONTROL.search(text := text.rstrip("\0\x1a")):
        raise InputError(
            tr(
                "{file} is neither a workbook nor text in UTF-8, UTF-16, Windows-1251 or DOS 866. "
                "Save it again as .xlsx or as CSV UTF-8.",
                file=file,
            )
        )
    return text


def _in_code_page(content: bytes) -> str | None:
    # A file in UTF-8 with a few broken bytes would pass for a code page, with every name garbled.
    as_utf8 = content.decode("utf-8", "replace")
    if len(re.findall("[а-я]", as_utf8)) > as_utf8.count("\ufffd"):
        return None
    readings = [content.decode(page, "replace") for page in _CODE_PAGES]
    best = max(readings, key=_share_of_likely_words)
    return best if _share_of_likely_words(best) > 0.6 and "\ufffd" not in best else None


def _share_of_likely_words(text: str) -> float:
    lines = "\n".join(islice((line for line in text.split("\n") if not line.isascii()), 200))
    runs = _FOREIGN_RUN.findall(" ".join(word[:50] for word in lines[:_SAMPLE_BYTES].split()))
    likely = sum(all(map(_LIKELY_WORD.fullmatch, _SIGNS.split(run))) for run in runs)
    return likely / max(len(runs), 1)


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
