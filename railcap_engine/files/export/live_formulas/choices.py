"""What RailCap chooses by the numbers: crossing schemes, resistance formulas, an order of limits.

The formulas keep each choice as exported. So they may read an input, and yet no longer give
RailCap's figure once it is changed.
"""

from collections.abc import Collection, Iterator, Sequence

from railcap_engine.i18n import Text
from railcap_engine.model.line import Line, Scheme
from railcap_engine.model.problems import Place
from railcap_engine.reports.document import Answer, Block, figures_in
from railcap_engine.working import Figure

# How the names of settings and columns begin.
_RESISTANCE = ("axles", "axle_load_t")
_COST_OF_ENDS = ("accel_", "decel_", "crossing_interval_", "arrival_interval_")
_TIME_A_TRAIN = (
    "even_min",
    "odd_min",
    "non_stop_loss_min",
    "packet_share",
    "unpaired_ratio",
    "headway_min",
    "following_interval_min",
    "post_position",
)


def choosing_places(line: Line, keys: Collection[str], places: Collection[Place]) -> set[Place]:
    """Those of `places` that bear on a choice, in a part that reads these tables and settings."""
    names = (*_RESISTANCE, *(_scheme_fields(line) if "scheme" in keys else ()))
    return {place for place in places if (place.field or place.key).startswith(names)}


def _scheme_fields(line: Line) -> tuple[str, ...]:
    """None if every scheme is prescribed."""
    sections = [section for section in line.sections if not section.is_blank]
    single = (s for s in sections if (s.main_tracks or line.main_tracks) == 1)
    schemes = {section.scheme or line.scheme for section in single}
    if Scheme.CHAIN in schemes and len(sections) > 1:
        return (*_COST_OF_ENDS, *_TIME_A_TRAIN)
    return _COST_OF_ENDS if Scheme.BEST in schemes else ()


def ranked_figures(blocks: Sequence[Block]) -> Iterator[Figure]:
    """Those that rest on the order of some rivals: the next limit, or the step up to it."""
    leasts = (f for b in blocks if isinstance(b, Answer) for f in b.figures if f.rivals)
    rivals = {(rival.formula, rival.value) for least in leasts for rival in least.rivals}
    for answer in (block for block in blocks if isinstance(block, Answer)):
        if answer.figures and answer.figures[0].rivals:
            yield from (f for f in answer.figures if not f.rivals and _has_users_name(f.name))
    for figure in figures_in(blocks):
        if sum((one.formula, one.value) in rivals for one in figure.inputs.values()) > 1:
            yield figure


def _has_users_name(label: object) -> bool:
    return isinstance(label, Text) and any(
        isinstance(value, str) or _has_users_name(value) for _, value in label.values
    )
