"""A cell as an entry for a field: in the field's unit, and never by a silent guess."""

import datetime
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

from railcap_engine.files.importing.cells import decimal_separator, number_formats, time_formats
from railcap_engine.files.importing.cells.decimal_separator import Mark
from railcap_engine.files.importing.detection.column_roles import Columns
from railcap_engine.files.importing.detection.table_body import Line, Located
from railcap_engine.files.importing.headings import units
from railcap_engine.files.importing.headings.column_mapping import Claim
from railcap_engine.files.importing.headings.meanings import choice_in
from railcap_engine.files.importing.headings.table_kinds import SECTIONS, SPAN, TIMES, targets
from railcap_engine.files.importing.headings.words import one_script, words_of
from railcap_engine.files.importing.readers.worksheet import (
    Cell,
    Percentage,
    Spot,
    Uncalculated,
    Worksheet,
    cell_text,
)
from railcap_engine.files.importing.remarks import Dialogue
from railcap_engine.i18n import Text, format_clock, tr
from railcap_engine.model.fields.declaration import Field, Kind
from railcap_engine.model.fields.values import (
    BadValue,
    fits,
    is_dash,
    parse_number,
    parse_value,
    thousands_reading,
)

_EXCEL_ERROR = re.compile(r"#[A-ZА-Я/0]+[!?]|#N/A|#Н/Д|#{3,}")
_DURATION = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?")
_WITH_UNIT = re.compile(r"(.*\d) ?([^\d\s.,][^\d]{0,10})")
_FORMATTED_LABEL = re.compile(r"(\d+)[.,]0|(\d[ ,.]\d{3})")  # train 52.0 or 3,471
_DOUBTFUL_RUN_MIN = 300  # 5:00 on one section is far likelier minutes and seconds
_DIGITS_KEPT = 9  # so that 15900 m is exactly 15.9 km
_FIRST_REAL_YEAR = 1905  # Excel keeps a time of over a day as a date in 1900 or 1904


@dataclass(frozen=True)
class Unread:
    """What a cell shows when it cannot be taken at all. It is kept as a rejected entry."""

    text: str


class CellValue(NamedTuple):
    value: object
    sheet: Worksheet
    row: int
    column: int

    @property
    def spot(self) -> Spot:
        return self.sheet.spot(self.row, self.column)

    @property
    def number(self) -> float | None:
        return self.value if isinstance(self.value, int | float) else None


Row: TypeAlias = dict[str, CellValue]


def fault_of(cell: Cell, field: Field) -> Text | None:
    """Why a cell does not hold what its owner sees or typed."""
    if isinstance(cell, Uncalculated):
        return tr(
            "The formula here was saved without its value. "
            "Open the file in Excel and save it again."
        )
    if isinstance(cell, datetime.date) and field.kind is not Kind.CLOCK:
        return tr(
            "Excel has turned what was typed here into the date {date}. "
            "Format the cell as text and type it again.",
            date=cell_text(cell),
        )
    return None


