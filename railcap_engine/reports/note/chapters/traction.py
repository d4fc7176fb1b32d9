"""The mass standard, and the run over the profile."""

from collections.abc import Iterator
from dataclasses import replace

from railcap_engine.i18n import joined, tr
from railcap_engine.model.project import Project
from railcap_engine.reports.chart import Chart
from railcap_engine.reports.document import Answer, Paragraph, Table, Tone, present
from railcap_engine.reports.note.draft import Chapter, Draft, Shown, among, sentences, titled
from railcap_engine.reports.note.structure import Prose
from railcap_engine.reports.traction.best_mass import best_mass_blocks
from railcap_engine.reports.traction.forces import force_blocks
from railcap_engine.reports.traction.mass import mass_answer, standard_blocks
from railcap_engine.reports.traction.mass_sheet import SHEET as MASS
from railcap_engine.reports.traction.run_sheet import SHEET as RUN
from railcap_engine.study.best_mass import best_masses
from railcap_engine.traction.mass.standard import mass_standard

_SPEED_CHART_HEIGHT = 200


def mass_chapters(project: Project) -> Iterator[Chapter]:
    standards = mass_standard(project).by_direction
    if not standards:
        return
    answer, blocks = mass_answer(standards), standard_blocks(standards)
    limits, *details = among(blocks, Table)
    first = next(iter(standards.values()))
    method = tr(
        "The mass standard is the least of the masses that the limits allow, rounded down. "
        "The formulas are given for one direction: {direction}.",
        direction=next(iter(standards)).label,
    )
    body: list[Draft] = [
        Prose(method),
        first.limits[first.binding],
        first.norm,
        Shown(
            tr("Every limit is checked in each direction; the one that binds is in bold"),
            [replace(limits, title=tr("Train mass by each limit")), *among(blocks, Chart)],
        ),
        *among(blocks, Paragraph),
    ]
    details += among(force_blocks(standards), Table)
    best = best_mass_blocks(sweeps) if (sweeps := best_masses(project)) else []
    lead = tr("The masses are also compared by the product of mass and speed, v·Q")
    body.append(Shown(lead, [titled(among(best, Chart)[:1], tr("The product v·Q by train mass"))]))
    body += [note for note in among(best, Paragraph) if note.tone is Tone.WARNING]
    finding = sentences(
        joined((MASS.title, answer.sentence), " — "), *(one.sentence for one in among(best, Answer))
    )
    yield Chapter(MASS.title, body, finding, answer.figures, [*details, *among(best, Table)])


def run_chapters(project: Project) -> Iterator[Chapter]:
    from railcap_engine.traction.run.running_times import run_trains  # it needs numpy

    runs = run_trains(project).by_direction
    if not runs:
        return
    blocks = RUN.results(project)
    (answer,) = among(blocks, Answer)
    charts = [chart for chart in among(blocks, Chart) if chart.title]
    body: list[Draft] = [
        Shown(
            tr("The train's motion is calculated step by step over the profile"),
            [replace(chart, height=min(chart.height, _SPEED_CHART_HEIGHT)) for chart in charts],
        ),
        Shown(tr("It gives the running times and the energy used"), among(blocks, Table)),
        *among(blocks, Paragraph),
    ]
    figures = [f for r in runs.values() for f in (r.speed_kmh, r.energy.specific, r.motor_rise)]
    yield Chapter(
        RUN.title, body, joined((tr("Running time"), answer.sentence), " — "), present(figures)
    )
