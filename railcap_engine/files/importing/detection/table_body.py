"""Sorts the rows under a table's headings into records, groups, totals and notes."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from railcap_engine.files.importing.cells.dates import date_in
from railcap_engine.files.importing.detection.column_roles import Columns, context_concepts
from railcap_engine.files.importing.headings import lexicon
from railcap_engine.files.importing.headings.header_rows import cells_in, is_figure
from railcap_engine.files.importing.headings.meanings import (
    CLEAR,
    Heading,
    choice_in,
    setting_match,
)
from railcap_engine.files.importing.headings.table_kinds import (
    SECTIONS,
    SETTINGS,
    TIMETABLE,
    TRAIN_LOG,
)
from railcap_engine.files.importing.headings.words import concepts_of, one_script, words_of
from railcap_engine.files.importing.readers.worksheet import Area, Cell, Location, cell_text
from railcap_engine.files.importing.remarks import RemarkLog
from railcap_engine.i18n import Label, tr
from railcap_engine.model.fields.declaration import Kind
from railcap_engine.model.fields.values import fold, is_dash

TITLE_OR_NOTE = tr("A title or a note; not read.")
TOTAL_ROW = tr("A total or an average; not read as a record.")

_TOTAL = re.compile(
    r"(итого?|всего|в целом|сумма|по участку|за сутки|(grand |line |sub)?totals?|sum|whole line"
    r"|all trains|все поезда|jami|жами|hammasi|ҳаммаси|uchastka bo.yicha|участка бўйича|σ|∑)"
    r"($|[:,.(]|\s(?![-–—]|\d+$))"
)
_SUMMARY = re.compile(
    r"(в среднем|среднее|средн\w+ (скорост|врем|значен)\w+|average|mean|o.rtacha|ўртача"
    r"|максимум|минимум|maximum|minimum)\b"
)
_NOTE = re.compile(
    r"___|^\*|^#(?!\S+[!?]$|n/a|н/д)|^(примеч|прим\.|notes?\b|izoh|изоҳ|eslatma|эслатма|источник|source\b|manba"
    r"|начальник|зам\.|заместител|инженер\b|гл\. |главный инж|составил|исполнител|проверил|подпись"
    r"|утвержд|согласован|head of|chief|prepared|checked|approved|signed|tuzuvchi|tuzdi|ijrochi)"
    r"|boshlig'i|бошлиғи|muhandis"
)
_SHIFT = re.compile(r"\bсмена|\bsmena|\bshift\b", re.IGNORECASE)  # of staff, so no park
_DITTO = frozenset({'"', "»", "“", "”", "″", "〃", '-"-', "-»-", "-//-", "то же", "То же", "ditto"})
_LONGEST_NAME = 60
# The column that a row across the table stands for.
_GROUPED_BY = {
    "train_log": "park",
    "station_tracks": "park",
    "processing_log": "facility",
    "facilities": "name",
    "operations": "facility",
    "facility_breaks": "facility",
    "train_kinds": "facility",
    "efforts": "locomotive",
}
# Columns that people fill only where the value changes.
_CARRIED_DOWN: dict[str, tuple[str, ...]] = {
    "wagons": ("name",),
    "facilities": ("name",),
    "train_log": ("park", "date", "arrival_date"),
    "station_tracks": ("park", "study"),
    "processing_log": ("facility",),
    "timetable": ("train", "station"),
    "efforts": ("locomotive",),
}


class SourceCell(NamedTuple):
    cell: Cell
    row: int
    column: int


class BodyRow(NamedTuple):
    """A record of the table."""

    row: int
    cells: Mapping[int, SourceCell]
    """By column. A merged or repeated cell is located where it was typed."""
    groups: Mapping[str, SourceCell]
    """What the group rows above say of other fields."""

    def is_own(self, column: int) -> bool:
        return column in self.cells and self.cells[column][1:] == (self.row, column)

    @property
    def is_lone(self) -> bool:
        return len({source[1:] for source in self.cells.values()}) == 1


class Total(NamedTuple):
    line: BodyRow
    start: int
    stop: int
    """The records since the last total or group are `lines[start:stop]`."""


@dataclass
class Body:
    bottom: int
    lines: list[BodyRow] = field(default_factory=list)
    totals: list[Total] = field(default_factory=list)
    groups: list[int] = field(default_factory=list)
    asides: list[int] = field(default_factory=list)
    """The rows of notes, and other text that is no record."""


def _is_filler(text: str) -> bool:
    """Dashes, or a line drawn in signs."""
    return not text.strip("-–—−=_`~. ")


def _day_of(titles: Sequence[str]) -> datetime.date | None:
    return next(filter(None, map(date_in, titles)), None)


def read_body(columns: Columns, last_row: int, log: RemarkLog) -> Body:
    return _Sorter(columns, log).read(last_row)


class _Sorter:
    def __init__(self, columns: Columns, log: RemarkLog) -> None:
        self._columns, self._log = columns, log
        self._header = header = columns.header
        self._sheet, self._span = header.sheet, header.heading_area.columns
        self._body = Body(header.heading_area.bottom)
        kinds = {
            mapping.column: columns.table_kind.fields[mapping.field].kind for mapping in columns.all
        }
        self._numeric = {c for c, k in kinds.items() if k in (Kind.NUMBER, Kind.WHOLE, Kind.CLOCK)}
        self._names = [column for column, kind in kinds.items() if kind is Kind.TEXT]
        self._ends = [
            c.column for c in columns.mappings if c.field in ("from_station", "to_station")
        ]
        carried = _CARRIED_DOWN.get(columns.table_kind.key, ())
        if columns.table_kind.key == SECTIONS and (
            columns.of("direction") or columns.of("category")
        ):
            carried = ("section", "from_station", "to_station", "category")
        self._carried = [mapping.column for mapping in columns.mappings if mapping.field in carried]
        self._groups = self._groups_of_caption()
        self._group_start, self._usual_gap, self._after_total = 0, 1, False
        self._strays: list[int] = []

    def read(self, last_row: int) -> Body:
        repeats = {row for area in self._header.repeats for row in area.rows}
        for row in range(self._header.heading_area.bottom + 1, last_row + 1):
            cells = cells_in(self._sheet, row, self._span)
            if all(isinstance(cell, str) and _is_filler(cell) for cell in cells.values()):
                continue
            if row in self._header.side_rows:
                self._body.asides.append(row)
            elif row in repeats:
                self._skip(row, tr("The headings again; not read."))
            elif self._starts_something_else(row, cells):
                break
            else:
                self._sort(row, cells)
            self._body.bottom = row
        last_record = self._body.lines[-1].row if self._body.lines else 0
        self._body.asides += self._strays
        for row in self._strays:
            if row <= last_record + 1:
                message = tr("This row has text but no figures, so it is not read.")
                self._log.warn(message, self._row_location(row))
            else:
                self._skip(row, TITLE_OR_NOTE)
        return self._body

    def _row_location(self, row: int) -> Location:
        return self._sheet.span(
            Area.around((row, c) for c in cells_in(self._sheet, row, self._span))
        )

    def _skip(self, row: int, reason: Label) -> None:
        self._log.note(reason, self._row_location(row))

    def _starts_something_else(self, row: int, cells: Mapping[int, Cell]) -> bool:
        """After a gap, a total or a note: a setting, or words where the figures should be."""
        body = self._body
        is_apart = row > body.bottom + self._usual_gap or body.bottom in self._strays[-1:]
        if not (is_apart or self._after_total) or not body.lines or len(cells) == 1:
            return False
        if self._columns.table_kind.key == SETTINGS or self._total_word(cells):
            return False
        setting = setting_match(Heading((cell_text(next(iter(cells.values()))),)))
        if len(cells) <= 3 and setting and setting.quality >= CLEAR:
            return True
        has_words = any(not is_dash(str(cells[c])) for c in self._numeric if c in cells)
        return has_words and not any(map(is_figure, cells.values()))

    def _sort(self, row: int, cells: Mapping[int, Cell]) -> None:
        body = self._body
        if self._is_numbering(row, cells):
            self._skip(row, tr("Column numbers; not read."))
        elif kind := self._total_word(cells):
            if kind is _TOTAL:
                body.totals.append(
                    Total(self._line(row, cells), self._group_start, len(body.lines))
                )
                self._group_start, self._after_total = len(body.lines), True
            self._skip(row, TOTAL_ROW)
        elif self._is_day(row, cells):
            body.groups.append(row)
        elif any(is_figure(cells[column]) for column in self._numeric if column in cells):
            self._add(row, cells)
        elif self._is_note(cells):
            body.asides.append(row)
            self._skip(row, TITLE_OR_NOTE)
        elif len(cells) > 1 or self._may_stand_alone(row, cells):
            self._add(row, cells)
        elif not self._is_group(row, cells):
            self._strays.append(row)

    def _is_day(self, row: int, cells: Mapping[int, Cell]) -> bool:
        """In a log, a date alone on its row is that of the trains under it."""
        if self._columns.table_kind.key != TRAIN_LOG or len(cells) > 1 or self._is_note(cells):
            return False
        ((column, cell),) = cells.items()
        if day := date_in(cell):
            self._groups = {**self._groups, "date": SourceCell(day, row, column)}
        return day is not None

    def _is_note(self, cells: Mapping[int, Cell]) -> bool:
        """In a table that is all text, such as the signatories, anything may be a record."""
        texts = [fold(cell_text(cell)) for cell in cells.values()]
        return bool(self._numeric) and len(texts) <= 3 and any(map(_NOTE.search, texts))

    def _is_numbering(self, row: int, cells: Mapping[int, Cell]) -> bool:
        if self._body.lines and not any(a.bottom == row - 1 for a in self._header.repeats):
            return False
        texts = [cell_text(cell).strip("().") for cell in cells.values()]
        numbers = [text for text in texts if text not in ("А", "Б", "В", "A", "B")]
        if len(numbers) < 2 or numbers != [str(n) for n in range(1, len(numbers) + 1)]:
            return False
        # Stations may be named 1, 2 and so on.
        below = [cell for c in self._names if (cell := self._sheet.cell(row + 1, c)) is not None]
        own = {cell_text(cells.get(column)) for column in self._names}
        if below and is_figure(below[0]):
            return len(numbers) > 2 and cell_text(below[0]) not in {"2", *own} - {"1"}
        return True

    def _total_word(self, cells: Mapping[int, Cell]) -> re.Pattern[str] | None:
        if self._columns.table_kind.key == SETTINGS:
            return None
        if len(self._ends) == 2 and all(not is_dash(cell_text(cells.get(c))) for c in self._ends):
            return None  # a station may be called Jami
        words = (cell for cell in cells.values() if not is_figure(cell) and not is_dash(str(cell)))
        first = one_script(str(next(words, ""))[:_LONGEST_NAME]).lower()
        return _TOTAL if _TOTAL.match(first) else _SUMMARY if _SUMMARY.match(first) else None

    def _may_stand_alone(self, row: int, cells: Mapping[int, Cell]) -> bool:
        """A station needs no figures. The section of a row with none is checked later."""
        ((column, cell),) = cells.items()
        names = {"stations": ("name",), SECTIONS: ("station", "section"), SETTINGS: ("setting",)}
        key = self._columns.table_kind.key
        if key == TIMETABLE and any(mapping.option for mapping in self._columns.mappings):
            names[TIMETABLE] = ("station",)  # no train of a printed timetable need stop there
        is_all_words = key not in _GROUPED_BY and not self._numeric
        if key not in names and (is_all_words or len(self._span) == 1):
            return column == min(self._names, default=None) and not self._sheet.merge_at(
                row, column
            )
        mappings = map(self._columns.of, names.get(key, ()))
        merge = self._sheet.merge_at(row, column)
        return (
            any(mapping and mapping.column == column for mapping in mappings)
            and (merge is None or not self._numeric & set(merge.columns))
            and len(cell_text(cell)) <= _LONGEST_NAME
            and not self._after_total
            and (row <= self._body.bottom + self._usual_gap or len(self._body.lines) < 3)
            and not (self._columns.table_kind.key == SECTIONS and self._option_named(cell))
        )

    def _is_group(self, row: int, cells: Mapping[int, Cell]) -> bool:
        ((column, cell),) = cells.items()
        text = cell_text(cell).rstrip(": ")
        name = _GROUPED_BY.get(self._columns.table_kind.key)
        mapping = self._columns.of(name) if name else None
        below = cells_in(self._sheet, row + 1, self._span) or cells_in(
            self._sheet, row + 2, self._span
        )
        said = self._option_named(cell)
        # With a column of its own, the group's name stands in it, over rows that leave it empty.
        is_free = mapping is None or (mapping.column == column and column not in below)
        if not said and name and below and is_free and not _SHIFT.search(text):
            said = {name: text}
        if said:
            self._groups = {
                **self._groups,
                **{k: SourceCell(v, row, column) for k, v in said.items()},
            }
            self._group_start, self._after_total = len(self._body.lines), False
            self._body.groups.append(row)
        return bool(said)

    def _option_named(self, cell: Cell) -> dict[str, str]:
        """What a row such as "Odd direction" says of the fields that have no column."""
        words, said = words_of(cell_text(cell)), {}
        concepts = {word.concept for word in words}
        for name in ("direction", "category", "basis", "traction"):
            declared = self._columns.table_kind.fields.get(name)
            named = choice_in(words, declared) if declared and not self._columns.of(name) else None
            # "Грузовая" alone with an unknown word is a station's name.
            if named and (concepts & {"direction", "train"} or all(w.concept for w in named[1])):
                said[name] = named[0].value
        is_of_others = "train" in concepts and concepts & lexicon.NOT_FREIGHT
        if self._columns.table_kind.key == SECTIONS and is_of_others and "freight" not in concepts:
            said.setdefault("category", "passenger")
        return said

    def _groups_of_caption(self) -> dict[str, SourceCell]:
        header, columns = self._header, self._columns
        corner = header.heading_area.top, header.heading_area.left
        groups = {name: SourceCell(text, *corner) for name, text in header.implied.items()}
        if columns.table_kind.key == TRAIN_LOG and (day := _day_of(header.titles)):
            groups["date"] = SourceCell(day, *corner)
        ways = context_concepts(header, frozenset({"even", "odd"}))
        if len(ways) == 1 and "direction" in columns.table_kind.fields:
            groups["direction"] = SourceCell(ways.pop(), *corner)
        if _GROUPED_BY.get(columns.table_kind.key) in ("park", "facility"):
            for text in (header.sheet.name, header.caption):
                if concepts_of(text) & {"park", "hump", "lead"} and len(words_of(text)) <= 3:
                    groups[_GROUPED_BY[columns.table_kind.key]] = SourceCell(text, *corner)
        return groups

    def _add(self, row: int, cells: Mapping[int, Cell]) -> None:
        lines = self._body.lines
        if 0 < len(lines) < 3:
            self._usual_gap = max(self._usual_gap, row - self._body.bottom)
        lines.append(self._line(row, cells))
        self._after_total = False

    def _line(self, row: int, own: Mapping[int, Cell]) -> BodyRow:
        cells = {column: SourceCell(cell, row, column) for column, cell in own.items()}
        lines = self._body.lines
        above = lines[-1].cells if len(lines) > self._group_start else {}
        if len(own) == len(self._span) and _DITTO.isdisjoint(own.values()):
            return BodyRow(row, cells, self._groups)
        for column in self._span:
            if column in own:
                if column in above and own[column] in _DITTO:
                    cells[column] = above[column]
            elif merge := self._sheet.merge_at(row, column):
                source = self._sheet.cell(merge.top, merge.left)
                is_alike = (merge.left in self._numeric) == (column in self._numeric)
                if source is not None and merge.top > self._header.heading_area.bottom and is_alike:
                    cells[column] = SourceCell(source, merge.top, merge.left)
            elif column in self._carried and column in above:
                cells[column] = above[column]
        return BodyRow(row, cells, self._groups)
