"""Reads a cell as a field's value, in the field's unit. It asks where two readings fit."""

import datetime
import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from railcap_engine.files.importing.cells import (
    dates,
    decimal_separator,
    number_formats,
    time_formats,
)
from railcap_engine.files.importing.cells.decimal_separator import Mark
from railcap_engine.files.importing.cells.read_values import CellValue, Row, Unread
from railcap_engine.files.importing.detection.column_roles import Columns
from railcap_engine.files.importing.detection.table_body import BodyRow, SourceCell
from railcap_engine.files.importing.headings import lexicon, units
from railcap_engine.files.importing.headings.column_mapping import ColumnMapping
from railcap_engine.files.importing.headings.meanings import option_named
from railcap_engine.files.importing.headings.qualifying_words import topics_in
from railcap_engine.files.importing.headings.table_kinds import (
    DATES,
    SECTIONS,
    SPAN,
    TIMES,
    table_kinds,
)
from railcap_engine.files.importing.readers.worksheet import (
    Cell,
    MinutesSeconds,
    NumberWithUnit,
    Percentage,
    Uncalculated,
    cell_text,
)
from railcap_engine.files.importing.remarks import RemarkLog
from railcap_engine.i18n import Text, format_clock, tr
from railcap_engine.model.fields.declaration import Field, Kind
from railcap_engine.model.fields.values import (
    BadValue,
    fits,
    fold,
    is_dash,
    parse_number,
    thousands_reading,
)

_EXCEL_ERROR = re.compile(r"#[A-ZА-Я/0]+[!?]|#N/A|#Н/Д|#{3,}")
_DURATION = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?")
_BARE_CLOCK = re.compile(r"([01]\d|2[0-3])([0-5]\d)")
_WITH_UNIT = re.compile(r"(.*\d) ?([^\d\s.,][^\d]{0,10})")
_FORMATTED_LABEL = re.compile(r"(\d+)[.,]0|(\d[ ,.]\d{3})")  # train 52.0 or 3,471
_DOUBTFUL_RUN_MIN = 300  # 5:00 on one section is far likelier minutes and seconds
_IN_HUNDREDS = frozenset(
    {"length_m", "useful_length_m", "curve_length_m", "curve_radius_m", "mass_t", "power_kw"}
)
_DIGITS_KEPT = 9  # so that 15900 m is exactly 15.9 km
_TWO_UNITS = {units.HOURS_MINUTES: 60, units.MINUTES_SECONDS: 1}  # the larger one, in minutes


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


def _in_plain_words(text: str, field: Field) -> str:
    """What "single-track", "forbidden" or "2030 г." is in this field."""
    if text[-1:].isdigit():
        return text
    words = lexicon.VALUE_WORDS.get("yes or no" if field.kind is Kind.YES_NO else field.name, {})
    said = (value for pattern, value in words.items() if re.fullmatch(pattern, fold(text)))
    return next(said, str((field.name == "year" and dates.year_in(text)) or text))