class CellReader:
    """Reads the cells of one table. It puts each question once."""

    def __init__(self, columns: Columns, lines: Sequence[Line], dialogue: Dialogue) -> None:
        self._head, self._fields = columns.head, columns.target.fields
        self._lines, self._dialogue = lines, dialogue
        self._units: dict[object, tuple[units.Unit | None, float | None]] = {}
        self._answers: dict[str, str | None] = {}
        self._columns_shown: dict[int, tuple[set[str], tuple[float, float] | None]] = {}
        self._told: set[int] = set()
        clocks = (c for c in columns.claims if self._fields[c.field].kind is Kind.CLOCK)
        self._clock_columns = {claim.column for claim in clocks if not claim.smaller}

    def row(self, claims: Iterable[Claim], line: Line) -> Row:
        return {claim.field: self.entry(claim, line) for claim in claims}

    def entry(self, claim: Claim, line: Line, field: Field | None = None) -> CellValue:
        if claim.smaller:
            return self._in_two_units(claim, claim.smaller, line)
        located = line.cells.get(claim.column)
        if located is None:
            return CellValue(None, self._head.sheet, line.row, claim.column)
        value = self._value(claim, field or self._fields[claim.field], located)
        return CellValue(value, self._head.sheet, located.row, located.column)

    def _in_two_units(self, claim: Claim, smaller: Claim, line: Line) -> CellValue:
        field = self._fields[claim.field]
        is_clock = field.kind is Kind.CLOCK
        part = targets()[SECTIONS].fields["even_min"] if is_clock else field
        parts = [self.entry(c, line, part) for c in (replace(claim, smaller=None), smaller)]
        given = [entry for entry in parts if entry.value is not None]
        if bad := next((entry for entry in given if entry.number is None), None):
            return bad._replace(value=Unread(cell_text(line.cells[bad.column].cell)))
        total = sum(entry.number or 0 for entry in given)
        value = format_clock(total) if is_clock else total
        return given[0]._replace(value=value) if given else parts[0]

    def _value(self, claim: Claim, field: Field, located: Located) -> object:
        cell = located.cell
        halves = (
            number_formats.halves(cell, field)
            if claim.half is not None and isinstance(cell, str)
            else ()
        )
        if isinstance(cell, str):
            if claim.half is not None and len(halves) == 2:
                cell = halves[claim.half]
            cell = unicodedata.normalize("NFC", " ".join(cell.split()))
            if not cell or is_dash(cell):
                return None
            if cell[0] == "#" and _EXCEL_ERROR.fullmatch(cell):
                return Unread(cell)
        elif isinstance(cell, datetime.datetime) and cell.year < _FIRST_REAL_YEAR:
            cell = cell - datetime.datetime(1899, 12, 31)
        elif fault := fault_of(cell, field):
            self._dialogue.warn(fault, self._head.sheet.spot(located.row, located.column))
            return Unread(cell_text(cell))
        if field.kind in (Kind.NUMBER, Kind.WHOLE):
            if claim.half is not None and len(halves) < 2:
                self._warn_of_one_figure(located)
            return self._number(claim, field, Located(cell, located.row, located.column))
        if field.kind is Kind.CLOCK:
            return self._clock(located._replace(cell=cell))
        text = cell_text(cell)
        if field.name in ("train", "track") and (label := _FORMATTED_LABEL.fullmatch(text)):
            return re.sub(r"\D", "", label[1] or label[2])
        return text if field.kind is Kind.TEXT else _option(field, text)

    def _warn_of_one_figure(self, located: Located) -> None:
        message = tr("The heading asks for two figures, but there is one. It is used for both.")
        self._dialogue.warn(message, self._head.sheet.spot(located.row, located.column))

    def _number(self, claim: Claim, field: Field, located: Located) -> object:
        cell = located.cell
        unit, factor = usual = self._unit(claim, field)
        if isinstance(cell, Percentage):
            number, unit = cell * 100, units.PER_CENT
        elif isinstance(cell, (float, int)) and not isinstance(cell, bool) and abs(cell) < 1e300:
            number = float(cell)
        elif isinstance(cell, str) and (read := self._spelled(field, located, unit)):
            number, unit = read
        elif (minutes := self._duration(claim, field, located, unit)) is not None:
            number, unit = minutes, units.MINUTES
        else:
            return cell_text(cell)
        if unit is units.PER_CENT and units.unit_of(field) is units.PER_MILLE:
            unit = self._per_cent_or_mille(located)
        if unit is not usual[0]:
            factor = units.factor(unit, field) if unit else 1
        if factor is None:
            return Unread(cell_text(cell))
        is_as_given = factor == 1 and not isinstance(cell, Percentage)
        return number if is_as_given else round(number * factor, _DIGITS_KEPT)

    def _unit(self, claim: Claim, field: Field) -> tuple[units.Unit | None, float | None]:
        """The heading's unit, and its factor."""
        key = claim.heading.levels, field.name
        if key not in self._units:
            unit = claim.heading.unit_for(field)
            self._units[key] = unit, units.factor(unit, field) if unit else 1
        return self._units[key]

    def _spelled(
        self, field: Field, located: Located, unit: units.Unit | None
    ) -> tuple[float, units.Unit | None] | None:
        text = number_formats.in_digits(str(located.cell))
        if field.name in ("km_post", *SPAN) and (post := number_formats.post_km(text)) is not None:
            return post, None
        if not text[-1].isdigit() and (parts := _WITH_UNIT.fullmatch(text)):
            text, unit = parts[1], units.unit_named(parts[2])
            if unit is None:
                return None
        try:
            number = parse_number(text)
        except BadValue:
            return None
        if (thousands := thousands_reading(text)) is None:
            return number, unit
        factor = (units.factor(unit, field) if unit else None) or 1
        possible = [n for n in (number, thousands) if fits(field, round(n * factor, _DIGITS_KEPT))]
        if len(possible) == 2 and self._groups_thousands(text, located):
            return thousands, unit
        return next(iter(possible), number), unit

    def _column(self, column: int) -> list[Cell]:
        return [line.cells[column].cell for line in self._lines if column in line.cells]

    @cached_property
    def _decimal_marks(self) -> set[str]:
        return decimal_separator.decimal_marks(
            at.cell for line in self._lines for at in line.cells.values()
        )

    def _groups_thousands(self, text: str, located: Located) -> bool:
        """Whether "1,250" is over a thousand, where the field allows both readings."""
        mark, small = "," if "," in text else ".", parse_number(text)
        if located.column not in self._columns_shown:
            cells = self._column(located.column)
            self._columns_shown[located.column] = (
                decimal_separator.decimal_marks(cells),
                decimal_separator.certain_range(cells),
            )
        own_marks, others = self._columns_shown[located.column]
        if len(own_marks) == 1:
            return mark not in own_marks
        by_size = decimal_separator.mark_by_size(small, others)
        by_custom = decimal_separator.mark_by_custom(
            mark, self._decimal_marks, self._head.sheet.separator
        )
        readings = {by_size, by_custom} - {None}
        if len(readings) == 1:
            is_large = Mark.THOUSANDS in readings
            if not (by_size and by_custom) and by_size is not Mark.DECIMAL:
                self._say_once(located, text, thousands_reading(text) if is_large else small)
            return is_large
        message = tr(
            "“{text}” can be {small} or {large}. Say which, or write it without the mark.",
            text=text,
            small=small,
            large=thousands_reading(text),
        )
        labels: dict[str, Text] = {
            Mark.DECIMAL: tr("It is {number}", number=small),
            Mark.THOUSANDS: tr("It is {number}", number=thousands_reading(text)),
        }
        return self._ask(f"mark{mark}", message, located, labels) == Mark.THOUSANDS

    def _say_once(self, located: Located, text: str, value: object) -> None:
        if located.column not in self._told:
            self._told.add(located.column)
            message = tr(
                "“{text}” is read as {value}, and so are the like in its column. "
                "Check that it is so.",
                text=text,
                value=value,
            )
            self._dialogue.warn(message, self._head.sheet.spot(located.row, located.column))

    def _clock(self, located: Located) -> object:
        if not isinstance(located.cell, int | float) or not self._has_pointed_clocks:
            return time_formats.clock_entry(located.cell)
        typed = f"{located.cell:.2f}"
        self._say_once(located, typed, typed.replace(".", ":"))
        return typed

    @cached_property
    def _has_pointed_clocks(self) -> bool:
        cells = (cell for column in self._clock_columns for cell in self._column(column))
        return time_formats.are_pointed_clocks(
            [cell for cell in cells if isinstance(cell, int | float)]
        )

    def _per_cent_or_mille(self, located: Located) -> units.Unit:
        message = tr(
            "The grades are marked %, which is often typed for ‰. Say which, or head them with ‰."
        )
        labels = {"mille": tr("Per mille, ‰"), "cent": tr("Per cent, %")}
        is_per_cent = self._ask("unit", message, located, labels) == "cent"
        return units.PER_CENT if is_per_cent else units.PER_MILLE

    def _duration(
        self, claim: Claim, field: Field, located: Located, unit: units.Unit | None
    ) -> float | None:
        """The minutes in a time cell, or in text such as 0:27:30."""
        cell, own = located.cell, units.unit_of(field)
        if own is None or own.dimension != "time":
            return None
        if isinstance(cell, str) and (spelled := time_formats.spelled_duration(cell)) is not None:
            return spelled
        parts = _DURATION.fullmatch(
            cell_text(cell).partition(".")[0] if not isinstance(cell, str) else cell
        )
        if parts is None:
            return None
        minutes = int(parts[1]) * 60 + int(parts[2]) + int(parts[3] or 0) / 60
        # Excel takes a typed 27:30 for 27 hours and a half.
        may_be_seconds = (
            not parts[3] if isinstance(cell, str) else minutes >= 60 and parts[3] in (None, "00")
        )
        if not may_be_seconds or unit is units.HOURS_MINUTES:
            return minutes
        if unit is units.MINUTES_SECONDS:
            return minutes / 60
        if (
            claim.field in TIMES
            and (unit is None or unit is units.MINUTES)
            and claim.column in self._long_times
        ):
            message = tr(
                "“{text}” can be hours and minutes, or minutes and seconds. "
                "Say which, or put h:mm or mm:ss in the heading.",
                text=cell_text(cell),
            )
            labels = {"hours": tr("Hours and minutes"), "minutes": tr("Minutes and seconds")}
            if self._ask("duration", message, located, labels) != "hours":
                return minutes / 60
        return minutes

    @cached_property
    def _long_times(self) -> set[int]:
        """The columns that have a duration too long for a section."""
        return {
            column
            for line in self._lines
            for column, located in line.cells.items()
            for hours in re.findall(r"(?<![:\d])(\d{1,4}):\d\d", cell_text(located.cell))
            if int(hours) * 60 >= _DOUBTFUL_RUN_MIN
        }

    def _ask(
        self, topic: str, message: Text, located: Located, labels: dict[str, Text]
    ) -> str | None:
        key = f"{self._head.layout}/{topic}"
        if key not in self._answers:
            spot = self._head.sheet.spot(located.row, located.column)
            self._answers[key] = self._dialogue.ask(key, message, spot, labels)
        return self._answers[key]


def _option(field: Field, text: str) -> object:
    """A choice may come with a word or two more: "passenger trains", "odd direction"."""
    for spelling in (text, one_script(text)):
        try:
            return parse_value(field, spelling)
        except BadValue:
            continue
    named = choice_in(words_of(text.partition("(")[0]), field) if field.choices else None
    if named and all(word.concept in ("train", "direction", "run") for word in named[1]):
        return named[0]
    return text
