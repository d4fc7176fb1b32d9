"""The line's capacity in a sentence and in tables."""

from collections.abc import Iterable, Sequence

from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.capacity import SECTION, Limit, LineCapacity, SectionCapacity
from railcap_engine.line.periods import End
from railcap_engine.line.throughput import SectionThroughput
from railcap_engine.model.fields.units import MIN, MT_A_YEAR, PAIRS_A_DAY, TRAINS_A_DAY
from railcap_engine.model.line import Block, Direction, Line, RunningTimes
from railcap_engine.reports.document import (
    Answer,
    Cell,
    Paragraph,
    Row,
    Table,
    figure_table,
    figure_text,
    present,
)
from railcap_engine.reports.line.verdict import limit_label
from railcap_engine.working import Figure

LIMIT_KEY_PREFIX = "limit "


def section_key(section: SectionCapacity) -> str:
    return str(section.row)


def limit_key(limit: Limit) -> str:
    """Ties a row of the other limits to its bar. A section has `section_key`."""
    return f"{LIMIT_KEY_PREFIX}{limit.place.row}"


def is_binding(result: LineCapacity, pairs: Figure | None) -> bool:
    """Whether a section or another limit that allows this throughput limits the line."""
    least = result.available_pairs
    return pairs is not None and least is not None and pairs.value <= least.value + TOLERANCE


def capacity_answer(result: LineCapacity) -> Answer:
    figures, available, limit = result.figures, result.available_pairs, result.limited_by
    if available is None or limit is None:
        return Answer(tr("The line's capacity is not known yet: see what is missing below."))
    paired, pairs = result.line.unpaired_ratio == 1, available.value
    if limit.kind != SECTION:
        values = {"pairs": figure_text(available, with_unit=True), "limit": limit_label(limit)}
        if paired:
            sentence = tr("{pairs}, limited by {limit}", **values)
        else:
            sentence = tr("{pairs} in the main direction, limited by {limit}", **values)
    elif paired:
        sentence = tr(
            "{pairs:.2f} pairs a day, limited by {section}", pairs=pairs, section=limit.name
        )
    else:
        sentence = tr(
            "{pairs:.2f} trains a day in the main direction, limited by {section}",
            pairs=pairs,
            section=limit.name,
        )
    if limit.kind == SECTION and len(result.limiting) > 1:
        ties = tr("(sections that tie: {count})", count=len(result.limiting))
        sentence = joined((sentence, ties), " ")
    shown = (available, figures.freight_pairs, figures.carrying_mt, result.reserve_pairs)
    return Answer(sentence, present(shown))


def sections_table(result: LineCapacity) -> Table:
    """A row for each section, and under them one for each of the other limits."""
    unit = PAIRS_A_DAY if result.line.unpaired_ratio == 1 else TRAINS_A_DAY
    need, limits = result.need, result.other_limits
    throughputs = [section.throughput for section in result.sections]
    every = [*(s.figures for s in result.sections), *(one.figures for one in limits)]

    def of_sections(cells: Iterable[Cell]) -> list[Cell]:
        return [*cells, *[None] * len(limits)]

    def running(direction: Direction) -> list[Cell]:
        return of_sections(t.conditions.running.get(direction) for t in throughputs)

    def scheme(throughput: SectionThroughput) -> Label:
        label = _scheme_label(throughput)
        return joined((label, "*"), "") if _graph_words(throughput, result.line) else label

    names = [*(s.section.name for s in result.sections), *(one.name for one in limits)]
    reserves = [
        need.reserve(f.capacity_pairs) if need and f.capacity_pairs else None for f in every
    ]
    # The last item says whether the column stands even with nothing in it.
    columns: list[tuple[Label, Sequence[Cell], bool]] = [
        (tr("Section or limit") if limits else tr("Section"), names, True),
        (joined((tr("running time|Even"), MIN)), running(Direction.EVEN), True),
        (joined((tr("running time|Odd"), MIN)), running(Direction.ODD), True),
        (tr("Scheme"), of_sections(map(scheme, throughputs)), True),
        (joined((tr("Period"), MIN)), of_sections(t.period for t in throughputs), True),
        (joined((tr("Throughput"), unit)), [f.capacity_pairs for f in every], True),
        (joined((tr("Freight"), unit)), [f.freight_pairs for f in every], True),
        (
            joined((tr("Freight, light direction"), unit)),
            [f.light_freight_trains for f in every],
            False,
        ),
        (joined((tr("Carrying capacity"), MT_A_YEAR)), [f.carrying_mt for f in every], False),
        (joined((tr("Reserve"), unit)), reserves, False),
    ]
    shown = [(heading, cells) for heading, cells, always in columns if always or any(cells)]
    keys = [*map(section_key, result.sections), *map(limit_key, limits)]
    rows = [
        Row([cells[index] for _, cells in shown], key, is_binding(result, figures.capacity_pairs))
        for index, (key, figures) in enumerate(zip(keys, every, strict=True))
    ]
    title = tr("Capacity by section and other limits") if limits else tr("Capacity by section")
    return Table(title, [heading for heading, _ in shown], rows)


