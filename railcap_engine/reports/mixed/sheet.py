"""The sheet of high-speed trains among freight."""

from typing import Any

from railcap_engine.i18n import tr
from railcap_engine.line.displacement import fast_trains
from railcap_engine.line.mixed.study import mixed_study
from railcap_engine.model.project import Project
from railcap_engine.model.train_settings import entered_keys
from railcap_engine.reports.document import Block, Sheet, Workings
from railcap_engine.reports.mixed.tables import displacement_blocks, flight_blocks, interval_blocks


def mixed_traffic_blocks(project: Project) -> list[Block]:
    study = mixed_study(project)
    factors = (result.coefficient for result in study.methods)
    figures = [study.calculated_interval, study.wait, study.crossing_wait, *factors]
    return [
        *displacement_blocks(project),
        *flight_blocks(project),
        *interval_blocks(project),
        Workings(tr("Working for the high-speed trains"), [f for f in figures if f]),
    ]


def mixed_traffic_json(project: Project) -> dict[str, Any]:
    """The study as `railcap capacity --json` prints it under "mixed_traffic".

    Numbers are figures, which `float` turns into plain values.
    """
    study, mixed = mixed_study(project), project.mixed_traffic
    return {
        "method": mixed.displacement_method.value,
        "coupled": mixed.couple_fast_trains,
        "fast_pairs": study.trains,
        "displacement": study.coefficient,
        "methods": [
            {
                "method": result.method.value,
                "displacement": result.coefficient,
                "freight_pairs": result.freight_pairs,
            }
            for result in study.methods
        ],
        "interval_min": study.overtaking.before,
        "calculated_interval_min": study.calculated_interval,
        "least_gap_min": study.overtaking.least_gap,
        "freight_fits": study.overtaking.freight_fits,
        "overtaking_wait_min": study.wait,
        "crossing_wait_min": study.crossing_wait,
        "variants": [
            {
                "interval": variant.interval,
                "interval_min": variant.before,
                "coupled": variant.coupled,
                "in_use": variant.in_use,
                "overtaking_wait_min": variant.wait,
                "displacement": variant.coefficient,
                "freight_pairs": variant.freight_pairs,
            }
            for variant in study.variants
        ],
    }


def _applies(project: Project) -> bool:
    """Something of the study is entered, or the line and its traffic give all that it needs."""
    if entered_keys(project.mixed_traffic):
        return True
    if not fast_trains(project.traffic).value:
        return False
    times = mixed_study(project).overtaking
    return bool(times.headway and times.least_gap)


SHEET = Sheet(
    key="mixed_traffic",
    title=tr("High-speed trains among freight"),
    applies=_applies,
    results=mixed_traffic_blocks,
    problems=lambda project: mixed_study(project).problems,
)
