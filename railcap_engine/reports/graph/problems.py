"""What is wrong or doubtful in a graph, in words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from railcap_engine.caching import cached_by_identity
from railcap_engine.graph.checker import Conflict, Rule
from railcap_engine.graph.layout import Layout, some_of
from railcap_engine.graph.study import GraphStudy, asked_counts, graph_study
from railcap_engine.graph.timetable import TABLE
from railcap_engine.graph.trains import WAYS
from railcap_engine.i18n import Text, format_clock, joined, tr
from railcap_engine.model.problems import Place, Problem, warning
from railcap_engine.model.project import Project
from railcap_engine.model.traffic import Category

_MOST_CONFLICTS = 100


def conflict_text(conflict: Conflict, layout: Layout) -> Text:
    """When, where, which trains, and the rule that they break."""
    section = "" if conflict.section is None else layout.sections[conflict.section].name
    station = "" if conflict.station is None else layout.stations[conflict.station].name
    first, second = conflict.trains[0], conflict.trains[-1]
    values = {
        "first": first,
        "second": second,
        "trains": joined(conflict.trains),
        "station": station,
        "actual": round(conflict.actual, 1),
        "needed": conflict.needed,
        "early": round(float(conflict.needed - conflict.actual), 1),
    }
    wording = {
        Rule.RUNNING_TIME: tr("{first} takes {actual} min, but needs {needed}.", **values),
        Rule.OPPOSING: tr("{first} and {second} meet on the single track.", **values),
        Rule.CROSSING: tr(
            "{second} leaves {station} {actual} min after the opposing {first} comes; "
            "{needed} min are needed.",
            **values,
        ),
        Rule.ARRIVAL: tr(
            "the opposing {first} and {second} arrive {actual} min apart; {needed} min are needed.",
            **values,
        ),
        Rule.FOLLOWING: tr(
            "{second} follows {first} {early} min too soon for the following interval.", **values
        ),
        Rule.HEADWAY: tr(
            "{second} is {actual} min behind {first} at {station}; the headway is {needed} min.",
            **values,
        ),
        Rule.OVERTAKING: tr("{second} overtakes {first} inside the section.", **values),
        Rule.TRACKS: tr("{trains} are here at once, and the tracks are only {needed}.", **values),
        Rule.LENGTH: tr("{first} stops here, but is longer than the tracks.", **values),
        Rule.WINDOW: tr("{first} is in the section during its window.", **values),
    }
    where = joined((format_clock(conflict.minute), section or station))
    return joined((where, wording[conflict.rule]), ": ")


def is_among_pinned(conflict: Conflict, study: GraphStudy) -> bool:
    return all(study.by_number[number].pinned for number in conflict.trains)


def conflict_place(conflict: Conflict, study: GraphStudy, project: Project) -> Place:
    """The row of the later train at the conflict's station, or else its first row."""
    number = conflict.trains[-1]
    rows, station = study.timetable.rows[number], conflict.station
    if station is None and conflict.section is not None:
        station = conflict.section + study.by_number[number].way
    name = study.layout.stations[station].name if study.layout and station is not None else ""
    return Place(
        TABLE, next((r for r in rows if project.graph.timetable[r].station == name), rows[0])
    )


@cached_by_identity
def graph_problems(project: Project) -> tuple[Problem, ...]:
    """Conflicts are warnings: the graph is shown and printed with them marked."""
    study = graph_study(project)
    if study.layout is None:
        return tuple(study.problems)
    return (
        *study.problems,
        *_conflicts(project, study, study.layout),
        *_unplaced_windows(study, study.layout),
        *traffic_mismatches(project, study),
        *_shortage(project, study, study.layout),
    )


def _conflicts(project: Project, study: GraphStudy, layout: Layout) -> Iterator[Problem]:
    # The pinned trains' come first, since no build will mend them.
    conflicts = sorted(study.conflicts, key=lambda conflict: not is_among_pinned(conflict, study))
    for conflict in conflicts[:_MOST_CONFLICTS]:
        if is_among_pinned(conflict, study):
            cure = tr("The builder never moves pinned trains, so correct the times.")
        else:
            cure = tr("Move a train, or build again.")
        message = joined((conflict_text(conflict, layout), cure), " ")
        yield warning(message, conflict_place(conflict, study, project))
    if len(conflicts) > _MOST_CONFLICTS:
        message = tr("Conflicts not listed here: {count}.", count=len(conflicts) - _MOST_CONFLICTS)
        yield warning(message, Place(TABLE))


def _unplaced_windows(study: GraphStudy, layout: Layout) -> Iterator[Problem]:
    sections = zip(layout.sections, study.windows, strict=True)
    names = [section.name for section, start in sections if section.window_min and start is None]
    if names and any(study.freight_counts):
        message = tr(
            "The graph has no window yet in: {sections}. Build it, or give the window's start.",
            sections=some_of(names),
        )
        yield warning(message, Place("placed_windows"))


def traffic_mismatches(project: Project, study: GraphStudy) -> Iterator[Problem]:
    """An empty traffic table is no mismatch: the formula is then not compared."""
    pairs: dict[Category, float] = {}
    for flow in project.traffic.flows:
        if flow.category:
            pairs[flow.category] = pairs.get(flow.category, 0) + (flow.pairs or 0)
    trains = Counter(train.category for train in study.trains)
    for category in Category if pairs else ():
        listed, drawn = pairs.get(category, 0), trains[category] / 2
        if category is not Category.FREIGHT and abs(listed - drawn) >= 0.5:
            message = tr(
                "Pairs of the category “{category}”: {listed} in this table, which the formula "
                "reads, but {drawn} in the timetable. Make them agree.",
                category=category.label,
                listed=float(listed),
                drawn=drawn,
            )
            yield warning(message, Place("flows"))


def _shortage(project: Project, study: GraphStudy, layout: Layout) -> Iterator[Problem]:
    asked, counts = asked_counts(project.graph, layout), study.freight_counts
    for way in WAYS:
        if asked is None or counts[way] >= asked[way]:
            continue
        from railcap_engine.graph.compression import room_left, section_occupancy

        direction = layout.direction(way)
        count = tr(
            "The graph has {count} of the {asked} wanted.", count=counts[way], asked=asked[way]
        )
        room = room_left(layout, study.trains, study.windows, way)
        if room.has_path:
            reason = tr("There is room for more: build again.")
        else:
            taken = section_occupancy(layout, study.trains)
            fullest = max(
                range(len(taken)), key=lambda n: (len(room.full_hours[n]), taken[n].value)
            )
            reason = tr(
                "The fullest section is {section}. Its hours with no room: {hours}.",
                section=layout.sections[fullest].name,
                hours=_spans(room.full_hours[fullest]) or tr("none"),
            )
        yield warning(joined((count, reason), " "), Place(f"freight_{direction}_trains"))


def _spans(hours: Sequence[int]) -> str:
    runs = ([h for _, h in run] for _, run in groupby(enumerate(hours), lambda p: p[1] - p[0]))
    return ", ".join(f"{format_clock(60 * r[0])}–{format_clock(60 * r[-1] + 60)}" for r in runs)
