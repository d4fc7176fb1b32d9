"""The share of a train's gross mass that is cargo."""

from railcap_engine.i18n import tr
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Place
from railcap_engine.model.project import Project
from railcap_engine.traction.train.wagon_mix import wagon_mixes
from railcap_engine.working import DEFAULT, Figure, given

DEFAULT_NET_RATIO = 0.70


def net_ratios(project: Project) -> dict[Direction, Figure]:
    """Each direction's net ratio: typed, or else its wagon mix's, or else the default."""
    if project.traffic.net_ratio is not None:
        return dict.fromkeys(Direction, given(project.traffic, "net_ratio"))
    place = Place("net_ratio")
    default = Figure(tr("Net ratio"), "φ", DEFAULT_NET_RATIO, source=DEFAULT, place=place)
    mixes = wagon_mixes(project.rolling_stock).by_direction
    return {d: (d in mixes and mixes[d].net_ratio) or default for d in Direction}
