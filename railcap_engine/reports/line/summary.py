"""The line's capacity in a sentence and in tables."""

from collections.abc import Callable

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.capacity import LineCapacity, SectionCapacity
from railcap_engine.line.periods import End
from railcap_engine.model.fields.units import MIN, MT_A_YEAR, PAIRS_A_DAY, TRAINS_A_DAY
from railcap_engine.model.line import Direction
from railcap_engine.reports.document import (
    Answer,
    Cell,
    Paragraph,
    Row,
    Table,
    figure_table,
    present,
)
from railcap_engine.working import Figure


def section_key(section: SectionCapacity) -> str:
    return str(section.row)


def capacity_answer(result: LineCapacity) -> Answer:
    figures = result.figures
    if figures.capacity_pairs is None:
        return Answer(tr("The line's capacity is not known yet: see what is missing below."))
    values = {"pairs": figures.capacity_pairs.value, "section": result.limiting[0].section.name}
    if result.line.unpaired_ratio < 1:
        sentence = tr(
            "{pairs:.2f} trains a day in the main direction, limited by {section}", **values
        )
    else:
        sentence = tr("{pairs:.2f} pairs a day, limited by {section}", **values)
    if len(result.limiting) > 1:
        ties = tr("(sections that tie: {count})", count=len(result.limiting))
        sentence = joined((sentence, ties), " ")
    shown = (figures.capacity_pairs, figures.freight_pairs, figures.carrying_mt)
    return Answer(sentence, present([*shown, result.reserve_pairs]))


def sections_table(result: LineCapacity) -> Table:
    unit = PAIRS_A_DAY if result.line.unpaired_ratio == 1 else TRAINS_A_DAY
    need = result.need

    def reserve(section: SectionCapacity) -> Figure | None:
        capacity = section.figures.capacity_pairs
        return need.reserve(capacity) if need and capacity else None

    always: list[tuple[Label, Callable[[SectionCapacity], Cell]]] = [
        (tr("Section"), lambda s: s.section.name),
        (joined((tr("Even"), MIN)), lambda s: s.throughput.conditions.running.get(Direction.EVEN)),
        (joined((tr("Odd"), MIN)), lambda s: s.throughput.conditions.running.get(Direction.ODD)),
        (tr("Scheme"), _scheme_label),
        (joined((tr("Period"), MIN)), lambda s: s.throughput.period),
        (joined((tr("Throughput"), unit)), lambda s: s.figures.capacity_pairs),
        (joined((tr("Freight"), unit)), lambda s: s.figures.freight_pairs),
    ]
    where_known: list[tuple[Label, Callable[[SectionCapacity], Cell]]] = [
        (joined((tr("Freight, light direction"), unit)), lambda s: s.figures.light_freight_trains),
        (joined((tr("Carrying capacity"), MT_A_YEAR)), lambda s: s.figures.carrying_mt),
        (joined((tr("Reserve"), unit)), reserve),
    ]
    columns = always + [(h, get) for h, get in where_known if any(map(get, result.sections))]
    limiting = {section.row for section in result.limiting}
    rows = [
        Row([get(section) for _, get in columns], section_key(section), section.row in limiting)
        for section in result.sections
    ]
    return Table(tr("Capacity by section"), [heading for heading, _ in columns], rows)


def _scheme_label(section: SectionCapacity) -> Label:
    ends = section.throughput.ends
    if ends is None:
        return tr("double")
    if End.NON_STOP in ends:
        return tr("non-stop")
    scheme = section.throughput.crossings.scheme_of(ends)
    return scheme.label if scheme else tr("terminal")


def line_table(result: LineCapacity) -> Table | None:
    figures, need = result.figures, result.need
    if figures.capacity_pairs is None and not result.displacement.flows:
        return None
    shown = [
        figures.capacity_pairs,
        result.displacement.paths_lost,
        figures.freight_pairs,
        figures.light_freight_trains,
        *figures.carrying_by_direction_mt.values(),
        figures.carrying_mt,
    ]
    if need:
        fill = figures.capacity_pairs and need.fill(figures.capacity_pairs)
        shown += [need.required, need.required_whole, result.reserve_pairs, fill]
    return figure_table(tr("The line as a whole"), present(shown))


def estimate_table(result: LineCapacity) -> Table | None:
    if result.estimate is None:
        return None
    estimate, figures = result.estimate
    shown = (estimate.speed, estimate.unevenness, estimate.capacity)
    return figure_table(
        tr("Rough estimate from speed alone, with no window"),
        present([*shown, figures.freight_pairs, figures.carrying_mt]),
    )


def hints(result: LineCapacity) -> list[Paragraph]:
    """Which input would give the results that are not shown, and which is not used."""
    if result.figures.freight_pairs is None:
        return []
    texts = []
    if not result.displacement.flows:
        texts.append(tr("No other trains are entered under Traffic, so freight gets every path."))
    if result.figures.carrying_mt is None:
        texts.append(tr("The carrying capacity needs the train mass of both directions."))
    if any(haul.share for haul in result.loading.hauls):
        texts.append(tr("The train masses come from “Locomotive shares”, not from the settings."))
    if result.need is None:
        texts.append(tr("The reserve needs the freight pairs a day, or the traffic to carry."))
    return [Paragraph(text) for text in texts]
