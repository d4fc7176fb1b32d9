"""A scenario's measures and typed changes in words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.fields.values import value_label
from railcap_engine.model.line import Direction
from railcap_engine.model.scenario import Change, ChangeKind, Measure, Planning
from railcap_engine.model.schema import settings, tables
from railcap_engine.planning.measures.declaration import KindOfMeasure, Site
from railcap_engine.planning.measures.kinds import kind_of
from railcap_engine.planning.measures.value_text import assignment_text
from railcap_engine.planning.scenarios.applied_steps import Step, steps_of
from railcap_engine.planning.scenarios.typed_changes import row_named_by

_SHOWN_WITHOUT_LABEL = ("locomotive", "new_station", "category", "limit")
_SHORT_LABELS = {"mass_even_t": Direction.EVEN.label, "mass_odd_t": Direction.ODD.label}


@dataclass(frozen=True)
class ListedMeasure:
    """One entry in the list of measures: its rows, and its wording."""

    steps: tuple[Step, ...]
    text: Label

    @property
    def measures(self) -> list[Measure]:
        return [step.record for step in self.steps if isinstance(step.record, Measure)]


def listed_measures(planning: Planning, name: str) -> list[ListedMeasure]:
    """Running times of many sections, or one work at many stations, make one item."""
    steps = steps_of(planning, name)
    changes = (step.record for step in steps if isinstance(step.record, Change))
    replaced = {change.key for change in changes if change.kind is ChangeKind.CLEAR}
    groups = (
        tuple(group) for _, group in groupby(steps, lambda step: _grouping_key(step, replaced))
    )
    return [ListedMeasure(group, _text(group, replaced)) for group in groups]


def place_of(measures: Sequence[Measure]) -> Label:
    """Where alike measures apply: "Kul – Orzu", "Kul, Orzu" or "the whole line"."""
    if kind_of(measures[0]).site is Site.STATIONS:
        return joined(measure.station or tr("every station") for measure in measures)
    return joined(
        f"{m.from_station} – {m.to_station}"
        if m.from_station or m.to_station
        else tr("the whole line")
        for m in measures
    )


def _grouping_key(step: Step, replaced: set[str]) -> object:
    record = step.record
    if isinstance(record, Change):
        if record.key in replaced:
            return record.key
        return record.kind, record.key, row_named_by(record), record.row_number
    if kind_of(record).site is Site.EACH_SECTION:
        return record.kind
    if record.station:
        return record.model_copy(update={"station": ""})
    return step.row


def _text(steps: Sequence[Step], replaced: set[str]) -> Label:
    records = [step.record for step in steps]
    if measures := [record for record in records if isinstance(record, Measure)]:
        return measure_text(measures)
    changes = [record for record in records if isinstance(record, Change)]
    return tr("typed: {what}", what=_change_text(changes, changes[0].key in replaced))


def measure_text(measures: Sequence[Measure]) -> Label:
    first = measures[0]
    if first.kind is None:
        return tr("no measure chosen")
    kind = kind_of(first)
    if kind.wording:
        return joined(map(kind.wording, measures), "; ")
    if kind.site is Site.EACH_SECTION and len(measures) > 1:
        return joined((first.kind.label, tr("(sections: {count})", count=len(measures))), " ")
    details = list(_details(measures, kind))
    return joined((first.kind.label, joined(details, "; ")), ": ") if details else first.kind.label


def _details(measures: Sequence[Measure], kind: KindOfMeasure) -> Iterator[Label]:
    if kind.site is not Site.NOWHERE:
        yield place_of(measures)
    for name in kind.values:
        field, value = fields_of(Measure)[name], getattr(measures[0], name)
        if value in (None, ""):
            continue
        text = value_label(field, value)
        if name not in _SHOWN_WITHOUT_LABEL:
            about = field.about
            text = joined(
                filter(None, (_SHORT_LABELS.get(name, about.label), text, about.unit)), " "
            )
        yield text


def _change_text(changes: Sequence[Change], replaced: bool) -> Label:
    first = changes[0]
    table = tables().get(first.key)
    if table is None:
        setting = settings().get(first.key)
        return assignment_text(setting.field if setting else None, first.key, first.value)
    if replaced:
        return tr(
            "its own table “{table}”, which no longer follows the base", table=table.about.title
        )
    what: Label = first.kind.label
    if first.kind is ChangeKind.SET:
        cells = {change.field: change.value for change in reversed(changes)}
        parts = (
            assignment_text(table.fields.get(n), n, text) for n, text in reversed(cells.items())
        )
        what = joined(parts, "; ")
    row = " – ".join(filter(None, row_named_by(first)))
    return joined(filter(None, (table.about.title, row, what)))


def sentence_case(text: Label) -> str:
    words = str(text)
    return words[:1].upper() + words[1:]
