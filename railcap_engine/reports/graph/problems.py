"""What is wrong or doubtful in a graph, in words."""

from collections import Counter
from collections.abc import Iterator

from railcap_engine.caching import cached_by_identity
from railcap_engine.expressions import round_up
from railcap_engine.graph.checker import Conflict, Rule
from railcap_engine.graph.layout import Layout, some_of
from railcap_engine.graph.study import GraphStudy, graph_study, wanted_counts
from railcap_engine.graph.timetable import TABLE
from railcap_engine.graph.traffic_trains import SERVICES, lacking_trains, listed_pairs
from railcap_engine.graph.trains import WAYS
from railcap_engine.i18n import Text, format_clock, joined, tr
from railcap_engine.model.problems import Place, Problem, warning
from railcap_engine.model.project import Project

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
        *_assumed_times(study, study.layout),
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
    pairs = listed_pairs(project.traffic.flows)
    lacking = lacking_trains(project.traffic.flows, study.trains)
    trains = Counter(train.category for train in study.trains)
    own = Counter(train.category for train in study.pinned)
    for category in SERVICES if pairs else ():
        listed, drawn = pairs.get(category, 0), trains[category] / 2
        if category not in lacking and drawn <= round_up(listed):
            continue
        difference = tr(
            "Pairs of the category “{category}”: {listed} in this table, which the formula "
            "reads, but {drawn} in the timetable.",
            category=category.label,
            listed=float(listed),
            drawn=drawn,
        )
        if own[category] / 2 > round_up(listed):
            cure = tr("Make them agree.")
        else:
            cure = tr("Build the graph: it lays the table's trains.")
        yield warning(joined((difference, cure), " "), Place("flows"))


def _assumed_times(study: GraphStudy, layout: Layout) -> Iterator[Problem]:
    laid = {train.category for train in study.trains if train.laid}
    for category, service in SERVICES.items():
        keys = ((category, n, way) for n in range(len(layout.sections)) for way in WAYS)
        if category not in laid or service.time_share == 1:
            continue
        if not all(key in study.times.pure_min for key in keys):
            message = tr(
                "RailCap laid the trains of the category “{category}” at assumed running times: "
                "{percent:.0f} % of a freight train's. Enter their own, and build again.",
                category=category.label,
                percent=100 * service.time_share,
            )
            yield warning(message, Place("category_times"))


def _shortage(project: Project, study: GraphStudy, layout: Layout) -> Iterator[Problem]:
    asked, counts = wanted_counts(project.graph, study, layout), study.freight_counts
    for way in WAYS:
        if asked is None or counts[way] >= asked[way]:
            continue
        from railcap_engine.graph.compression import fullest_section_text, room_left

        direction = layout.direction(way)
        count = tr(
            "The graph has {count} of the {asked} wanted.", count=counts[way], asked=asked[way]
        )
        if room_left(layout, study.trains, study.windows, way).has_path:
            reason = tr("There is room for more: build again.")
        else:
            reason = fullest_section_text(layout, study.trains, study.windows, way)
        yield warning(joined((count, reason), " "), Place(f"freight_{direction}_trains"))
