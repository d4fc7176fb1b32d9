"""How the graph is put on paper. The command line reads this without loading Qt."""

from dataclasses import dataclass

PAPERS = ("A4", "A3", "A2", "A1", "A0")
HOURS = (24, 12, 8, 6, 4, 3, 2, 1)
DRAWINGS = (".pdf", ".svg", ".png")


@dataclass(frozen=True)
class PaperOptions:
    paper: str = "A3"
    hours: int | None = 24
    """On one sheet. None is full size, 4 mm to 10 min, on as many sheets as that takes."""
