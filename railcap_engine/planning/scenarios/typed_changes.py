"""Works out the typed changes between two projects, and applies them."""

from collections.abc import Iterator, Sequence

from railcap_engine.i18n import in_language, tr
from railcap_engine.model.edits import enter, enter_setting
from railcap_engine.model.fields.declaration import Record, fields_of
from railcap_engine.model.fields.values import value_label
from railcap_engine.model.line import Section
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Change, ChangeKind
from railcap_engine.model.schema import DataTable, settings, tables
from railcap_engine.planning.measures.declaration import NotApplicable
from railcap_engine.planning.measures.setting_measure import BASE_GROUPS, scenario_setting
from railcap_engine.planning.scenarios.row_matching import (
    RowName,
    match_rows,
    name_of,
    naming_columns,
    rows_by_name,
)


def row_named_by(change: Change) -> RowName:
    return RowName(change.from_station, change.to_station, change.locomotive, change.row_name)


def entry_of(record: Record, name: str) -> tuple[object, str | None]:
    """A field's value, and the bad text typed over it if there is one."""
    return getattr(record, name), dict(record.rejected).get(name)


def differences(before: Project, after: Project, key: str) -> list[Change]:
    """The changes that turn one project's table or setting into the other's."""
    if key in tables():
        table = tables()[key]
        return list(_table_changes(table, table.rows(before), table.rows(after)))
    setting = settings()[key]
    entries = _entries(setting.owner(before), setting.owner(after), [key])
    return [Change(key=key, value=text) for _, text in entries]


def _entries(before: Record, after: Record, names: Sequence[str]) -> Iterator[tuple[str, str]]:
    """What to type to turn one record into the other. A bad entry follows the good value."""
    for name in names:
        if entry_of(before, name) != entry_of(after, name):
            with in_language("en"):
                text = str(value_label(fields_of(type(after))[name], getattr(after, name)))
            yield name, text
            if (bad := dict(after.rejected).get(name)) is not None:
                yield name, bad


def _table_changes(
    table: DataTable, before: Sequence[Record], after: Sequence[Record]
) -> Iterator[Change]:
    def change(kind: ChangeKind, row: Record, **rest: object) -> Change:
        values = {"kind": kind, "key": table.key, **name_of(row)._asdict(), **rest}
        return Change.model_validate(values)

    matches = match_rows(before, after)
    removed = sorted(set(range(len(before))) - set(matches))
    if set(removed) <= set(rows_by_name(before).values()):
        yield from (change(ChangeKind.REMOVE, before[row]) for row in removed)
    else:
        # A row with no name could not be found again once the base has changed.
        yield Change(kind=ChangeKind.CLEAR, key=table.key)
        matches = [None] * len(after)
    followed = naming_columns(table.row_type).followed.values()
    names = [name for name in table.fields if name not in followed]
    for row, match in zip(after, matches, strict=True):
        if match is not None:
            for name, text in _entries(before[match], row, names):
                yield change(ChangeKind.SET, row, field=name, value=text)
    for number, (row, match) in enumerate(zip(after, matches, strict=True), 1):
        if match is None:
            # A section that joins the one before it needs no number, which the base could outdate.
            at = None if _joining_index(after, name_of(row).from_station) == number - 1 else number
            for name, text in list(_entries(table.row_type(), row, names)) or [("", "")]:
                yield change(ChangeKind.ADD, row, row_number=at, field=name, value=text)


def _joining_index(rows: Sequence[Record], station: str) -> int | None:
    """Where a section from this station belongs: after the first one that ends there."""
    ends = [row.to_station for row in rows if isinstance(row, Section)]
    return ends.index(station) + 1 if station and station in ends else None


def apply_change(project: Project, change: Change, previous: Change | None) -> Project:
    """Raises NotApplicable. An added row is a run of changes, one a cell: hence `previous`."""
    table = tables().get(change.key)
    if table is None or table.group in BASE_GROUPS:
        return enter_setting(project, scenario_setting(change.key, "key").key, change.value)
    if change.field not in table.fields and (change.field or change.kind is ChangeKind.SET):
        message = tr("This table has no column “{key}”. Delete this row.", key=change.field)
        raise NotApplicable(message, "field")
    if change.kind is ChangeKind.CLEAR:
        return table.with_rows(project, ())
    rows = list(table.rows(project))
    if change.kind is ChangeKind.ADD:
        row = _add_row(table, rows, change, previous)
    else:
        row = _find_row(table, rows, change)
    if change.kind is ChangeKind.REMOVE:
        del rows[row]
    elif change.field:
        rows[row] = enter(rows[row], {change.field: change.value})
    return table.with_rows(project, rows)


def _find_row(table: DataTable, rows: Sequence[Record], change: Change) -> int:
    row = rows_by_name(rows).get(row_named_by(change))
    if row is None:
        message = tr(
            "“{table}” no longer has exactly one row “{row}”. Restore it, or delete this change.",
            table=table.about.title,
            row=" – ".join(filter(None, row_named_by(change))),
        )
        raise NotApplicable(message)
    return row


def _add_row(table: DataTable, rows: list[Record], change: Change, previous: Change | None) -> int:
    """Insert the row unless `previous` has done so, and return where it stands."""

    def added(one: Change) -> tuple[object, ...]:
        return one.scenario, one.kind, one.key, one.row_number, row_named_by(one)

    if change.row_number is None:
        index = _joining_index(rows, change.from_station) or len(rows)
    else:
        index = change.row_number - 1
    if rows and previous and added(previous) == added(change):
        return min(index, len(rows) - 1)
    followed = naming_columns(table.row_type).followed
    row = enter(table.row_type(), {name: getattr(change, part) for part, name in followed.items()})
    rows.insert(index, row)
    return min(index, len(rows) - 1)
