"""The graph's answer: its freight pairs, beside the bound and the formula."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from railcap_engine.caching import cached_by_identity
from railcap_engine.graph.indicators import counted, speeds
from railcap_engine.graph.layout import Layout
from railcap_engine.graph.study import GraphStudy, asked_counts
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


@dataclass(frozen=True)
class UpperBound:
    pairs: Figure
    section: int
    """The first of the sections that set it."""
    by_section: tuple[int, ...]


def upper_bound(study: GraphStudy, layout: Layout) -> UpperBound:
    from railcap_engine.graph.building.upper_bound import section_bounds

    pairs = tuple(
        bound.pairs + study.counted_pairs for bound in section_bounds(layout, study.pinned)
    )
    section = pairs.index(min(pairs))
    note = tr(
        "The most that {section} could pass alone around the pinned trains and its window, "
        "with the trains in their best order. No graph of the line can have more.",
        section=layout.sections[section].name,
    )
    figure = Figure(
        tr("Proved upper bound"), tr("N_bound"), min(pairs), PAIRS_A_DAY, source=DERIVED, note=note
    )
    return UpperBound(figure, section, pairs)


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
    name = tr("Freight in the graph")
    return calculated(name, "N", PAIRS_A_DAY, "min(even, odd)", inputs, DERIVED)


def graph_answer(project: Project, study: GraphStudy, layout: Layout) -> Answer:
    bound = upper_bound(study, layout)
    figures = [graph_pairs(study, layout), bound.pairs, formula_pairs(project, study)]
    if freight := [train for train in study.trains if train.category is Category.FREIGHT]:
        found = speeds(layout, freight)
        figures += [found.section, found.coefficient]
    sentence = joined((_count(study, layout), _verdict(project, study, layout, bound)), " ")
    return Answer(sentence, [figure for figure in figures if figure])


def _count(study: GraphStudy, layout: Layout) -> Text:
    even, odd = (study.freight_counts[layout.way(direction)] for direction in Direction)
    if even != odd:
        return tr("Freight trains in the graph: {even} even and {odd} odd.", even=even, odd=odd)
    return tr("Freight pairs in the graph: {pairs}.", pairs=even)


def _verdict(project: Project, study: GraphStudy, layout: Layout, bound: UpperBound) -> Text:
    asked, counts = asked_counts(project.graph, layout), study.freight_counts
    section = layout.sections[bound.section].name
    if study.conflicts:
        return tr("It cannot be run as it is. Conflicts: {count}.", count=len(study.conflicts))
    if study.left_out:
        return tr("Some trains are left out, since their rows have errors.")
    sections = zip(layout.sections, study.windows, strict=True)
    if any(counts) and any(s.window_min and start is None for s, start in sections):
        return tr("The windows are not placed yet.")
    if asked and all(count >= wanted for count, wanted in zip(counts, asked, strict=True)):
        return tr("All the trains wanted are laid, with no conflict.")
    if study.freight_pairs == bound.pairs.value:
        return tr("That is the most possible; {section} limits it.", section=section)
    return tr(
        "No conflict. {section} could pass no more than {bound}.",
        section=section,
        bound=bound.pairs.value,
    )


def formula_notes(project: Project, study: GraphStudy) -> Iterator[Paragraph]:
    """Why the formula's count and the graph's differ."""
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
    elif limiting and formula.value != study.freight_pairs:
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
