"""The kinds of measure: the columns that each reads, and what it does to a project."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from railcap_engine.i18n import Text, tr
from railcap_engine.model.fields.values import BadValue, parse_value
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Measure, MeasureKind
from railcap_engine.model.schema import Setting, settings
from railcap_engine.planning.measures import line_measures, train_measures
from railcap_engine.planning.measures.line_stretch import NotApplicable

BASE_GROUPS = frozenset({"description", "planning", "report"})
"""What is the same in every scenario."""

_STRETCH = ("from_station", "to_station")
_MASSES = ("mass_even_t", "mass_odd_t")


@dataclass(frozen=True)
class KindOfMeasure:
    apply: Callable[[Project, Measure], Project]
    hint: Text
    fields: tuple[str, ...] = ()
    required: tuple[tuple[str, ...], ...] = ()
    """Of each group of columns, at least one must be filled."""


def scenario_setting(key: str, field: str) -> Setting:
    """The setting that a scenario may change under this key. `field` is the column naming it."""
    setting = settings().get(key)
    if setting is None or setting.group in BASE_GROUPS:
        message = tr("A scenario has no setting “{key}”. Choose one from the list.", key=key)
        raise NotApplicable(message, field)
    return setting


def _changed_setting(project: Project, measure: Measure) -> Project:
    setting = scenario_setting(measure.setting, "setting")
    try:
        value = parse_value(setting.field, measure.value)
    except BadValue as bad:
        raise NotApplicable(bad.reason, "value") from bad
    group = setting.owner(project)
    rejected = tuple(pair for pair in group.rejected if pair[0] != setting.key)
    group = group.model_copy(update={setting.key: value, "rejected": rejected})
    return project.model_copy(update={setting.group: group})


KINDS: Mapping[MeasureKind, KindOfMeasure] = {
    MeasureKind.MASS: KindOfMeasure(
        train_measures.mass_standard,
        tr("For all freight trains. A heavier train is slower: add its running times too."),
        _MASSES,
        (_MASSES,),
    ),
    MeasureKind.LOCOMOTIVE: KindOfMeasure(
        train_measures.locomotive,
        tr("For all freight trains or a share of them. With no masses, the usual ones stay."),
        ("locomotive", "share_percent", *_MASSES),
        (("locomotive",),),
    ),
    MeasureKind.RUNNING_TIMES: KindOfMeasure(
        line_measures.running_times,
        tr("Typed, or from a test run. An empty cell leaves the time as it is."),
        (*_STRETCH, "even_min", "odd_min"),
        (("from_station",), ("even_min", "odd_min")),
    ),
    MeasureKind.RECALCULATED_TIMES: KindOfMeasure(
        # The run needs the final mass, locomotive and stations, so `Stage` makes it last.
        lambda project, _: project,
        tr("The scenario's own train is run over the profile, whatever changes later."),
    ),
    MeasureKind.LONGER_TRACKS: KindOfMeasure(
        line_measures.longer_tracks,
        tr("They let trains be longer, or packets cross. Add a new mass standard to use them."),
        ("station", "useful_length_m", "tracks"),
        (("useful_length_m", "tracks"),),
    ),
    MeasureKind.BLOCK_POST: KindOfMeasure(
        line_measures.block_post,
        tr("On single track a block post helps only through packets. Set a packet share."),
        (*_STRETCH, "position", "packet_share"),
        (("from_station",),),
    ),
    MeasureKind.AUTOMATIC_BLOCK: KindOfMeasure(
        line_measures.automatic_block,
        tr("On single track it helps only through packets. An empty field stays as it is."),
        (*_STRETCH, "packet_share", "headway_min"),
    ),
    MeasureKind.NON_STOP: KindOfMeasure(
        line_measures.non_stop,
        tr("A section gains most when both its stations have it."),
        ("station",),
    ),
    MeasureKind.NEW_LOOP: KindOfMeasure(
        line_measures.new_loop,
        tr(
            "It splits a section's length and running times. Unless you say otherwise it has "
            "2 tracks, as long as its neighbours'."
        ),
        (*_STRETCH, "new_station", "position", "tracks", "useful_length_m"),
        (("from_station",), ("new_station",)),
    ),
    MeasureKind.SECOND_TRACK: KindOfMeasure(
        line_measures.second_track, tr("On every section between the two stations."), _STRETCH
    ),
    MeasureKind.PASSENGER_TRAINS: KindOfMeasure(
        train_measures.passenger_trains,
        tr("With no displacement given, new trains take that of their category."),
        ("category", "added_pairs", "displacement"),
        (("added_pairs",),),
    ),
    MeasureKind.COUPLED_TRAINS: KindOfMeasure(
        train_measures.coupled_trains, tr("Two high-speed trains run as one and take one path.")
    ),
    MeasureKind.SETTING: KindOfMeasure(
        _changed_setting,
        tr("Any one setting. An empty value is its default."),
        ("setting", "value"),
        (("setting",),),
    ),
}


def apply_measure(project: Project, measure: Measure) -> Project:
    """Raises NotApplicable if the measure is incomplete, or what it points at is gone."""
    if measure.kind is None:
        raise NotApplicable(tr("The value is missing. Fill it in."), "kind")
    kind = KINDS[measure.kind]
    for names in kind.required:
        if all(getattr(measure, name) in (None, "") for name in names):
            raise NotApplicable(tr("The value is missing. Fill it in."), names[0])
    return kind.apply(project, measure)
