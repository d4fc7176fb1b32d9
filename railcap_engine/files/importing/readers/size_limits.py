"""How large an input may be. Past a limit it is refused before it can stall the program."""

import gc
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
