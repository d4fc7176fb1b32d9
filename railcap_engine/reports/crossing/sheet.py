"""The sheet of non-stop crossing and of the intervals built up from their parts."""

from typing import Any

from railcap_engine.i18n import tr
from railcap_engine.line.crossing.conversion import conversion_order
from railcap_engine.line.crossing.intervals import project_intervals
from railcap_engine.line.crossing.loop import LoopDesign
from railcap_engine.line.crossing.study import crossing_study, studies_loop
from railcap_engine.model.line import Direction
from railcap_engine.model.project import Project
from railcap_engine.model.train_settings import entered_keys
from railcap_engine.reports.crossing.conditions import all_condition_blocks
from railcap_engine.reports.crossing.conversion import conversion_blocks
from railcap_engine.reports.crossing.intervals import interval_blocks
from railcap_engine.reports.crossing.loop import loop_blocks
from railcap_engine.reports.document import Block, Sheet, Workings


def crossing_blocks(project: Project) -> list[Block]:
    """The loop and the intervals, each where the project has it."""
    study, built = crossing_study(project), project_intervals(project).built
    blocks: list[Block] = []
    figures = [interval.whole for interval in built]
    if studies_loop(project.crossing) or not built:
        blocks += loop_blocks(project)
        figures[:0] = [study.design.length] if study.design else []
        if study.stations:
            blocks += [*conversion_blocks(project), *all_condition_blocks(project)]
    if built:
        blocks += interval_blocks(project)
    return (
        [*blocks, Workings(tr("Working for the loop and the intervals"), figures)]
        if figures
        else blocks
    )


def crossing_json(project: Project) -> dict[str, Any]:
    """The study as `railcap capacity --json` prints it under "crossing".

    Numbers are figures, which `float` turns into plain values.
    """
    study, order = crossing_study(project), conversion_order(project)
    return {
        **_design_json(study.design),
        "stations": [
            {
                "name": station.name,
                "layout": station.place.loop.layout,
                "present_length_m": station.place.present_length,
                **_design_json(station.design),
                "checks": {check.key: check.status.value for check in station.checks},
            }
            for station in study.stations
        ],
        "conversion": [
            {
                "stations": list(stage.stations),
                "capacity_pairs": stage.result.figures.capacity_pairs,
                "freight_pairs": stage.result.figures.freight_pairs,
                "carrying_mt": stage.result.figures.carrying_mt,
                "limiting": {
                    "from": stage.result.limiting[0].section.from_station,
                    "to": stage.result.limiting[0].section.to_station,
                },
            }
            for stage in order.stages
        ],
        "conversion_complete": order.complete,
        "intervals": {i.setting: i.total for i in project_intervals(project).built},
    }


def _design_json(design: LoopDesign | None) -> dict[str, Any]:
    return {
        "loop_length_m": design and design.length,
        **{f"axis_to_{d}_signal_m": design and design.ends[d].distance for d in Direction},
        **{f"braking_{d}_m": design and design.ends[d].braking for d in Direction},
    }


SHEET = Sheet(
    key="crossing",
    title=tr("Non-stop crossing"),
    applies=lambda project: bool(entered_keys(project.crossing)),
    results=crossing_blocks,
    problems=lambda project: crossing_study(project).problems,
)
