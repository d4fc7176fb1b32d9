"""Splits a section in two at a new loop, each field as its declaration says."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, TypeVar

from railcap_engine.expressions import TOLERANCE
from railcap_engine.model.fields.declaration import Field, Split, fields_of
from railcap_engine.model.graph import CategoryTime
from railcap_engine.model.line import Section
from railcap_engine.model.project import Project
from railcap_engine.planning.measures.edits import updated

Row = TypeVar("Row", Section, CategoryTime)


@lru_cache(maxsize=256)
def split_section(section: Section, loop: str, position: float) -> tuple[Section, Section]:
    """`position` is the first half's share of the section."""
    return _halves(section, fields_of(type(section)).values(), loop, position)


def with_category_times_split(
    project: Project, section: Section, loop: str, position: float
) -> Project:
    """The train graph lays passenger trains from these, so they need the new sections too."""
    if not project.graph.category_times:
        return project
    shares = {
        (section.from_station, section.to_station): position,
        (section.to_station, section.from_station): 1 - position,
    }
    # A column that the sections have too splits as theirs does. The category goes to both halves.
    fields = [
        field for name, field in fields_of(Section).items() if name in fields_of(CategoryTime)
    ]
    rows: list[CategoryTime] = []
    for row in project.graph.category_times:
        share = shares.get((row.from_station, row.to_station))
        rows += _halves(row, fields, loop, share) if share else [row]
    graph = project.graph.model_copy(update={"category_times": tuple(rows)})
    return project.model_copy(update={"graph": graph})


def _halves(row: Row, fields: Iterable[Field], loop: str, position: float) -> tuple[Row, Row]:
    first, second = {}, {}
    for field in fields:
        if values := _new_values(row, field, loop, position):
            first[field.name], second[field.name] = values
    return updated(row, **first), updated(row, **second)


def _new_values(
    row: Section | CategoryTime, field: Field, loop: str, position: float
) -> tuple[Any, Any] | None:
    """The field's value in each half. None if both keep the cell as it is."""
    value, rule = getattr(row, field.name), field.about.at_new_loop
    match rule:
        case Split.BOTH_HALVES:
            return None
        case Split.BY_SHARE:
            if not value:
                return None
            least = field.about.at_least or 0
            return max(value * position, least), max(value * (1 - position), least)
        case Split.FIRST_HALF:
            return value, field.default
        case Split.SECOND_HALF:
            return field.default, value
        case Split.CLEARED:
            return field.default, field.default
        case Split.START_STATION:
            return value, loop
        case Split.END_STATION:
            return loop, value
        case Split.WITH_BLOCK_POST | Split.BLOCK_POST_POSITION:
            return _around_post(row, field, position) if isinstance(row, Section) else None
        case None:
            raise TypeError(f"the section field {field.name} must declare `at_new_loop`")


def _around_post(section: Section, field: Field, position: float) -> tuple[Any, Any] | None:
    def in_half(post_share: float) -> Any:
        if not TOLERANCE < post_share < 1 - TOLERANCE:
            return field.default
        is_position = field.about.at_new_loop is Split.BLOCK_POST_POSITION
        return post_share if is_position else getattr(section, field.name)

    if not section.block_post:
        return None
    post = section.post_position
    return in_half(post / position), in_half((post - position) / (1 - position))
