"""A scenario's measures and typed changes in words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from railcap_engine.i18n import Label, in_language, joined, tr
from railcap_engine.model.fields.declaration import Field, fields_of
from railcap_engine.model.fields.values import BadValue, parse_value, value_label
from railcap_engine.model.line import Direction
from railcap_engine.model.scenario import Change, ChangeKind, Measure, MeasureKind, Planning
from railcap_engine.model.schema import settings, tables
from railcap_engine.planning.measures.kinds import KINDS
from railcap_engine.planning.scenarios.applied_steps import Step, steps_of
from railcap_engine.planning.scenarios.typed_changes import row_named_by

_PLACES = ("from_station", "to_station", "station")
_SAID_ALONE = ("locomotive", "new_station", "category")
_SHORT = {"mass_even_t": Direction.EVEN.label, "mass_odd_t": Direction.ODD.label}


@dataclass(frozen=True)
class Item:
    """What the user thinks of as one measure: its rows, and what it does."""

    steps: tuple[Step, ...]
    text: Label

    @property
    def measures(self) -> list[Measure]:
        return [step.record for step in self.steps if isinstance(step.record, Measure)]


def items_of(planning: Planning, name: str) -> list[Item]:
    """Running times of many sections, or one work at many stations, make one item."""
    steps = steps_of(planning, name)
    changes = (step.record for step in steps if isinstance(step.record, Change))
    replaced = {change.key for change in changes if change.kind is ChangeKind.CLEAR}
    groups = (tuple(group) for _, group in groupby(steps, lambda step: _likeness(step, replaced)))
    return [Item(group, _text(group, replaced)) for group in groups]


def place_of(measures: Sequence[Measure]) -> Label:
    """Where alike measures apply: "Kul – Orzu", "Kul, Orzu" or "the whole line"."""
    if "station" in KINDS[measures[0].kind or MeasureKind.SETTING].fields:
        return joined(measure.station or tr("every station") for measure in measures)
    return joined(
        f"{m.from_station} – {m.to_station}"
        if m.from_station or m.to_station
        else tr("the whole line")
        for m in measures
    )


def _likeness(step: Step, replaced: set[str]) -> object:
    record = step.record
    if isinstance(record, Change):
        if record.key in replaced:
            return record.key
        return record.kind, record.key, row_named_by(record), record.row_number
    if record.kind is MeasureKind.RUNNING_TIMES:
        return record.kind
    if record.station:
        return record.model_copy(update={"station": ""})
    return step.row


def _text(steps: Sequence[Step], replaced: set[str]) -> Label:
    records = [step.record for step in steps]
    if measures := [record for record in records if isinstance(record, Measure)]:
        return _measure_text(measures)
    changes = [record for record in records if isinstance(record, Change)]
    return tr("typed: {what}", what=_change_text(changes, changes[0].key in replaced))


def _measure_text(measures: Sequence[Measure]) -> Label:
    first = measures[0]
    if first.kind is None:
        return tr("no measure chosen")
    if first.kind is MeasureKind.SETTING:
        setting = settings().get(first.setting)
        return _assignment(setting.field if setting else None, first.setting, first.value)
    if first.kind is MeasureKind.RUNNING_TIMES and len(measures) > 1:
        return joined((first.kind.label, tr("(sections: {count})", count=len(measures))), " ")
    details = list(_details(measures, KINDS[first.kind].fields))
    return joined((first.kind.label, joined(details, "; ")), ": ") if details else first.kind.label


def _details(measures: Sequence[Measure], names: Sequence[str]) -> Iterator[Label]:
    if any(name in _PLACES for name in names):
        yield place_of(measures)
    for name in names:
        field, value = fields_of(Measure)[name], getattr(measures[0], name)
        if name in _PLACES or value in (None, ""):
            continue
        text = value_label(field, value)
        if name not in _SAID_ALONE:
            about = field.about
            text = joined(filter(None, (_SHORT.get(name, about.label), text, about.unit)), " ")
        yield text


def _change_text(changes: Sequence[Change], replaced: bool) -> Label:
    first = changes[0]
    table = tables().get(first.key)
    if table is None:
        setting = settings().get(first.key)
        return _assignment(setting.field if setting else None, first.key, first.value)
    if replaced:
        return tr(
            "its own table “{table}”, which no longer follows the base", table=table.about.title
        )
    what: Label = first.kind.label
    if first.kind is ChangeKind.SET:
        cells = {change.field: change.value for change in reversed(changes)}
        parts = (_assignment(table.fields.get(n), n, text) for n, text in reversed(cells.items()))
        what = joined(parts, "; ")
    row = " – ".join(filter(None, row_named_by(first)))
    return joined(filter(None, (table.about.title, row, what)))


def _assignment(field: Field | None, key: str, text: str) -> Label:
    return joined((field.heading if field else key, shown_value(field, text) or tr("empty")), " = ")


def shown_value(field: Field | None, text: str) -> Label:
    """A value that is stored as text, in the user's language."""
    try:
        return value_label(field, parse_value(field, text)) if field else text
    except BadValue:
        return text


def stored_value(field: Field | None, text: str) -> str:
    """Typed text as it is stored: the same whichever language it was typed in."""
    with in_language("en"):
        return str(shown_value(field, text))


def sentence_case(text: Label) -> str:
    words = str(text)
    return words[:1].upper() + words[1:]
