"""Every table and setting of a project, by its key."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, get_args

from railcap_engine.caching import FrozenDict
from railcap_engine.model.fields.declaration import AboutTable, Field, Record, Value, fields_of
from railcap_engine.model.project import Project


@dataclass(frozen=True)
class DataTable:
    key: str
    group: str
    about: AboutTable
    row_type: type[Record]

    @property
    def fields(self) -> Mapping[str, Field]:
        return fields_of(self.row_type)

    def rows(self, project: Project) -> tuple[Record, ...]:
        rows: tuple[Record, ...] = getattr(getattr(project, self.group), self.key)
        return rows

    def with_rows(self, project: Project, rows: Iterable[Record]) -> Project:
        group = getattr(project, self.group).model_copy(update={self.key: tuple(rows)})
        return project.model_copy(update={self.group: group})


@dataclass(frozen=True)
class Setting:
    key: str
    group: str
    field: Field

    def owner(self, project: Project) -> Record:
        """The group that holds this setting."""
        owner: Record = getattr(project, self.group)
        return owner

    def value(self, project: Project) -> Value:
        value: Value = getattr(self.owner(project), self.key)
        return value


def group_types() -> Iterator[tuple[str, type[Record]]]:
    for name, info in Project.model_fields.items():
        group_type: Any = info.annotation
        if name not in Record.model_fields:
            yield name, group_type


@cache
def tables() -> Mapping[str, DataTable]:
    found = {
        key: DataTable(key, group, about, get_args(info.annotation)[0])
        for group, group_type in group_types()
        for key, info in group_type.model_fields.items()
        for about in info.metadata
        if isinstance(about, AboutTable)
    }
    return FrozenDict(found)


@cache
def settings() -> Mapping[str, Setting]:
    found = {
        key: Setting(key, group, field)
        for group, group_type in group_types()
        for key, field in fields_of(group_type).items()
    }
    return FrozenDict(found)


def keys_of(*groups: str) -> tuple[str, ...]:
    """The keys of all the tables, then all the settings, of some groups."""
    members: list[DataTable | Setting] = [*tables().values(), *settings().values()]
    return tuple(member.key for member in members if member.group in groups)


def declared_classes() -> Mapping[str, type]:
    """The project's own classes by name: its groups, their rows, and the fields' choices."""
    records: list[type[Record]] = [Project, *dict(group_types()).values()]
    records += [table.row_type for table in tables().values()]
    fields = (field for record in records for field in fields_of(record).values())
    choices = [type(field.choices[0]) for field in fields if field.choices]
    classes: list[type] = [*records, *choices]
    return {cls.__name__: cls for cls in classes}
