"""The train graph's sheet: the saved graph, checked again. It never runs the builder."""

from dataclasses import replace
from typing import Any

from railcap_engine.graph.indicators import freight_waits, speeds
from railcap_engine.graph.layout import Layout
from railcap_engine.graph.study import GraphStudy, graph_study
from railcap_engine.graph.trains import Train
from railcap_engine.i18n import joined, tr
from railcap_engine.model.line import Direction
from railcap_engine.model.project import Project
from railcap_engine.model.traffic import Category
from railcap_engine.reports.document import Answer, Block, Paragraph, Sheet, Table, Workings
from railcap_engine.reports.graph.chart import graph_chart
from railcap_engine.reports.graph.load_curve import load_chart
from railcap_engine.reports.graph.problems import conflict_text, graph_problems
from railcap_engine.reports.graph.summary import (
    formula_notes,
    formula_pairs,
    graph_answer,
    upper_bound,
)
from railcap_engine.reports.graph.tables import (
    occupancy_blocks,
    printed_timetable,
    speeds_table,
    timetable_table,
    waits_table,
)

NO_LINE: list[Block] = [
    Answer(tr("The train graph needs the line first")),
    Paragraph(tr("On the Line page, enter the sections with their running times both ways.")),
]


def dated_answer(project: Project, study: GraphStudy, layout: Layout) -> Answer:
    """The graph's answer, or for an old graph a warning in place of its sentence."""
    answer = graph_answer(project, study, layout)
    if not study.is_old:
        return answer
    old = tr("An old graph: the line or the traffic has changed since it was built. Build again.")
    clash = tr("Conflicts: {count}", count=len(study.conflicts))
    return replace(answer, sentence=joined((old, clash), " ") if study.conflicts else old)


def indicator_blocks(project: Project) -> list[Block]:
    study = graph_study(project)
    if (layout := study.layout) is None:
        return []
    return _filled(
        *formula_notes(project, study),
        speeds_table(study, layout),
        *occupancy_blocks(study, layout),
        waits_table(study, layout),
    )


def graph_blocks(project: Project) -> list[Block]:
    study = graph_study(project)
    if (layout := study.layout) is None:
        return NO_LINE
    answer = dated_answer(project, study, layout)
    return _filled(
        answer,
        graph_chart(study, layout),
        *filter(None, [load_chart(project)]),
        *indicator_blocks(project),
        *printed_timetable(study, layout),
        Workings(tr("Working for the train graph"), answer.figures),
    )


def timetable_blocks(project: Project) -> list[Block]:
    study = graph_study(project)
    if (layout := study.layout) is None:
        return NO_LINE
    answer = Answer(dated_answer(project, study, layout).sentence)
    return _filled(answer, *(timetable_table(study, layout, d) for d in Direction))


def _filled(*blocks: Block) -> list[Block]:
    return [block for block in blocks if not isinstance(block, Table) or block.rows]


def graph_json(project: Project) -> dict[str, Any]:
    """The saved graph as `railcap graph --json` prints it."""
    from railcap_engine.graph.compression import section_occupancy

    study = graph_study(project)
    if (layout := study.layout) is None:
        return {"freight_pairs": 0, "upper_bound_pairs": None, "trains": []}
    bound, taken = upper_bound(study, layout), section_occupancy(layout, study.trains)
    freight = [train for train in study.trains if train.category is Category.FREIGHT]
    found = speeds(layout, freight) if freight else None
    formula = formula_pairs(project, study)
    waits = zip(layout.stations, freight_waits(layout, study.trains), strict=True)
    return {
        "freight_pairs": study.freight_pairs,
        "is_old": study.is_old,
        "upper_bound_pairs": bound.pairs.value,
        "formula_pairs": formula and formula.value,
        "freight_trains": {d.value: study.freight_counts[layout.way(d)] for d in Direction},
        "limiting": _ends(layout, bound.section),
        "technical_speed_kmh": found and found.technical and found.technical.value,
        "section_speed_kmh": found and found.section and found.section.value,
        "speed_coefficient": found and found.coefficient.value,
        "sections": [
            {**_ends(layout, n), "occupancy_percent": taken[n].value, "upper_bound_pairs": pairs}
            for n, pairs in enumerate(bound.by_section)
        ],
        "waits": [
            {"station": s.name, "stops": len(own), "total_min": sum(own)} for s, own in waits
        ],
        "windows": [
            {**_ends(layout, n), "start": start, "end": start + layout.sections[n].window_min}
            for n, start in enumerate(study.windows)
            if start is not None
        ],
        "conflicts": _conflicts_json(study, layout),
        "trains": [_train_json(train, layout) for train in study.trains],
    }


def _ends(layout: Layout, section: int) -> dict[str, str]:
    return {"from": layout.stations[section].name, "to": layout.stations[section + 1].name}


def _conflicts_json(study: GraphStudy, layout: Layout) -> list[dict[str, Any]]:
    return [
        {
            "rule": c.rule.value,
            "trains": list(c.trains),
            "minute": c.minute,
            "section": None if c.section is None else _ends(layout, c.section),
            "station": None if c.station is None else layout.stations[c.station].name,
            "message": str(conflict_text(c, layout)),
        }
        for c in study.conflicts
    ]


def _train_json(train: Train, layout: Layout) -> dict[str, Any]:
    first, last = train.calls[0], train.calls[-1]
    return {
        "number": train.number,
        "category": train.category.value,
        "direction": layout.direction(train.way).value,
        "pinned": train.pinned,
        "calls": [
            {
                "station": layout.stations[call.station].name,
                "arrival": None if call is first else call.arrival,
                "departure": None if call is last else call.departure,
            }
            for call in train.calls
        ],
    }


SHEET = Sheet(
    key="graph",
    title=tr("Train graph"),
    applies=lambda project: any(not row.is_blank for row in project.graph.timetable),
    results=graph_blocks,
    problems=lambda project: list(graph_problems(project)),
    unprinted_tables=("timetable", "placed_windows"),
)

TIMETABLE_SHEET = replace(SHEET, title=tr("Timetable"), results=timetable_blocks)
"""No part of the report: the Train graph page and `railcap graph -o` write it to a workbook."""
