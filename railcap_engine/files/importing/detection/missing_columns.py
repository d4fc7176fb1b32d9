"""A table of a known kind lacks a figure, and has columns that we do not know: which is it?"""

from collections.abc import Iterator, Sequence
from itertools import islice

from railcap_engine.files.importing.detection.column_roles import Columns
from railcap_engine.files.importing.detection.table_body import BodyRow
from railcap_engine.files.importing.detection.table_search import TableHeader, readings
from railcap_engine.files.importing.headings import lexicon
from railcap_engine.files.importing.headings.column_mapping import score
from railcap_engine.files.importing.headings.header_rows import is_figure
from railcap_engine.files.importing.headings.meanings import (
    CLEAR,
    Heading,
    column_matches,
    concepts_of_column,
)
from railcap_engine.files.importing.headings.table_kinds import SECTIONS, SETTINGS, SPAN
from railcap_engine.files.importing.headings.units import unit_of
from railcap_engine.files.importing.readers.worksheet import cell_text
from railcap_engine.files.importing.remarks import SKIP, Option, RemarkLog
from railcap_engine.i18n import joined, tr
from railcap_engine.model.fields.declaration import Kind
from railcap_engine.model.fields.values import is_dash

_WANTED = {
    SECTIONS: ("length_km", "even_min", "odd_min"),
    "stations": ("tracks", "useful_length_m"),
    "locomotives": (
        *("mass_t", "length_m", "design_speed_kmh", "design_effort_kn"),
        *("starting_effort_kn", "top_speed_kmh"),
    ),
    "wagons": ("axles", "gross_t", "load_t", "axle_load_t", "length_m"),
    "wagon_types": ("axles", "tare_t", "capacity_t", "length_m"),
    "flows": ("pairs", "displacement"),
    "facilities": ("time_per_train_min", "breaks_min"),
    "train_log": ("departure",),
}
"""Figures that a table can be read without, but that an unknown column may well hold."""

_WAGON_MASSES = {"gross_t", "load_t", "axle_load_t"}
_GIVEN_BY = {
    "length_km": {"km_post", *SPAN},
    "even_min": {"either_min"},
    "odd_min": {"either_min"},
    **dict.fromkeys(_WAGON_MASSES, _WAGON_MASSES),
    "departure": {"dwell_min", "departure_date"},
}
_ROWS_SAMPLED = 40
_MOST_OPTIONS = 12
_MOST_LACKING = 2


def likely_kind(header: TableHeader) -> TableHeader:
    """An unrecognised table as the kind that it plainly is, if other columns may be its keys."""
    options = readings(header)
    if len(options) > 1 and len(options[0].mappings) == 1 and score(options[1].mappings) >= CLEAR:
        return header  # a lone "Length" may be anything's
    for likely in options[:1]:
        assert likely.table_kind
        lacking = likely.table_kind.lacks({m.field for m in likely.mappings} | {*likely.implied})
        clear = {m.column for m in likely.mappings if m.quality >= CLEAR}
        free = header.headings.keys() - {m.column for m in likely.mappings}
        is_plain = len(clear) >= len(lacking) and 3 * len(clear) >= len(header.headings)
        is_askable = 0 < len(lacking) <= min(len(free), _MOST_LACKING)
        if is_plain and is_askable and likely.table_kind.key != SETTINGS:
            return likely
    return header


def lacking_options(
    columns: Columns, lines: Sequence[BodyRow], lacking: Sequence[str], log: RemarkLog
) -> list[Option]:
    """The ways to fill the columns without which the table cannot be read."""
    free = _free_columns(columns, lines, log)
    found = {}
    for name in lacking:
        is_of_figures = columns.table_kind.fields[name].kind not in (Kind.TEXT, Kind.CHOICE)
        alike = [column for column, has_figures in free.items() if has_figures == is_of_figures]
        fitting = [column for column in alike if _may_be(columns, column, name)]
        found[name] = fitting or alike or ([] if is_of_figures else list(free))
    return _options(columns, found, is_last=False) if all(found.values()) else []


