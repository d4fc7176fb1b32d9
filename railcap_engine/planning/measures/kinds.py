"""Every kind of measure with all its traits. No other module names a kind.

A kind's stored word and its name are in the model's `MeasureKind`, since files are read with them.
"""

from collections.abc import Iterable, Mapping

from railcap_engine.caching import FrozenDict
from railcap_engine.i18n import tr
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Measure, MeasureKind
from railcap_engine.planning.measures import (
    limit_measure,
    line_measures,
    setting_measure,
    train_measures,
)
from railcap_engine.planning.measures.declaration import (
    GainCheck,
    KindOfMeasure,
    NotApplicable,
    Site,
    Timing,
)
from railcap_engine.planning.measures.line_measures import TIMES
from railcap_engine.planning.measures.train_measures import MASSES

_DECLARATIONS = {
    MeasureKind.MASS: KindOfMeasure(
        apply=train_measures.mass_standard,
        hint=tr("For all freight trains. The running times follow, unless you give them too."),
        values=MASSES,
        required=(MASSES,),
        changes_train=True,
        with_typed_value=train_measures.with_typed_mass,
    ),
    MeasureKind.LOCOMOTIVE: KindOfMeasure(
        apply=train_measures.locomotive,
        hint=tr("For all freight trains or a share of them. With no masses, the usual ones stay."),
        values=("locomotive", "share_percent", *MASSES),
        required=(("locomotive",),),
        options=FrozenDict(locomotive=train_measures.locomotive_options),
        changes_train=True,
    ),
    MeasureKind.RUNNING_TIMES: KindOfMeasure(
        apply=line_measures.running_times,
        hint=tr("Typed, or from a test run. An empty cell leaves the time as it is."),
        site=Site.EACH_SECTION,
        values=TIMES,
        required=(TIMES,),
        timing=Timing.SETS_TIMES,
        # Times that come with a heavier train are its consequence, not a means to more pairs.
        gain_check=GainCheck.WHEN_ALONE,
        with_typed_value=line_measures.with_typed_time,
    ),
    MeasureKind.RECALCULATED_TIMES: KindOfMeasure(
        apply=lambda project, _: project,  # its timing does the work
        hint=tr("The scenario's own train is run over the profile, whatever changes later."),
        timing=Timing.RECALCULATES_TIMES,
        rests_on=("profile",),
    ),
    MeasureKind.LONGER_TRACKS: KindOfMeasure(
        apply=line_measures.longer_tracks,
        hint=tr(
            "They let trains be longer, or packets cross. Add a new mass standard to use them."
        ),
        site=Site.STATIONS,
        values=("useful_length_m", "tracks"),
        required=(("useful_length_m", "tracks"),),
        is_earthworks=True,
    ),
    MeasureKind.BLOCK_POST: KindOfMeasure(
        apply=line_measures.block_post,
        hint=tr("On single track a block post helps only through packets. Set a packet share."),
        site=Site.POINT,
        values=("position", "packet_share"),
        starts_at_limiting_section=True,
        gain_check=GainCheck.ALWAYS,
    ),
    MeasureKind.AUTOMATIC_BLOCK: KindOfMeasure(
        apply=line_measures.automatic_block,
        hint=tr("On single track it helps only through packets. An empty field stays as it is."),
        site=Site.STRETCH,
        values=("packet_share", "headway_min"),
        gain_check=GainCheck.ALWAYS,
    ),
    MeasureKind.NON_STOP: KindOfMeasure(
        apply=line_measures.non_stop,
        hint=tr("A section gains most when both its stations have it."),
        site=Site.STATIONS,
        starts_at_limiting_section=True,
        is_earthworks=True,
        gain_check=GainCheck.ALWAYS,
    ),
    MeasureKind.NEW_LOOP: KindOfMeasure(
        apply=line_measures.new_loop,
        hint=tr(
            "It splits a section's length and running times. Unless you say otherwise it has "
            "2 tracks, as long as its neighbours'."
        ),
        site=Site.POINT,
        values=("new_station", "position", "tracks", "useful_length_m"),
        required=(("new_station",),),
        starts_at_limiting_section=True,
        is_earthworks=True,
        gain_check=GainCheck.ALWAYS,
    ),
    MeasureKind.SECOND_TRACK: KindOfMeasure(
        apply=line_measures.second_track,
        hint=tr("On every section between the two stations."),
        site=Site.STRETCH,
        starts_at_limiting_section=True,
        is_earthworks=True,
        gain_check=GainCheck.ALWAYS,
    ),
    MeasureKind.PASSENGER_TRAINS: KindOfMeasure(
        apply=train_measures.passenger_trains,
        hint=tr("With no displacement given, it changes the first row of this category."),
        values=("category", "added_pairs", "displacement"),
        required=(("added_pairs",),),
        options=FrozenDict(category=train_measures.category_options),
    ),
    MeasureKind.COUPLED_TRAINS: KindOfMeasure(
        apply=train_measures.coupled_trains,
        hint=tr("Two high-speed trains run as one and take one path."),
    ),
    MeasureKind.RAISED_LIMIT: KindOfMeasure(
        apply=limit_measure.raised_limit,
        hint=tr("For a row of the other limits. The new pairs take the place of its facility."),
        values=("limit", "limit_pairs"),
        required=(("limit",), ("limit_pairs",)),
        options=FrozenDict(limit=limit_measure.limit_options),
        gain_check=GainCheck.ALWAYS,
    ),
    MeasureKind.SETTING: KindOfMeasure(
        apply=setting_measure.changed_setting,
        hint=tr("Any one setting. An empty value is its default."),
        values=("setting", "value"),
        required=(("setting",),),
        wording=setting_measure.setting_text,
        with_typed_value=setting_measure.with_typed_setting,
    ),
}

KINDS: Mapping[MeasureKind, KindOfMeasure] = FrozenDict(_DECLARATIONS)
"""In the order in which the dialog lists them."""

SECTION_TIMES_KIND = MeasureKind.RUNNING_TIMES
"""The kind under which imported or typed running times are stored."""

MASS_KIND, TRACKS_KIND = MeasureKind.MASS, MeasureKind.LONGER_TRACKS
"""The kinds that put a failed check right."""


def _kind_not_chosen(_project: Project, _measure: Measure) -> Project:
    raise NotApplicable(tr("The value is missing. Fill it in."), "kind")


_NOT_CHOSEN = KindOfMeasure(apply=_kind_not_chosen, hint=tr("no measure chosen"))


def kind_of(measure: Measure) -> KindOfMeasure:
    """A row whose kind is not chosen yet has the default traits, and cannot be applied."""
    return KINDS[measure.kind] if measure.kind else _NOT_CHOSEN


def apply_measure(project: Project, measure: Measure) -> Project:
    """Raises NotApplicable if the measure is incomplete, or what it points at is gone."""
    kind = kind_of(measure)
    for names in kind.required_columns:
        if all(getattr(measure, name) in (None, "") for name in names):
            raise NotApplicable(tr("The value is missing. Fill it in."), names[0])
    return kind.apply(project, measure)


def groups_behind(measures: Iterable[Measure]) -> list[str]:
    """The groups of a project, besides the line and its trains, that these measures rest on."""
    return list(dict.fromkeys(group for one in measures for group in kind_of(one).rests_on))
