"""The sweep of masses in a sentence, charts and tables."""

import math
from collections.abc import Callable, Mapping

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import KMH, MT_A_YEAR, TONNES
from railcap_engine.model.line import Direction
from railcap_engine.reports.chart import Axis, Chart, Curve, Mark, Style
from railcap_engine.reports.document import Answer, Block, Cell, Paragraph, Row, Table, Tone
from railcap_engine.study.best_mass import TONNE_KMH, Sweep, Trial
from railcap_engine.study.following_times import TimesBasis
from railcap_engine.traction.wording import DIRECTION_TITLES
from railcap_engine.working import Figure

Sweeps = Mapping[Direction, Sweep]
_STYLES = {Direction.EVEN: Style.FIRST, Direction.ODD: Style.SECOND}
_MASS_TITLE = joined((tr("Mass"), TONNES))
_BEST, _MOST = tr("Best mass by v·Q"), tr("Mass for most tonnes")
_TIMES_NOTES = {
    TimesBasis.CALCULATED: tr("For the tonnes, the running times are calculated for each mass."),
    TimesBasis.RUN_RATIO: tr(
        "For the tonnes, the line's running times are scaled by the runs over the profile: "
        "each mass's against the present train's."
    ),
    TimesBasis.SPEED_TABLE: tr(
        "For the tonnes, the line's running times are scaled by the table: "
        "the present train's speed against each mass's."
    ),
}


def best_mass_blocks(sweeps: Sweeps) -> list[Block]:
    if not sweeps:
        text = tr(
            "It needs the mass standard, and either the profile or a table of speed by mass "
            "for this locomotive."
        )
        return [Answer(tr("The best mass is not known yet")), Paragraph(text)]
    bests = {d: best for d, sweep in sweeps.items() if (best := sweep.best_mass)}
    mosts = {d: most for d, sweep in sweeps.items() if (most := sweep.most_carrying_mass)}
    named = ((_BEST, bests), (_MOST, mosts))
    sentence: Label = joined((_masses(name, masses) for name, masses in named if masses), ". ")
    if not bests:
        sentence = tr("No mass up to the standard has a speed, so none is the best.")
    carrying = joined((tr("Carrying capacity"), MT_A_YEAR))
    charts = [
        _chart(sweeps, joined(("v·Q", TONNE_KMH)), lambda trial: trial.product),
        _chart(sweeps, carrying, _carrying),
        _chart(sweeps, joined((tr("Average speed"), KMH)), lambda trial: trial.speed),
    ]
    return [
        Answer(sentence, [*bests.values(), *mosts.values()]),
        *filter(None, charts[:1]),
        *_notes(sweeps),
        *filter(None, charts[1:]),
        *(_table(direction, sweep) for direction, sweep in sweeps.items()),
    ]


def _masses(name: Label, masses: Mapping[Direction, Figure]) -> Label:
    parts = (
        tr("{mass:.0f} t {direction}", mass=m.value, direction=d.label) for d, m in masses.items()
    )
    return joined((name, joined(parts)), ": ")


def _carrying(trial: Trial) -> Figure | None:
    return trial.carrying_mt


def _notes(sweeps: Sweeps) -> list[Paragraph]:
    speeds = (
        tr("The speeds are from non-stop runs over the profile.")
        if sweep.is_from_run
        else tr("The speeds are from the speed-by-mass table.")
        for sweep in sweeps.values()
    )
    texts: list[Label] = list(dict.fromkeys(speeds))
    bases = {trial.times for sweep in sweeps.values() for trial in sweep.trials if _carrying(trial)}
    if not bases:
        texts.append(tr("The carrying capacity needs the line's sections, with lengths and times."))
        return [Paragraph(joined(texts, " "))]
    texts += [text for basis, text in _TIMES_NOTES.items() if basis in bases]
    texts += [
        tr(
            "The carrying capacity is of both directions, with the other at its best mass by v·Q. "
            "It moves in steps of whole pairs, so the two criteria can differ."
        ),
        tr(
            "A scenario that changes only the masses gives these same tonnes. One with its own "
            "running times or net ratio gives others."
        ),
    ]
    notes = [Paragraph(joined(texts, " "))]
    if TimesBasis.KEPT in bases:
        text = tr(
            "The marked tonnes are right only if the running times hold. To scale the times, "
            "RailCap needs the present train masses, and the profile or the speeds at those masses."
        )
        notes.append(Paragraph(text, Tone.WARNING))
    return notes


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
    marks.append(curve(_BEST, bests, Style.ALERT, line=False))
    mosts = [most for sweep in sweeps.values() if (most := sweep.most_carrying)]
    if mosts and figure_of is _carrying:
        marks.append(curve(_MOST, mosts, Style.THIRD, line=False))
    return Chart("", Axis(_MASS_TITLE), Axis(title), marks, 180)


def _table(direction: Direction, sweep: Sweep) -> Table:
    has_capacity = any(map(_carrying, sweep.trials))
    best, top, norm_t = sweep.best, sweep.top, sweep.standard.norm.value
    rows, most = [], sweep.most_carrying
    for trial in sweep.trials:
        cells: list[Cell] = [trial.mass, trial.speed, trial.product]
        if has_capacity:
            cells += [trial.capacity.freight_pairs if trial.capacity else None, _carrying(trial)]
        remarks = {
            _BEST: trial is best,
            _MOST: trial is most,
            tr("Top of v·Q"): trial is top,
            tr("Over the standard"): trial.mass.value > norm_t,
            TimesBasis.KEPT.label: trial.times is TimesBasis.KEPT and bool(_carrying(trial)),
        }
        cells.append(joined((text for text, holds in remarks.items() if holds), "; "))
        rows.append(Row(cells, marked=trial is best or trial is most))
    headings = [_MASS_TITLE, joined((tr("Average speed"), KMH)), joined(("v·Q", TONNE_KMH))]
    if has_capacity:
        headings += [tr("Freight pairs"), joined((tr("Carrying capacity"), MT_A_YEAR))]
    title = tr("The sweep of masses, {direction}", direction=direction.label)
    return Table(title, [*headings, ""], rows)