class CellReader:
    """Reads the cells of one table. It puts each question once."""

    def __init__(self, columns: Columns, lines: Sequence[BodyRow], log: RemarkLog) -> None:
        self._header, self._fields = columns.header, columns.table_kind.fields
        self._lines, self._log, self._qualifiers = lines, log, columns.qualifiers
        self._units: dict[object, tuple[units.Unit | None, float | None]] = {}
        self._answers: dict[str, str | None] = {}
        self._columns_shown: dict[int, tuple[set[str], tuple[float, float] | None]] = {}
        self._known: dict[object, object] = {}
        self._told: set[int] = set()
        clocks = (c for c in columns.mappings if self._fields[c.field].kind is Kind.CLOCK)
        self._clock_columns = {mapping.column for mapping in clocks if not mapping.smaller}

    @property
    def minutes(self) -> Field:
        """A field to read any duration as."""
        return table_kinds()[SECTIONS].fields["even_min"]

    def row(self, mappings: Iterable[ColumnMapping], line: BodyRow) -> Row:
        return {mapping.field: self.entry(mapping, line) for mapping in mappings}

    def entry(self, mapping: ColumnMapping, line: BodyRow, field: Field | None = None) -> CellValue:
        if mapping.smaller:
            return self._in_two_units(mapping, mapping.smaller, line)
        source = line.cells.get(mapping.column)
        if source is None:
            return CellValue(None, self._header.sheet, line.row, mapping.column)
        if mapping.field == "curve_radius_m" and "remark" in mapping.heading.concepts:
            radius = number_formats.RADIUS.search(cell_text(source.cell))
            return CellValue(radius and float(radius[1]), self._header.sheet, *source[1:])
        if mapping.field in DATES:
            text = cell_text(source.cell)
            value: object = dates.date_of_column(source.cell) or (None if is_dash(text) else text)
        elif type(source.cell) is str and mapping.half is None:
            # Long tables repeat their texts, and what is said of one is said once for its column.
            field = field or self._fields[mapping.field]
            key = source.cell, source.column, field.name, mapping.heading.levels, mapping.unit
            if key not in self._known:
                self._known[key] = self._value(mapping, field, source)
            value = self._known[key]
        else:
            value = self._value(mapping, field or self._fields[mapping.field], source)
        return CellValue(value, self._header.sheet, source.row, source.column)

    def _in_two_units(
        self, mapping: ColumnMapping, smaller: ColumnMapping, line: BodyRow
    ) -> CellValue:
        field = self._fields[mapping.field]
        is_clock = field.kind is Kind.CLOCK
        part = self.minutes if is_clock else field
        parts = [self.entry(c, line, part) for c in (replace(mapping, smaller=None), smaller)]
        given = [entry for entry in parts if entry.value is not None]
        if field.kind is Kind.TEXT:
            return next(iter(given), parts[0])
        if bad := next((entry for entry in given if entry.number is None), None):
            return bad._replace(value=Unread(cell_text(line.cells[bad.column].cell)))
        if parts[0].value is None and mapping.field in ("km_post", *SPAN) and given:
            return parts[0]._replace(value=Unread(cell_text(given[0].cell)))  # no kilometre
        total = sum(entry.number or 0 for entry in given)
        value = format_clock(total) if is_clock else total
        return given[0]._replace(value=value) if given else parts[0]

    def _value(self, mapping: ColumnMapping, field: Field, source: SourceCell) -> object:
        cell = source.cell
        if field.kind is Kind.CLOCK and isinstance(cell, str):
            cell = dates.split_date(cell)[1] or cell
        halves = (
            number_formats.halves(cell, field)
            if mapping.half is not None and isinstance(cell, str)
            else ()
        )
        if isinstance(cell, str):
            if mapping.half is not None and len(halves) == 2:
                cell = halves[mapping.half]
            cell = unicodedata.normalize("NFC", " ".join(cell.split()))
            cell = _in_plain_words(cell, field) if field.kind is not Kind.TEXT else cell
            if not cell or is_dash(cell):
                return None
            if cell[0] == "#" and _EXCEL_ERROR.fullmatch(cell):
                return Unread(cell)
        elif isinstance(cell, datetime.datetime) and cell.year < dates.FIRST_REAL_YEAR:
            cell = cell - datetime.datetime(1899, 12, 31)
        elif fault := fault_of(cell, field):
            self._log.warn(fault, self._header.sheet.location(source.row, source.column))
            return Unread(cell_text(cell))
        if field.kind in (Kind.NUMBER, Kind.WHOLE):
            is_alone = mapping.half is not None and len(halves) < 2
            if is_alone and not self._takes_lone_figure(mapping, source):
                return None
            return self._number(mapping, field, SourceCell(cell, source.row, source.column))
        if field.kind is Kind.CLOCK:
            return self._clock(source._replace(cell=cell))
        text = cell_text(cell)
        if field.name in ("train", "track") and (label := _FORMATTED_LABEL.fullmatch(text)):
            return re.sub(r"\D", "", label[1] or label[2])
        option = None if field.kind is Kind.TEXT else option_named(text, field)
        return text if option is None else option

    def _takes_lone_figure(self, mapping: ColumnMapping, source: SourceCell) -> bool:
        if mapping.heading.without in ("radius", "grade", "length"):
            return not mapping.half  # a radius alone is not its curve's length too
        message = tr("The heading asks for two figures, but there is one. It is used for both.")
        self._log.warn(message, self._header.sheet.location(source.row, source.column))
        return True

    def _number(self, mapping: ColumnMapping, field: Field, source: SourceCell) -> object:
        cell = source.cell
        unit, factor = usual = self._unit(mapping, field)
        if isinstance(cell, Percentage):
            number, unit = cell * 100, units.PER_CENT
        elif isinstance(cell, NumberWithUnit):
            number, unit = float(cell), self._unit_of_format(cell, source) or unit
        elif unit in _TWO_UNITS and (both := self._two_units(source, unit)):
            if both[1] >= 60:
                return Unread(cell_text(cell))
            number, unit = (both[0] + both[1] / 60) * _TWO_UNITS[unit], units.MINUTES
        elif isinstance(cell, (float, int)) and not isinstance(cell, bool) and abs(cell) < 1e300:
            number = float(cell)
        elif isinstance(cell, str) and (read := self._spelled(field, source, unit)):
            number, unit = read
        elif (minutes := self._duration(mapping, field, source, unit)) is not None:
            number, unit = minutes, units.MINUTES
        else:
            return cell_text(cell)
        if unit is units.PER_CENT and units.unit_of(field) is units.PER_MILLE:
            unit = self._per_cent_or_mille(source)
        if unit is not usual[0]:
            factor = units.factor(unit, field) if unit else 1
        if factor is None:
            return Unread(cell_text(cell))
        is_as_given = factor == 1 and not isinstance(cell, Percentage)
        return number if is_as_given else round(number * factor, _DIGITS_KEPT)

    def _unit_of_format(self, cell: NumberWithUnit, source: SourceCell) -> units.Unit | None:
        unit = units.unit_named(cell.unit)
        if unit is None and topics_in(cell.unit, "", True):
            message = tr("The cell's format adds “{text}”, which is not read.", text=cell.unit)
            self._qualifiers.doubt(message, self._header.column_location(source.column))
        return unit

    def _two_units(self, source: SourceCell, unit: units.Unit) -> tuple[int, int] | None:
        """Under "h.min", a bare 45 is minutes unless the column has such figures as 1.30."""
        text = cell_text(source.cell)
        with suppress(BadValue):  # 17.333 is neither: its 333 seconds will refuse it
            whole, _, fraction = cell_text(parse_number(text)).partition(".")
            if fraction and whole.isdigit():
                return int(whole), int(fraction.ljust(2, "0"))
        is_bare = text.isdigit() and unit is units.HOURS_MINUTES
        if is_bare and source.column not in self._pointed_columns:
            return None
        return time_formats.in_two_units(text)

    @cached_property
    def _pointed_columns(self) -> set[int]:
        return {
            column
            for line in self._lines
            for column, source in line.cells.items()
            if re.fullmatch(r"\d+[.,]\d\d?", cell_text(source.cell))
        }

    def _unit(self, mapping: ColumnMapping, field: Field) -> tuple[units.Unit | None, float | None]:
        """The heading's unit, and its factor."""
        key = mapping.heading.levels, field.name, mapping.unit
        if key not in self._units:
            unit = mapping.unit or mapping.heading.unit_for(field)
            self._units[key] = unit, units.factor(unit, field) if unit else 1
        return self._units[key]

    def _spelled(
        self, field: Field, source: SourceCell, unit: units.Unit | None
    ) -> tuple[float, units.Unit | None] | None:
        text = number_formats.in_digits(str(source.cell))
        if (metres := number_formats.spelled_length_m(text)) is not None:
            return metres, units.METRES
        if field.name == "useful_length_m" and (least := number_formats.least_of_list(text)):
            self._say_once(source, text, least)
            return least, unit
        if field.name == "grade":
            text = number_formats.with_sign(text)
        elif field.name in ("km_post", *SPAN):
            post = number_formats.post_km(text, unit is units.PICKETS)
            if post is not None:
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
        if len(possible) == 2 and self._groups_thousands(text, source, field, factor):
            return thousands, unit
        return next(iter(possible), number), unit

    def _column(self, column: int) -> list[Cell]:
        return [line.cells[column].cell for line in self._lines if column in line.cells]

    @cached_property
    def _decimal_marks(self) -> set[str]:
        return decimal_separator.decimal_marks(
            at.cell for line in self._lines for at in line.cells.values()
        )

    def _groups_thousands(self, text: str, source: SourceCell, field: Field, factor: float) -> bool:
        """Whether "1,250" is over a thousand, where the field allows both readings."""
        mark, small = "," if "," in text else ".", parse_number(text)
        if source.column not in self._columns_shown:
            cells = self._column(source.column)
            self._columns_shown[source.column] = (
                decimal_separator.decimal_marks(cells),
                decimal_separator.certain_range(cells),
            )
        own_marks, others = self._columns_shown[source.column]
        if len(own_marks) == 1:
            return mark not in own_marks
        by_size = decimal_separator.mark_by_size(small, others)
        by_custom = decimal_separator.mark_by_custom(
            mark, self._decimal_marks, self._header.sheet.separator
        )
        readings = {by_size, by_custom} - {None}
        # With no other figure to go by, custom cannot make a length of 1,600 m into 1.6 m.
        is_unlikely = not by_size and readings == {Mark.DECIMAL} and field.name in _IN_HUNDREDS
        if len(readings) == 1 and not (is_unlikely and factor == 1):
            is_large = Mark.THOUSANDS in readings
            if not (by_size and by_custom) and by_size is not Mark.DECIMAL:
                self._say_once(source, text, thousands_reading(text) if is_large else small)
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
        return self._ask(f"mark{mark}", message, source, labels) == Mark.THOUSANDS

    def _say_once(self, source: SourceCell, text: str, value: object) -> None:
        if source.column not in self._told:
            self._told.add(source.column)
            message = tr(
                "“{text}” is read as {value}, and so are the like in its column. "
                "Check that it is so.",
                text=text,
                value=value,
            )
            self._log.warn(message, self._header.sheet.location(source.row, source.column))

    def _clock(self, source: SourceCell) -> object:
        if isinstance(source.cell, str) and (digits := _BARE_CLOCK.fullmatch(source.cell)):
            self._say_once(source, source.cell, clock := f"{digits[1]}:{digits[2]}")
            return clock
        if not isinstance(source.cell, int | float) or not self._has_pointed_clocks:
            return time_formats.clock_entry(source.cell)
        typed = f"{source.cell:.2f}"
        self._say_once(source, typed, typed.replace(".", ":"))
        return typed

    @cached_property
    def _has_pointed_clocks(self) -> bool:
        cells = (cell for column in self._clock_columns for cell in self._column(column))
        return time_formats.are_pointed_clocks(
            [cell for cell in cells if isinstance(cell, int | float)]
        )

    def _per_cent_or_mille(self, source: SourceCell) -> units.Unit:
        message = tr(
            "The grades are marked %, which is often typed for ‰. Say which, or head them with ‰."
        )
        labels = {"mille": tr("Per mille, ‰"), "cent": tr("Per cent, %")}
        is_per_cent = self._ask("unit", message, source, labels) == "cent"
        return units.PER_CENT if is_per_cent else units.PER_MILLE

    def _duration(
        self, mapping: ColumnMapping, field: Field, source: SourceCell, unit: units.Unit | None
    ) -> float | None:
        """The minutes in a time cell, or in text such as 0:27:30."""
        cell, own = source.cell, units.unit_of(field)
        if own is None or own.dimension != "time":
            return None
        if isinstance(cell, MinutesSeconds):
            return cell.total_seconds() / 60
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
            mapping.field in TIMES
            and (unit is None or unit is units.MINUTES)
            and mapping.column in self._long_times
        ):
            message = tr(
                "“{text}” can be hours and minutes, or minutes and seconds. "
                "Say which, or put h:mm or mm:ss in the heading.",
                text=cell_text(cell),
            )
            labels = {"hours": tr("Hours and minutes"), "minutes": tr("Minutes and seconds")}
            if self._ask("duration", message, source, labels) != "hours":
                return minutes / 60
        return minutes

    @cached_property
    def _long_times(self) -> set[int]:
        """The columns that have a duration too long for a section."""
        return {
            column
            for line in self._lines
            for column, source in line.cells.items()
            for hours in re.findall(r"(?<![:\d])(\d{1,4}):\d\d", cell_text(source.cell))
            if int(hours) * 60 >= _DOUBTFUL_RUN_MIN
        }

    def _ask(
        self, topic: str, message: Text, source: SourceCell, labels: dict[str, Text]
    ) -> str | None:
        key = f"{self._header.layout}/{topic}"
        if key not in self._answers:
            location = self._header.sheet.location(source.row, source.column)
            self._answers[key] = self._log.ask(key, message, location, labels)
        return self._answers[key]
