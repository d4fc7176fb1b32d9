"""The rows that one table of a sheet gives to one table of the project."""

from dataclasses import dataclass

from railcap_engine.files.importing.cells.cell_reader import Row
from railcap_engine.files.importing.readers.worksheet import Spot
from railcap_engine.files.importing.remarks import Remark


@dataclass(frozen=True, eq=False)
class Piece:
    key: str
    """Of a table; or "settings", with one row whose fields are the settings' keys."""
    rows: list[Row]
    spot: Spot
    name: str = ""
    """Of a set of running times, should it become a scenario."""
    is_alternative: bool = False
    """A second set of running times."""
    is_verbatim: bool = False
    """RailCap wrote it, so nothing in it is tidied."""
    doubts: tuple[Remark, ...] = ()
    """Questions to put if no other table gives the running times."""
