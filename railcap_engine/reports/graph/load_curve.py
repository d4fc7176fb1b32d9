"""The load curve as a chart, with the need marked."""

from railcap_engine.caching import cached_by_identity
from railcap_engine.graph.needed import needed_pairs
from railcap_engine.graph.study import graph_study
from railcap_engine.i18n import joined, tr
from railcap_engine.model.fields.units import KMH, PAIRS_A_DAY
from railcap_engine.model.project import Project
from railcap_engine.reports.chart import Axis, Chart, Curve, Mark, Style


@cached_by_identity
def load_chart(project: Project) -> Chart | None:
    """None for an old graph, or one with conflicts or under two pairs. It may take seconds."""
    from railcap_engine.graph.load_curve import load_curve

    points = () if graph_study(project).is_old else load_curve(project)
    speeds = {p.pairs: p.section_speed_kmh for p in points if p.section_speed_kmh}
    if len(speeds) < 2:
        return None
    top, most = 1.15 * max(speeds.values()), max(speeds)
    marks: list[Mark] = [
        Curve(tr("Section speed"), list(speeds), list(speeds.values()), points=True)
    ]
    if need := needed_pairs(project):
        name = joined((need.name, f"{need.value:.0f}"), ": ")
        marks.append(Curve(name, [need.value] * 2, [0, top], Style.ALERT))
        most = max(most, round(need.value))
    ticks = [(pairs, str(pairs)) for pairs in range(0, most + 2, most // 12 + 1)]
    pairs = Axis(joined((tr("Freight"), PAIRS_A_DAY)), low=0, high=most + 1, ticks=ticks)
    return Chart(tr("Load curve"), pairs, Axis(KMH, low=0, high=top), marks)
