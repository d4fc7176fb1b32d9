"""The line capacity sheet."""

from typing import Any

from railcap_engine.i18n import tr
from railcap_engine.line.capacity import SECTION, Capacity, Limit, LineCapacity, line_capacity
from railcap_engine.model.line import Direction
from railcap_engine.model.project import Project
from railcap_engine.reports.document import Block, Sheet, Workings
from railcap_engine.reports.line.charts import scheme_diagrams, throughput_chart
from railcap_engine.reports.line.summary import (
    capacity_answer,
    estimate_table,
    hints,
    line_table,
    mean_period_table,
    section_key,
    sections_table,
)
from railcap_engine.reports.line.verdict import limit_notes, verdict_notes
from railcap_engine.working import Figure, value_of


def capacity_blocks(project: Project, selected: str | None = None) -> list[Block]:
    """The results, with the schemes of the selected section or else of the limiting one."""
    result = line_capacity(project)
    answer = capacity_answer(result)
    if not result.sections:
        return [answer]
    chosen = [section for section in result.sections if section_key(section) == selected]
    blocks: list[Block | None] = [
        answer,
        *verdict_notes(result),
        *limit_notes(result),
        *hints(result),
        throughput_chart(result),
        sections_table(result),
        mean_period_table(result),
        scheme_diagrams([*chosen, *result.limiting, *result.sections][0]),
        line_table(result),
        estimate_table(result),
    ]
    if limit := result.limited_by:
        title = tr("Working for the limiting section")
        if limit.kind != SECTION:
            title = tr("Working for what limits the line")
        blocks.append(Workings(title, answer.figures))
    return [block for block in blocks if block]


def capacity_json(project: Project) -> dict[str, Any]:
    """The result as `railcap capacity --json` prints it."""
    result = line_capacity(project)
    limiting = [
        {"from": s.section.from_station, "to": s.section.to_station} for s in result.limiting
    ]
    return {
        **_figures_json(result.period_min, result.figures),
        "limiting": limiting[0] if limiting else None,
        "all_limiting": limiting,
        "verdict": result.verdict and result.verdict.value,
        "limited_by": limit_json(result.limited_by),
        "next_limit": limit_json(result.next_limit),
        "fill": value_of(result.fill),
        "available_pairs": value_of(result.available_pairs),
        "required_pairs": result.need.required.value if result.need else None,
        "reserve_pairs": value_of(result.reserve_pairs),
        "speed_estimate": _estimate_json(result),
        "sections": [
            {
                "from": s.section.from_station,
                "to": s.section.to_station,
                "length_km": s.section.length_km,
                "even_min": s.section.even_min,
                "odd_min": s.section.odd_min,
                **_figures_json(s.throughput.period, s.figures),
                "mean_period_min": value_of(s.throughput.mean_period),
            }
            for s in result.sections
        ],
        "other_limits": [
            {**_limit_json(limit), **_figures_json(None, limit.figures)}
            for limit in result.other_limits
        ],
    }


def limit_json(limit: Limit | None) -> dict[str, Any] | None:
    return _limit_json(limit) if limit else None


def _limit_json(limit: Limit) -> dict[str, Any]:
    return {"kind": str(limit.kind), "name": str(limit.name)}


def _figures_json(period: Figure | None, figures: Capacity) -> dict[str, Any]:
    by_direction = figures.carrying_by_direction_mt
    return {
        "period_min": value_of(period),
        "capacity_pairs": value_of(figures.capacity_pairs),
        "freight_pairs": value_of(figures.freight_pairs),
        "light_freight_trains": value_of(figures.light_freight_trains),
        "carrying_mt": value_of(figures.carrying_mt),
        **{f"carrying_{d}_mt": value_of(by_direction.get(d)) for d in Direction},
    }


def _estimate_json(result: LineCapacity) -> dict[str, Any] | None:
    if result.estimate is None:
        return None
    estimate, figures = result.estimate
    return {
        "speed_kmh": estimate.speed.value,
        "unevenness": estimate.unevenness.value,
        "capacity_pairs": estimate.capacity.value,
        "freight_pairs": value_of(figures.freight_pairs),
        "carrying_mt": value_of(figures.carrying_mt),
    }


SHEET = Sheet(
    key="capacity",
    title=tr("Line capacity"),
    applies=lambda project: bool(project.line.filled_sections()),
    results=capacity_blocks,
    problems=lambda project: line_capacity(project).problems,
)
