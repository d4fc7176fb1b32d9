"""The freight pairs that a graph must have to carry the traffic."""

from railcap_engine.i18n import tr
from railcap_engine.line.capacity import line_capacity
from railcap_engine.model.fields.units import PAIRS_A_DAY
from railcap_engine.model.project import Project
from railcap_engine.working import DERIVED, Figure, calculated


def needed_pairs(project: Project) -> Figure | None:
    """The line's need on a peak day, in the measure of `GraphStudy.freight_pairs`.

    It has the fast freight and pick-up trains, but no reserve, since a reserve is not trains.
    None if the project states no need.
    """
    capacity = line_capacity(project)
    need, rule = capacity.need, capacity.need_rule
    if need is None or rule is None:
        return None
    counted = {f"n{index}": pairs for index, pairs in enumerate(rule.counted)}
    return calculated(
        tr("Freight pairs needed"),
        tr("N_need"),
        PAIRS_A_DAY,
        " + ".join(["ceil(paths - others)", *(f"ceil({key})" for key in counted)]),
        {"paths": need.paths, "others": rule.others, **counted},
        DERIVED,
    )
