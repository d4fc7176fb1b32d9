"""What a cell shows: its value, where that comes from or why it is not used, and its marks."""

from typing import NamedTuple

from railcap_engine.i18n import tr
from railcap_engine.model.fields.declaration import Field, Kind, Record
from railcap_engine.model.fields.values import value_label
from railcap_engine.model.problems import Place, Severity
from railcap_engine.model.project import Project
from railcap_engine.study.cells.name_lists import kind_named
from railcap_engine.study.cells.overrides import override_of
from railcap_engine.study.cells.values_in_use import value_in_use
from railcap_engine.study.starting_points import starting_label


class GridCell(NamedTuple):
    """The field behind a cell. `record` is None in the spare row at the end of a table."""

    record: Record | None
    field: Field
    place: Place

    @property
    def typed(self) -> str:
        """What an editor starts with: the value, or the entry that was rejected."""
        record, field, _ = self
        if record is None:
            return ""
        rejected = dict(record.rejected).get(field.name)
        return rejected or str(value_label(field, getattr(record, field.name)))

    @property
    def is_number(self) -> bool:
        return self.field.kind in (Kind.NUMBER, Kind.WHOLE, Kind.CLOCK)

    @property
    def has_list(self) -> bool:
        is_choice = self.field.kind in (Kind.CHOICE, Kind.YES_NO)
        return is_choice or bool(kind_named(self.place, self.field))


class CellFace(NamedTuple):
    """All that is painted, so a cell whose face is unchanged is not painted again."""

    text: str = ""
    note: str = ""
    """The origin, or why the value is not used. It follows in small letters."""
    struck: str = ""
    """A value that is not used. It comes first, struck through."""
    is_muted: bool = False
    is_right: bool = False
    has_list: bool = False
    is_heading: bool = False
    severity: Severity | None = None
    differs: bool = False
    """From the base, in the scenario on show."""

    @property
    def plain(self) -> str:
        """As one line of text: "850, assumed"."""
        value = " → ".join(filter(None, (self.struck, self.text)))
        return ", ".join(filter(None, (value, self.note)))


def value_face(project: Project, cell: GridCell) -> CellFace:
    """The face without the marks of problems and of the scenario."""
    record, field, place = cell
    typed = cell.typed
    face = CellFace(typed, is_right=cell.is_number)
    if record is None:
        return face
    face = face._replace(has_list=cell.has_list)
    if field.name in dict(record.rejected):
        return face
    is_default = getattr(record, field.name) == field.default
    face = face._replace(is_muted=is_default)
    if not typed and (in_use := value_in_use(project, place, record, field)):
        return face._replace(text=str(in_use.value), note=str(in_use.origin))
    override = override_of(project, place, record)
    # A column of untouched defaults would only be noise, but a setting always says so.
    if override is None or (is_default and place.row is not None):
        return face._replace(note=str(starting_label(project, place, record)))
    if not override.is_total:
        return face._replace(note=str(override.reason))
    if instead := override.instead:
        return face._replace(
            struck=typed, text=str(instead.value), note=str(instead.origin), is_muted=True
        )
    note = tr("not used: {reason}", reason=override.reason)
    return face._replace(struck=typed, text="", note=str(note)) if typed else face