def ask_for_wanted(columns: Columns, lines: Sequence[BodyRow], log: RemarkLog) -> None:
    header, read = columns.header, {mapping.field for mapping in columns.all}
    if columns.table_kind.key == SECTIONS and not columns.time_sets:
        read.add("either_min")  # two unknown columns of times have a question of their own
    wanted = [
        name
        for name in _WANTED.get(columns.table_kind.key, ())
        if read.isdisjoint({name, *_GIVEN_BY.get(name, ())})
    ]
    free = _free_columns(columns, lines, log) if wanted else {}
    found = {
        name: fitting
        for name in wanted
        if (fitting := [c for c in free if free[c] and _may_be(columns, c, name)])
    }
    if not found:
        return
    unknown = sorted({column for fitting in found.values() for column in fitting})
    message = tr(
        "These headings are not understood: {headings}. Say what they are, or head them as in a "
        "blank template.",
        headings=joined(
            tr("“{heading}”", heading=header.headings[column].full.text) for column in unknown
        ),
    )
    none = Option(tr("Do not read them"), {header.column_key(c): SKIP for c in unknown})
    columns.reasons.update(dict.fromkeys(unknown, ""))
    log.block(
        message, header.column_location(unknown[0]), [*_options(columns, found, is_last=True), none]
    )


def _free_columns(columns: Columns, lines: Sequence[BodyRow], log: RemarkLog) -> dict[int, bool]:
    """The filled columns that nothing explains, and whether each holds figures."""
    header, free = columns.header, {}
    explained = {c for m in (*columns.all, *header.mappings) for c in m.columns} | {
        *columns.reasons
    }
    for column in header.headings:
        if column in explained or header.column_key(column) in log.answers:
            continue
        cells = [line.cells[column].cell for line in lines[:_ROWS_SAMPLED] if column in line.cells]
        texts = [text for text in map(cell_text, cells) if not is_dash(text)]
        is_numbering = len(texts) > 2 and any(
            texts == [str(n + first) for n in range(len(texts))] for first in (0, 1)
        )
        if texts and not is_numbering:
            free[column] = 2 * sum(map(is_figure, texts)) > len(texts)
    return free


def _may_be(columns: Columns, column: int, name: str) -> bool:
    """Neither the heading's unit nor a word of it says that the column is something else."""
    heading: Heading = columns.header.headings[column].full
    field = columns.table_kind.fields[name]
    if not heading.levels or (heading.units and not heading.unit_for(field)):
        return False
    if unit_of(field) and field.about.unit and not heading.units and column_matches(heading):
        return False  # another table's column, such as "Year"
    said = heading.concepts & (lexicon.QUANTITIES | lexicon.NOT_FREIGHT)
    if heading.units:  # then these are the figure's conditions: "Effort on the ruling grade, kN"
        said -= {"grade", "speed"}
    return said <= concepts_of_column(columns.table_kind, name)


def _options(columns: Columns, found: dict[str, list[int]], is_last: bool) -> list[Option]:
    """Each says what some of the columns are. The last question leaves the rest unread."""
    header, fields = columns.header, columns.table_kind.fields
    ways = list(islice(_assignments(list(found.items()), {}), _MOST_OPTIONS**3))
    fewest = 1 if is_last else len(found)
    ways = sorted((way for way in ways if len(way) >= fewest), key=lambda way: -len(way))
    rest = {column: SKIP for fitting in found.values() for column in fitting if is_last}
    if len(ways) > _MOST_OPTIONS:  # too many to list: a column at a time
        column = min(map(min, found.values()))
        ways = [{column: name} for name, fitting in found.items() if column in fitting]
        ways, rest = [*ways, {column: SKIP}], {}
    labels = {SKIP: tr("not read"), **{name: fields[name].heading for name in found}}
    return [
        Option(
            joined(
                (
                    joined((_name_of(header, column), labels[name]), " → ")
                    for column, name in way.items()
                ),
                "; ",
            ),
            {header.column_key(column): name for column, name in (rest | way).items()},
        )
        for way in ways
    ]


def _name_of(header: TableHeader, column: int) -> str:
    return header.headings[column].full.text or header.column_location(column).address


def _assignments(
    left: Sequence[tuple[str, list[int]]], taken: dict[int, str]
) -> Iterator[dict[int, str]]:
    """Every way to give some of the fields a column each."""
    if not left:
        yield taken
        return
    (name, fitting), *rest = left
    for column in fitting:
        if column not in taken:
            yield from _assignments(rest, {**taken, column: name})
    yield from _assignments(rest, taken)
