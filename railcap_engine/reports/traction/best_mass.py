"""The sweep of masses in a sentence, charts and tables."""

import math
from collections.abc import Callable, Mapping

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import KMH, MT_A_YEAR, TONNES
from railcap_engine.model.line import Direction
from railcap_engine.reports.chart import Axis, Chart, Curve, Mark, Style
from railcap_engine.reports.document import Answer, Block, Cell, Paragraph, Row, Table
from railcap_engine.study.best_mass import TONNE_KMH, Sweep, Trial
from railcap_engine.traction.wording import DIRECTION_TITLES
from railcap_engine.working import Figure

Sweeps = Mapping[Direction, Sweep]
_STYLES = {Direction.EVEN: Style.FIRST, Direction.ODD: Style.SECOND}
_MASS_TITLE = joined((tr("Mass"), TONNES))


def best_mass_blocks(sweeps: Sweeps) -> list[Block]:
    if not sweeps:
        text = tr("It needs the mass standard, and either the profile or a table of speed by mass.")
        return [Answer(tr("The best mass is not known yet")), Paragraph(text)]
    bests = {d: best for d, sweep in sweeps.items() if (best := sweep.best_mass)}
    parts = [
        tr("{mass:.0f} t {direction}", mass=b.value, direction=d.label) for d, b in bests.items()
    ]
    sentence: Label = joined((tr("Best mass"), joined(parts)), ": ")
    if not bests:
        sentence = tr("No mass up to the standard has a speed, so none is the best.")
    carrying = joined((tr("Carrying capacity"), MT_A_YEAR))
    charts = [
        _chart(sweeps, joined(("v·Q", TONNE_KMH)), lambda trial: trial.product),
        _chart(sweeps, carrying, _carrying),
        _chart(sweeps, joined((tr("Average speed"), KMH)), lambda trial: trial.speed),
    ]
    return [
        Answer(sentence, list(bests.values())),
        *filter(None, charts[:1]),
        *_notes(sweeps),
        *filter(None, charts[1:]),
        *(_table(direction, sweep) for direction, sweep in sweeps.items()),
    ]


def _carrying(trial: Trial) -> Figure | None:
    return trial.capacity.carrying_mt if trial.capacity else None


def _notes(sweeps: Sweeps) -> list[Paragraph]:
    texts: list[Label] = []
    for sweep in sweeps.values():
        has_capacity = any(map(_carrying, sweep.trials))
        if sweep.is_from_run:
            texts.append(tr("The speeds are from non-stop runs over the profile."))
        elif has_capacity:
            texts.append(
                tr(
                    "The speeds are typed. The line's running times are scaled to each in "
                    "proportion, so the tonnes are an estimate."
                )
            )
        texts.append(
            tr(
                "The carrying capacity is of both directions, with the other at its best mass. "
                "It moves in steps of whole pairs."
            )
            if has_capacity
            else tr("The carrying capacity needs the line's sections, with lengths and times.")
        )
    return [Paragraph(joined(dict.fromkeys(texts), " "))]


def _chart(
    sweeps: Sweeps, title: Label, figure_of: Callable[[Trial], Figure | None]
) -> Chart | None:
    def curve(label: Label, trials: list[Trial], style: Style, line: bool = True) -> Curve:
        values = [figure.value if (figure := figure_of(t)) else math.nan for t in trials]
        return Curve(label, [trial.mass.value for trial in trials], values, style, line, True)

    if not any(figure_of(trial) for sweep in sweeps.values() for trial in sweep.trials):
        return None
    marks: list[Mark] = []
    for sweep in sweeps.values():
        if len(sweep.allowed) < len(sweep.trials):
            over = list(sweep.trials[max(len(sweep.allowed) - 1, 0) :])
            marks.append(curve(tr("Over the standard"), over, Style.MUTED))
    marks += [curve(DIRECTION_TITLES[d], sweep.allowed, _STYLES[d]) for d, sweep in sweeps.items()]
    bests = [best for sweep in sweeps.values() if (best := sweep.best)]
    marks.append(curve(tr("Best mass"), bests, Style.ALERT, line=False))
    return Chart("", Axis(_MASS_TITLE), Axis(title), marks, 180)


def _table(direction: Direction, sweep: Sweep) -> Table:
    has_capacity = any(map(_carrying, sweep.trials))
    best, top, norm_t = sweep.best, sweep.top, sweep.standard.norm.value
    rows = []
    for trial in sweep.trials:
        cells: list[Cell] = [trial.mass, trial.speed, trial.product]
        if has_capacity:
            cells += [trial.capacity.freight_pairs if trial.capacity else None, _carrying(trial)]
        remarks = {
            tr("Best mass"): trial is best,
            tr("Top of v·Q"): trial is top,
            tr("Over the standard"): trial.mass.value > norm_t,
        }
        cells.append(joined((text for text, holds in remarks.items() if holds), "; "))
        rows.append(Row(cells, marked=trial is best))
    headings = [_MASS_TITLE, joined((tr("Average speed"), KMH)), joined(("v·Q", TONNE_KMH))]
    if has_capacity:
        headings += [tr("Freight pairs"), joined((tr("Carrying capacity"), MT_A_YEAR))]
    title = tr("The sweep of masses, {direction}", direction=direction.label)
    return Table(title, [*headings, ""], rows)
