"""A small train graph for the report. The full sheet is printed from the Train graph page."""

import math
from collections.abc import Iterator
from itertools import pairwise

from railcap_engine.graph.layout import Layout
from railcap_engine.graph.study import GraphStudy
from railcap_engine.graph.trains import Train
from railcap_engine.i18n import tr
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY
from railcap_engine.model.traffic import Category
from railcap_engine.reports.chart import Axis, Box, Boxes, Chart, Curve, Mark, Style

_STYLES = {
    Category.HIGH_SPEED: Style.FOURTH,
    Category.PASSENGER: Style.ALERT,
    Category.SUBURBAN: Style.THIRD,
    Category.FAST_FREIGHT: Style.SECOND,
    Category.PICK_UP: Style.FIFTH,
    Category.FREIGHT: Style.FIRST,
}


def graph_chart(study: GraphStudy, layout: Layout) -> Chart:
    depths = layout.depths
    windows = [
        Box(max(opens, 0), min(opens + section.window_min, DAY), depths[n], depths[n + 1])
        for n, (section, start) in enumerate(zip(layout.sections, study.windows, strict=True))
        if start is not None
        for opens in (start, start - DAY)
        if opens + section.window_min > 0
    ]
    marks: list[Mark] = [Boxes(tr("Maintenance window"), windows, Style.MUTED)]
    for category, style in _STYLES.items():
        trains = (train for train in study.trains if train.category is category)
        if points := [point for train in trains for point in _points(train, layout)]:
            xs, ys = zip(*points, strict=True)
            marks.append(Curve(category.label, xs, ys, style))
    names = sorted(zip(depths, (station.name for station in layout.stations), strict=True))
    stations = Axis(low=0, high=max(depths), ticks=names, downward=True)
    return Chart(tr("Train graph"), Axis(low=0, high=DAY, clock=True), stations, marks, 340)


def _points(train: Train, layout: Layout) -> Iterator[tuple[float, float]]:
    """The train's line, cut at midnight, and then a gap."""
    corners = dict.fromkeys(
        (minute, layout.depths[station]) for station, *times in train.calls for minute in times
    )
    yield train.departure, layout.depths[train.calls[0].station]
    for (before, was), (minute, depth) in pairwise(corners):
        if minute // DAY > before // DAY:
            cut = depth - (depth - was) * (minute % DAY) / (minute - before)
            yield from ((DAY, cut), (math.nan, math.nan), (0, cut))
        yield minute % DAY, depth
    yield math.nan, math.nan
