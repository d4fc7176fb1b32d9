"""Whether the line absorbs delay or adds to it, and where delay arises."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from railcap_engine.graph.delays.inputs import PUNCTUAL_MIN, lateness_of
from railcap_engine.i18n import Label, Text, joined, tr
from railcap_engine.model.delays import Delays, Dispatching
from railcap_engine.model.fields.units import MIN, PERCENT
from railcap_engine.model.project import Project
from railcap_engine.reports.chart import Axis, Box, Boxes, Chart, Style
from railcap_engine.reports.document import Answer, Block, Paragraph, Row, Table, Tone
from railcap_engine.working import Figure, calculated, given

if TYPE_CHECKING:
    from railcap_engine.graph.delays.random_days import MeanDelays, RandomDays

_LEAST_CHANGE_MIN = 0.05
"""Less would be printed as 0.0."""
_QUEUE_FROM_MIN = 120
_SIMULATED = tr("simulation")
_ENTRY, _EXIT = tr("Mean delay on entry"), tr("Mean delay on exit")
_CHANGE, _LOST, _MADE_UP = tr("Change of delay"), tr("Time lost"), tr("Time made up")
_PUNCTUAL = tr("Within {minutes} min", minutes=PUNCTUAL_MIN)
_MARGIN = tr("Its 95 % margin")
_MIN_A_DAY = tr("min/day")


def _simulated(project: Project) -> "RandomDays":
    from railcap_engine.graph.delays.random_days import random_delays

    return random_delays(project)


def verdict_of(means: "MeanDelays") -> str:
    """A change within the margin of the random days is no change."""
    if abs(means.added_min) <= max(means.margin_min or 0, _LEAST_CHANGE_MIN):
        return "neither"
    return "adds" if means.added_min > 0 else "absorbs"


def dispatching_text(dispatching: Dispatching) -> Text:
    if dispatching is Dispatching.KEEP_ORDER:
        return tr("The timetable's order of trains is kept.")
    return tr("The dispatcher moves crossings and overtakings, passenger trains first.")


def random_blocks(project: Project) -> list[Block]:
    """Raises InputError where the days cannot be run."""
    result, delays = _simulated(project), project.delays
    figures = _Figures(result, delays)
    entry, exit_, *_ = figures.of(result.all_trains)
    shown = [entry, exit_]
    if passenger := result.passenger_trains:
        name = tr("Passenger trains within {minutes} min", minutes=PUNCTUAL_MIN)
        shown.append(figures.one(name, "", 100 * passenger.punctual_share, PERCENT, 0))
    basis = tr("Random days: {days}; seed: {seed}.", days=result.days, seed=str(result.seed))
    return [
        Answer(joined((_sentence(result.all_trains), _where(result)), " "), shown),
        Paragraph(joined((dispatching_text(result.dispatching), basis), " ")),
        *_cautions(result, delays),
        _category_table(result, figures),
        _section_chart(result),
        _section_table(result, figures),
        _lateness_table(result, delays),
    ]


class _Figures:
    """A simulated figure has no formula; its working names what it rests on."""

    def __init__(self, result: "RandomDays", delays: Delays) -> None:
        self._note = dispatching_text(result.dispatching)
        self._inputs = {
            "days": Figure(tr("Random days"), "", result.days),
            "seed": given(delays, "delay_seed"),
        }
        for n, category in enumerate(result.graph.categories):
            lateness = lateness_of(delays, category)
            self._inputs |= {f"p{n}": lateness.share, f"m{n}": lateness.mean_min}

    def one(
        self, name: Label, symbol: Label, value: float, unit: Label, decimals: int = 1
    ) -> Figure:
        return Figure(name, symbol, value, unit, "", self._inputs, _SIMULATED, decimals, self._note)

    def of(self, means: "MeanDelays") -> tuple[Figure, Figure, Figure]:
        entry = self.one(_ENTRY, tr("d_entry"), means.entry_delay_min, MIN)
        exit_ = self.one(_EXIT, tr("d_exit"), means.exit_delay_min, MIN)
        inputs = {"d2": exit_, "d1": entry}
        return entry, exit_, calculated(_CHANGE, "Δd", MIN, "d2 - d1", inputs, decimals=1)


def _sentence(means: "MeanDelays") -> Text:
    change = abs(means.added_min)
    return {
        "adds": tr("The line adds to delay: {change:.1f} min a train.", change=change),
        "absorbs": tr("The line absorbs delay: {change:.1f} min a train.", change=change),
        "neither": tr("The line neither absorbs delay nor adds to it measurably."),
    }[verdict_of(means)]


def _where(result: "RandomDays") -> Text:
    lost, awaiting = [section.lost_min for section in result.sections], result.awaiting_path_min
    if (whole := sum(lost) + awaiting) < _LEAST_CHANGE_MIN:
        return tr("No delay arises on the line.")
    parts = []
    if awaiting > max(lost):
        share = 100 * awaiting / whole
        parts.append(
            tr("Waiting for a path before entry makes {share:.0f} % of the time lost.", share=share)
        )
    if max(lost):
        worst = result.graph.layout.sections[lost.index(max(lost))].name
        share = 100 * max(lost) / whole
        parts.append(
            tr(
                "The section where most is lost is {section}: {share:.0f} %.",
                section=worst,
                share=share,
            )
        )
    return joined(parts, " ")


def _cautions(result: "RandomDays", delays: Delays) -> Iterator[Paragraph]:
    if assumed := [c.label for c in result.graph.categories if lateness_of(delays, c).is_assumed]:
        message = tr(
            "The entry delays are assumed from German practice, not measured on this line: "
            "{categories}.",
            categories=joined(assumed),
        )
        yield Paragraph(message, Tone.CAVEAT)
    if any(means.added_min > _QUEUE_FROM_MIN for _, means in result.by_category):
        message = tr(
            "Trains that lose their paths wait hours for others: the graph has too few spare "
            "paths. Such a queue can grow from day to day, so these figures show only its scale."
        )
        yield Paragraph(message, Tone.WARNING)


def _in_minutes(name: Label) -> Text:
    return joined((name, MIN))


def _category_table(result: "RandomDays", figures: _Figures) -> Table:
    words = {"adds": tr("grows"), "absorbs": tr("is absorbed"), "neither": tr("no clear change")}
    rows = []
    for category, means in result.by_category:
        margin = (
            None if means.margin_min is None else figures.one(_MARGIN, "", means.margin_min, MIN)
        )
        punctual = figures.one(_PUNCTUAL, "", 100 * means.punctual_share, PERCENT, 0)
        rows.append(
            Row((category.label, *figures.of(means), margin, punctual, words[verdict_of(means)]))
        )
    minutes = map(_in_minutes, (_ENTRY, _EXIT, _CHANGE, _MARGIN))
    headings = (tr("Category"), *minutes, joined((_PUNCTUAL, PERCENT)), tr("Delay"))
    return Table(tr("Delays by category"), headings, rows)


def _section_table(result: "RandomDays", figures: _Figures) -> Table:
    most, rows = max(own.lost_min for own in result.sections), []
    for n, (section, own) in enumerate(
        zip(result.graph.layout.sections, result.sections, strict=True)
    ):
        lost = figures.one(_LOST, "", own.lost_min, _MIN_A_DAY)
        made_up = figures.one(_MADE_UP, "", own.made_up_min, _MIN_A_DAY)
        rows.append(Row((section.name, lost, made_up), str(n), own.lost_min == most > 0))
    if result.awaiting_path_min >= _LEAST_CHANGE_MIN:
        awaiting = figures.one(_LOST, "", result.awaiting_path_min, _MIN_A_DAY)
        rows.append(Row((tr("Waiting for a path before entry"), awaiting, None)))
    headings = (tr("Section"), joined((_LOST, _MIN_A_DAY)), joined((_MADE_UP, _MIN_A_DAY)))
    return Table(tr("By all trains, in a section or waiting to enter it"), headings, rows)


def _section_chart(result: "RandomDays") -> Chart:
    lost, made_up = [], []
    for n, own in enumerate(result.sections):
        lost.append(Box(0, own.lost_min, n - 0.38, n, key=str(n)))
        made_up.append(Box(0, own.made_up_min, n, n + 0.38, key=str(n)))
    names = [(n, section.name) for n, section in enumerate(result.graph.layout.sections)]
    return Chart(
        tr("Where delay arises"),
        Axis(_MIN_A_DAY, low=0),
        Axis(low=-0.6, high=len(names) - 0.4, ticks=names, downward=True),
        [Boxes(_LOST, lost, Style.ALERT), Boxes(_MADE_UP, made_up, Style.FIRST)],
        min(80 + 22 * len(names), 600),
    )


def _lateness_table(result: "RandomDays", delays: Delays) -> Table:
    rows = []
    for category, means in result.by_category:
        own = lateness_of(delays, category)
        sources = dict.fromkeys(figure.source or "" for figure in (own.share, own.mean_min))
        rows.append(
            Row((category.label, means.trains, own.share, own.mean_min, joined(sources, " / ")))
        )
    headings = (
        tr("Category"),
        tr("Trains a day"),
        tr("Share of late trains"),
        _in_minutes(tr("Mean delay")),
        tr("Source"),
    )
    return Table(tr("Entry delays"), headings, rows)


def random_json(project: Project) -> dict[str, Any]:
    result = _simulated(project)
    names, passenger = [s.name for s in result.graph.layout.stations], result.passenger_trains
    return {
        "dispatching": result.dispatching.value,
        "days": result.days,
        "seed": result.seed,
        "verdict": verdict_of(result.all_trains),
        "entry_delay_min": result.all_trains.entry_delay_min,
        "exit_delay_min": result.all_trains.exit_delay_min,
        "passenger_punctual_share": passenger.punctual_share if passenger else None,
        "awaiting_path_min": result.awaiting_path_min,
        "categories": [
            {
                "category": category.value,
                "trains": means.trains,
                "entry_delay_min": means.entry_delay_min,
                "exit_delay_min": means.exit_delay_min,
                "margin_min": means.margin_min,
                "punctual_share": means.punctual_share,
                "verdict": verdict_of(means),
                "assumed": lateness_of(project.delays, category).is_assumed,
            }
            for category, means in result.by_category
        ],
        "sections": [
            {
                "from": names[n],
                "to": names[n + 1],
                "lost_min": own.lost_min,
                "made_up_min": own.made_up_min,
            }
            for n, own in enumerate(result.sections)
        ],
    }
