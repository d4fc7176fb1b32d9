"""The hidden sheet: the inputs as exported, to tell when they change, and the charts' numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from railcap_engine.files.export.workbook.book import Address, Worksheet
from railcap_engine.i18n import Label


@dataclass(frozen=True)
class Live:
    formula: str
    stored: str | float


Content: TypeAlias = Live | Label | float | None


class HiddenSheet:
    def __init__(self, sheet: Worksheet) -> None:
        self.sheet = sheet
        sheet.native.hide()
        self._row = 0
        self._texts: dict[str, Address] = {}

    def reference(self, address: Address) -> str:
        return address.seen_from(self.sheet.name)

    def reserve(self, height: int) -> int:
        """The first of some free rows."""
        self._row += height
        return self._row - height

    def keep(self, cells: Sequence[Content]) -> tuple[Address, Address]:
        """Store a column of cells; return its first and its last."""
        first = self.reserve(max(len(cells), 1))
        for row, content in enumerate(cells, first):
            if isinstance(content, Live):
                self.sheet.write_formula(row, 0, content.formula, content.stored, {})
            else:
                self.sheet.write(row, 0, content, {})
        return self.sheet.at(first, 0), self.sheet.at(self._row - 1, 0)

    def text_for(self, sheet: Worksheet, text: Label) -> str:
        """A reference to the text: inside a formula it could have no more than 255 letters."""
        if str(text) not in self._texts:
            self._texts[str(text)] = self.keep([text])[0]
        return self._texts[str(text)].seen_from(sheet.name)
