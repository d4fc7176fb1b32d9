"""The measures of each kind that could relieve what limits the line."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count

from railcap_engine.expressions import round_up
from railcap_engine.line.capacity import LineCapacity, SectionCapacity
from railcap_engine.line.checks import TRACKS_FOR_PACKETS
from railcap_engine.line.conditions import SectionConditions
from railcap_engine.line.crossing.places import crossing_places
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.line import Block
from railcap_engine.model.problems import errors_among
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Measure, MeasureKind
from railcap_engine.planning.measures.kinds import apply_measure
from railcap_engine.planning.measures.limit_measure import limit_name
from railcap_engine.traction.mass.standard import Limit, mass_standard

PACKET_SHARE = 0.7
"""As in Khusenov et al.'s variants for Angren – Pop."""
USEFUL_LENGTHS_M = (850, 1050, 1250, 1700, 2100)
_RAISED_BY = 1.5

SectionRemedy = Callable[[Project, Sequence[SectionCapacity]], list[Measure]]
"""Gives no measure for a section that its kind cannot help."""


def _on(kind: MeasureKind, section: SectionCapacity, **values: object) -> Measure:
    ends = {"from_station": section.section.from_station, "to_station": section.section.to_station}
    return Measure.model_validate({"kind": kind, **ends, **values})


def _conditions(section: SectionCapacity) -> SectionConditions:
    return section.throughput.conditions


def _single(sections: Sequence[SectionCapacity]) -> list[SectionCapacity]:
    return [section for section in sections if _conditions(section).main_tracks == 1]


def _packets(section: SectionCapacity) -> float | None:
    """On single track a better block helps only through packets."""
    conditions = _conditions(section)
    lacks = conditions.main_tracks == 1 and conditions.packet_share.value < PACKET_SHARE
    return PACKET_SHARE if lacks else None


def _joined_up(measures: Sequence[Measure]) -> list[Measure]:
    """Like measures on neighbouring sections as one, over their whole stretch."""
    stretches: list[Measure] = []
    for measure in measures:
        last = stretches[-1] if stretches else None
        ends = {"from_station": last.to_station, "to_station": measure.to_station} if last else {}
        if last and last.model_copy(update=ends) == measure:
            stretches[-1] = last.model_copy(update={"to_station": measure.to_station})
        else:
            stretches.append(measure)
    return stretches


def _block_posts(_project: Project, sections: Sequence[SectionCapacity]) -> list[Measure]:
    return [
        _on(MeasureKind.BLOCK_POST, section, packet_share=_packets(section))
        for section in sections
        if _conditions(section).block is not Block.AUTOMATIC and not section.section.block_post
    ]


def _new_loops(project: Project, sections: Sequence[SectionCapacity]) -> list[Measure]:
    # A number, since it reads the same in every language.
    taken = {*project.line.station_names(), *(row.name for row in project.line.stations)}
    names = (name for number in count(1) if (name := f"№ {number}") not in taken)
    return [
        _on(
            MeasureKind.NEW_LOOP,
            section,
            new_station=next(names),
            tracks=TRACKS_FOR_PACKETS if _conditions(section).packet_share.value else None,
        )
        for section in _single(sections)
    ]


def _non_stop(project: Project, sections: Sequence[SectionCapacity]) -> list[Measure]:
    """Not where trains stop for work anyway."""
    ends = {n for s in _single(sections) for n in (s.section.from_station, s.section.to_station)}
    return [
        Measure(kind=MeasureKind.NON_STOP, station=place.station.name)
        for place in (crossing_places(project.line, project.crossing) if ends else ())
        if place.station.name in ends and not place.station.non_stop
    ]


def _automatic_block(_project: Project, sections: Sequence[SectionCapacity]) -> list[Measure]:
    return _joined_up(
        [
            _on(MeasureKind.AUTOMATIC_BLOCK, section, packet_share=_packets(section))
            for section in sections
            if _conditions(section).block is not Block.AUTOMATIC or _packets(section)
        ]
    )


def _second_track(_project: Project, sections: Sequence[SectionCapacity]) -> list[Measure]:
    return _joined_up([_on(MeasureKind.SECOND_TRACK, section) for section in _single(sections)])


SECTION_REMEDIES: tuple[SectionRemedy, ...] = (
    _block_posts,
    _non_stop,
    _automatic_block,
    _new_loops,
    _second_track,
)
"""Roughly from the least work to the most, which settles the order of equal gains."""


def raised_limits(project: Project, result: LineCapacity) -> list[Measure]:
    """Lifts the other limits that leave no more freight pairs than the line has.

    They go up to the first section or limit that leaves more, or else by half.
    """
    pairs = float(result.figures.freight_pairs or 0)
    tight = [one for one in result.other_limits if float(one.figures.freight_pairs or 0) <= pairs]
    if not tight:
        return []
    looser = (one for one in result.limits if float(one.figures.freight_pairs or 0) > pairs)
    wanted = next((one.pairs.value for one in looser), _RAISED_BY * tight[0].pairs.value)
    most = fields_of(Measure)["limit_pairs"].about.at_most or wanted
    names = (limit_name(project.limits.other_limits[one.place.row or 0]) for one in tight)
    return [
        Measure(kind=MeasureKind.RAISED_LIMIT, limit=name, limit_pairs=min(round_up(wanted), most))
        for name in dict.fromkeys(names)
    ]


def heavier_trains(project: Project) -> Iterator[list[Measure]]:
    """Trains at the mass standard; and where the tracks set that, at the next usual length."""
    if at_standard := _at_standard(project):
        yield [at_standard]
    standards = mass_standard(project).by_direction.values()
    present_m = [s.basis.useful_length.value for s in standards if s.binding is Limit.LENGTH]
    longer_m = [length for length in USEFUL_LENGTHS_M if present_m and length > max(present_m)]
    if longer_m:
        tracks = Measure(kind=MeasureKind.LONGER_TRACKS, useful_length_m=longer_m[0])
        heavier = _at_standard(apply_measure(project, tracks))
        if heavier and heavier != at_standard:
            yield [tracks, heavier]


def _at_standard(project: Project) -> Measure | None:
    """None unless it makes a train heavier. Several types of train have no one standard."""
    traffic = project.traffic
    if any(not row.is_blank for row in traffic.fleet):
        return None
    standards = mass_standard(project)
    masses = {
        f"mass_{direction}_t": norm_t
        for direction, standard in standards.by_direction.items()
        if (mass_t := traffic.mass_t(direction)) and (norm_t := standard.norm.value) > mass_t
    }
    if not masses or errors_among(standards.problems):
        return None
    try:
        return Measure(kind=MeasureKind.MASS).replace(**masses)
    except ValueError:  # heavier than any train
        return None
