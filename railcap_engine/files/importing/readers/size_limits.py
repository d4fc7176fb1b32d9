"""How large an input may be. Past a limit it is refused before it can stall the program."""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager

from railcap_engine.i18n import Label, tr
from railcap_engine.model.problems import InputError

FILE_MB = 50
UNPACKED_MB = 400
FILLED_ROWS = 100_000
"""In one sheet. Rows that are only formatted do not count."""
FILLED_CELLS = 1_000_000
"""In one file."""

_BLANKS_TO_A_CELL = 20
_ODS_TAG = re.compile(rb"<table:(table-row|(?:covered-)?table-cell|table)([ /][^<>]*|)>")
_ODS_REPEATS = re.compile(rb'-repeated="(\d+)"')


def check_size(file: str, size_bytes: int) -> None:
    if size_bytes > FILE_MB * 2**20:
        raise too_large(file, tr("{size} MB", size=FILE_MB))


def check_unpacked_size(file: str, size_bytes: int) -> None:
    if size_bytes > UNPACKED_MB * 2**20:
        raise too_large(file, tr("{size} MB when unpacked", size=UNPACKED_MB))


def check_count(file: str, rows: int, cells: int) -> None:
    if rows > FILLED_ROWS:
        raise too_large(file, tr("{count:.0f} filled rows in a sheet", count=FILLED_ROWS))
    if cells > FILLED_CELLS:
        raise too_large(file, tr("{count:.0f} filled cells", count=FILLED_CELLS))


def check_ods_extent(file: str, xml: bytes) -> None:
    """A few bytes of an .ods can repeat a cell without end, and a sheet is read as one block."""
    row = column = width = rows = cells = 0
    height, is_counted = 1, False
    for tag, attributes in _ODS_TAG.findall(xml):
        repeated = _ODS_REPEATS.search(attributes)
        count = int(repeated[1]) if repeated else 1
        if tag == b"table":
            row = width = rows = 0
        elif tag == b"table-row":
            row, column, height, is_counted = row + count, 0, count, False
        else:
            column += count
            if b"value" in attributes:
                width, cells = max(width, column), cells + count * height
                rows, is_counted = rows + (0 if is_counted else height), True
                check_count(file, rows, max(cells, row * width // _BLANKS_TO_A_CELL))


@contextmanager
def garbage_collection_paused() -> Iterator[None]:
    """A long table makes many small objects and no cycles; collecting would only slow it."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def too_large(file: str, limit: Label) -> InputError:
    return InputError(
        tr(
            "{file} is past the limit of {limit}. Copy the tables that you need to a new file.",
            file=file,
            limit=limit,
        )
    )
