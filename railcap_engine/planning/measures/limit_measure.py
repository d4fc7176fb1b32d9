"""The measure that raises the limit of a station, the power supply or a depot."""

from railcap_engine.i18n import tr
from railcap_engine.model.other_limits import LimitKind, OtherLimit
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Measure
from railcap_engine.planning.measures.declaration import NotApplicable, Options
from railcap_engine.planning.measures.edits import updated

_BLANK = OtherLimit()


def raised_limit(project: Project, measure: Measure) -> Project:
    """Typed pairs never fall. A limit that came from a facility is typed from now on."""
    rows = project.limits.other_limits
    if measure.limit not in map(limit_name, rows):
        message = tr(
            "The table of other limits has no “{name}”. Choose another, or delete this row.",
            name=measure.limit,
        )
        raise NotApplicable(message, "limit")

    def raised(row: OtherLimit) -> OtherLimit:
        pairs = max(measure.limit_pairs or 0, row.pairs or 0)
        kind = row.kind or (LimitKind.STATION if row.facility else None)
        return updated(_BLANK, name=measure.limit, kind=kind, pairs=pairs)

    rows = tuple(raised(row) if limit_name(row) == measure.limit else row for row in rows)
    return project.model_copy(update={"limits": updated(project.limits, other_limits=rows)})


def limit_name(row: OtherLimit) -> str:
    """What a measure calls a limit by, in any language."""
    return row.name or row.facility or (row.kind.value if row.kind else "")


def limit_options(project: Project) -> Options:
    names = dict.fromkeys(map(limit_name, project.limits.other_limits))
    return [(name, name) for name in names if name]
