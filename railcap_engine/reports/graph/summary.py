"""The graph's answer: its freight pairs, beside the bound and the formula."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from operator import ge

from railcap_engine.caching import cached_by_identity
from railcap_engine.graph.indicators import counted, speeds
from railcap_engine.graph.layout import Layout
from railcap_engine.graph.study import GraphStudy, can_be_repeated, wanted_counts
from railcap_engine.graph.traffic_trains import lacking_trains
from railcap_engine.graph.trains import Train
from railcap_engine.i18n import Text, joined, tr
from railcap_engine.line.capacity import LineCapacity, line_capacity
from railcap_engine.model.fields.units import PAIRS_A_DAY, TRAINS_A_DAY
from railcap_engine.model.line import Direction
from railcap_engine.model.project import Project
from railcap_engine.model.rolling_stock import RollingStock
from railcap_engine.model.traffic import Category, Traffic
from railcap_engine.reports.document import Answer, Paragraph
from railcap_engine.reports.graph.problems import traffic_mismatches
from railcap_engine.working import DERIVED, Figure, calculated

_NEAR_SHARE = 0.15


@dataclass(frozen=True)
class UpperBound:
    pairs: Figure
    section: int
    """The first of the sections that set it."""
    by_section: tuple[int, ...]


def upper_bound(study: GraphStudy, layout: Layout) -> UpperBound:
    from railcap_engine.graph.building.upper_bound import section_bounds

    pairs = tuple(each.pairs + study.counted_pairs for each in section_bounds(layout, study.fixed))
    section = pairs.index(min(pairs))
    note = tr(
        "The most that {section} could pass around its window and the other trains as they now "
        "lie, with the freight trains in their best order. No graph around those trains has more.",
        section=layout.sections[section].name,
    )
    figure = Figure(
        tr("Proved upper bound"), tr("N_bound"), min(pairs), PAIRS_A_DAY, source=DERIVED, note=note
    )
    return UpperBound(figure, section, pairs)


def _is_near(bound: UpperBound, study: GraphStudy) -> bool:
    """A bound that is far off would be read as room that the line does not have."""
    return bound.pairs.value - study.freight_pairs <= max(_NEAR_SHARE * study.freight_pairs, 2)


@cached_by_identity
def _unloaded_capacity(project: Project) -> LineCapacity:
    """Pairs do not rest on what the trains carry, so that is kept out of the graph's inputs."""
    unloaded = {"traffic": Traffic(flows=project.traffic.flows), "rolling_stock": RollingStock()}
    return line_capacity(project.model_copy(update=unloaded))


def formula_pairs(project: Project, study: GraphStudy) -> Figure | None:
    """None where the graph has other trains and the formula knows of none."""
    others = any(train.category is not Category.FREIGHT for train in study.trains)
    if others and not any(flow.category for flow in project.traffic.flows):
        return None
    pairs = _unloaded_capacity(project).figures.freight_pairs
    return pairs and replace(pairs, name=tr("By the formula"))


def graph_pairs(study: GraphStudy, layout: Layout) -> Figure:
    inputs = {
        direction.value: counted(
            tr("Through freight trains, {direction}", direction=direction.label),
            symbol,
            study.freight_counts[layout.way(direction)],
            TRAINS_A_DAY,
        )
        for direction, symbol in zip(Direction, (tr("N_even"), tr("N_odd")), strict=True)
    }
    formula = "min(even, odd)"
    if study.counted_pairs:
        name = tr("Fast freight and pick-up trains")
        inputs["counted"] = counted(name, tr("N_other"), study.counted_pairs, PAIRS_A_DAY)
        formula += " + counted"
    return calculated(
        tr("Freight in the graph"), tr("N_graph"), PAIRS_A_DAY, formula, inputs, DERIVED
    )


def graph_answer(project: Project, study: GraphStudy, layout: Layout) -> Answer:
    bound = upper_bound(study, layout)
    near = bound.pairs if _is_near(bound, study) else None
    figures = [graph_pairs(study, layout), near, formula_pairs(project, study)]
    if freight := [train for train in study.trains if train.category is Category.FREIGHT]:
        found = speeds(layout, freight)
        figures += [found.section, found.coefficient]
    parts = (
        _count(study, layout, bound),
        _verdict(project, study, layout, bound),
        _cap(project, study),
    )
    return Answer(joined(filter(None, parts), " "), [figure for figure in figures if figure])


def _count(study: GraphStudy, layout: Layout, bound: UpperBound) -> Text:
    counts = [count + study.counted_pairs for count in study.freight_counts]
    even, odd = (counts[layout.way(direction)] for direction in Direction)
    if bound.pairs.value and not (even or odd or study.record):  # a bound of 0 needs no build
        return tr("The graph of freight trains is not built.")
    if even != odd:
        return tr("Freight trains in the graph: {even} even and {odd} odd.", even=even, odd=odd)
    return tr("Freight pairs in the graph: {pairs}.", pairs=even)