def mean_period_table(result: LineCapacity) -> Table | None:
    """The sections starred in `sections_table`, whose period alone would not explain them."""
    rows = [
        Row((s.section.name, joined(words), s.throughput.period, s.throughput.mean_period))
        for s in result.sections
        if (words := _graph_words(s.throughput, result.line))
    ]
    title = tr("* Trains follow one another here: throughput = usable time / mean period")
    headings = [tr("Section"), tr("Rests on")]
    headings += [joined((name, MIN)) for name in (tr("Period"), tr("Mean period"))]
    return Table(title, headings, rows) if rows else None


def _graph_words(throughput: SectionThroughput, line: Line) -> list[Label]:
    """What a section's figure rests on, besides its crossing scheme or its second track."""
    conditions = throughput.conditions
    words: list[Label] = []
    if conditions.main_tracks == 1 and conditions.packet_share.value:
        words.append(tr("packets"))
    if line.unpaired_ratio < 1:
        words.append(tr("an unpaired graph"))
    trains_follow = words or conditions.main_tracks == 2
    if trains_follow and conditions.section.block_post and conditions.block is not Block.AUTOMATIC:
        words.append(tr("a block post"))
    return words


def _scheme_label(throughput: SectionThroughput) -> Label:
    ends = throughput.ends
    if ends is None:
        return tr("double")
    if End.NON_STOP in ends:
        return tr("non-stop")
    scheme = throughput.crossings.scheme_of(ends)
    return scheme.label if scheme else tr("terminal")


def line_table(result: LineCapacity) -> Table | None:
    figures, need = result.figures, result.need
    if figures.capacity_pairs is None and not result.displacement.flows:
        return None
    shown = [
        figures.capacity_pairs,
        result.available_pairs if result.available_pairs is not figures.capacity_pairs else None,
        result.displacement.paths_lost,
        figures.freight_pairs,
        figures.light_freight_trains,
        *figures.carrying_by_direction_mt.values(),
        figures.carrying_mt,
    ]
    if need:
        shown += [result.carrying_to_spare_mt, need.required, need.required_whole]
        shown += [result.reserve_pairs, result.fill]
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
    if result.line.running_times is RunningTimes.CALCULATED:
        texts.append(tr("The running times are calculated for the train; typed ones are not used."))
    if not result.displacement.flows:
        texts.append(tr("No other trains are entered under Traffic, so freight gets every path."))
    if result.figures.carrying_mt is None:
        texts.append(tr("The carrying capacity needs the train mass of both directions."))
    if any(haul.share for haul in result.loading.hauls):
        texts.append(tr("The train masses come from “Locomotive shares”, not from the settings."))
    if (rule := result.need_rule) and rule.fill_factor and result.need:
        texts.append(
            tr("The need rests on the allowed fill factor; the required reserve is not used.")
        )
    if result.need is None:
        texts.append(
            tr("The verdict and the reserve need the freight pairs a day, or the traffic to carry.")
        )
    return [Paragraph(text) for text in texts]