def _verdict(project: Project, study: GraphStudy, layout: Layout, bound: UpperBound) -> Text:
    counts, section = study.freight_counts, layout.sections[bound.section].name
    if study.conflicts:
        return tr("It cannot be run as it is. Conflicts: {count}.", count=len(study.conflicts))
    if study.left_out:
        return tr("Some trains are left out, since their rows have errors.")
    if lacking_trains(project.traffic.flows, study.trains):
        return tr("It lacks trains of the table “Trains a day”. A build lays them.")
    sections = zip(layout.sections, study.windows, strict=True)
    if any(counts) and any(s.window_min and start is None for s, start in sections):
        return tr("The windows are not placed yet.")
    if _has_all_wanted(project, study):
        return tr("All the trains wanted are laid, with no conflict.")
    if study.freight_pairs == bound.pairs.value and study.fixed != study.pinned:
        return tr(
            "That is the most possible around the other trains as RailCap laid them; "
            "{section} limits it.",
            section=section,
        )
    if study.freight_pairs == bound.pairs.value:
        return tr("That is the most possible; {section} limits it.", section=section)
    if not _is_near(bound, study):
        return tr("No conflict. It is not proved that no more fit.")
    return tr(
        "No conflict. {section} could pass no more than {bound}.",
        section=section,
        bound=bound.pairs.value,
    )


def _has_all_wanted(project: Project, study: GraphStudy) -> bool:
    """False where the most pairs were wanted."""
    asked = wanted_counts(project.graph, study, study.layout) if study.layout else None
    return asked is not None and all(map(ge, study.freight_counts, asked))


def _cap(project: Project, study: GraphStudy) -> Text | None:
    """The graph knows only the sections and the stations' tracks."""
    limits = [
        (pairs.value, limit.name)
        for limit in _unloaded_capacity(project).other_limits
        if (pairs := limit.figures.freight_pairs) and pairs.value < study.freight_pairs
    ]
    if not limits:
        return None
    pairs_allowed, name = min(limits, key=lambda limit: limit[0])
    return tr(
        "But the line's freight pairs are held to {pairs} by a limit that the graph does not "
        "show: {name}.",
        pairs=pairs_allowed,
        name=name,
    )


def making_note(project: Project, study: GraphStudy) -> Paragraph | None:
    """Which trains RailCap laid, and how the graph can be made again."""
    parts = []
    if laid := [t for t in study.trains if t.laid and t.category is not Category.FREIGHT]:
        parts.append(
            tr(
                "RailCap laid these trains from the table “Trains a day”, so their hours and stops "
                "are assumed: {numbers}.",
                numbers=joined(_number_ranges(laid)),
            )
        )
    if study.record and can_be_repeated(project.graph, study):
        record = study.record
        command = f"railcap graph … --seed {record.seed} --time-limit {record.work_s:.3f}"
        command += "" if record.pairs is None else f" --pairs {record.pairs}"
        parts.append(
            tr(
                "Seed of the build: {seed}. To make this very graph again: {command}",
                seed=str(record.seed),
                command=command,
            )
        )
    return Paragraph(joined(parts, " ")) if parts else None


def _number_ranges(trains: Sequence[Train]) -> Iterator[Text]:
    for category in Category:
        numbers = sorted(
            (t.number for t in trains if t.category is category), key=lambda n: (len(n), n)
        )
        if numbers:
            span = "–".join(dict.fromkeys((numbers[0], numbers[-1])))
            yield joined((category.label, span), " ")


def formula_notes(project: Project, study: GraphStudy) -> Iterator[Paragraph]:
    """How the graph was made, and why the formula's count and the graph's differ."""
    if making := making_note(project, study):
        yield making
    formula, limiting = formula_pairs(project, study), _unloaded_capacity(project).limiting
    if formula is None:
        yield Paragraph(
            tr(
                "The formula reads the table “Trains a day”, not the timetable. "
                "Fill that table in to compare the two."
            )
        )
    elif any(traffic_mismatches(project, study)):
        yield Paragraph(
            tr(
                "The formula and the graph cannot be compared: the table “Trains a day” and the "
                "timetable have different trains. Make them agree."
            )
        )
    elif limiting and formula.value != study.freight_pairs and not _cap(project, study):
        if _has_all_wanted(project, study):
            return
        reliability = limiting[0].throughput.conditions.reliability.value
        yield Paragraph(
            tr(
                "The formula gives {formula} and the graph {graph}. The formula deducts "
                "{reserve:.0f} % of the day for failures, and charges every other train a mean "
                "number of paths. The graph keeps no such reserve, but must fit whole trains "
                "around the real times and the stations' tracks.",
                formula=formula.value,
                graph=study.freight_pairs,
                reserve=100 * (1 - reliability),
            )
        )
