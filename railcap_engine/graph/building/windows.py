"""Places the maintenance windows that have no start of their own."""

from collections.abc import Sequence

import numpy as np

from railcap_engine.graph.building.spacing import Flags
from railcap_engine.graph.layout import Layout, Windows
from railcap_engine.graph.trains import Train
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY

_USUAL_START = 10 * 60  # track work wants daylight
_LAGS_TRIED = np.arange(-DAY // 2, DAY // 2, 5)


def window_choices(layout: Layout, pinned: Sequence[Train]) -> dict[int, Flags]:
    """For each section whose window is to be placed, the starts that meet fewest pinned trains."""
    met = {
        n: np.zeros(DAY, int)
        for n, section in enumerate(layout.sections)
        if section.window_min and section.window_start is None
    }
    for run in (run for train in pinned for run in train.runs if run.section in met):
        first = run.entry - layout.sections[run.section].window_min + 1
        met[run.section][np.arange(first, run.exit) % DAY] += 1
    return {n: counts == counts.min() for n, counts in met.items()}


def given_windows(layout: Layout) -> Windows:
    return tuple(s.window_start if s.window_min else None for s in layout.sections)


def staggered_windows(
    layout: Layout, choices: dict[int, Flags], slope: float, near: int = _USUAL_START
) -> Windows:
    """Windows that follow one another along the line, as nearly as the pinned trains allow.

    At a `slope` of 1 they keep pace with a forward train, at -1 with a backward one, and at 0
    they all open together.
    """
    windows = list(given_windows(layout))
    times = np.array([sum(section.pure_min) / 2 for section in layout.sections])
    lags = np.round(slope * (times.cumsum() - times / 2)).astype(int)
    strayed = np.abs(_LAGS_TRIED) / DAY
    starts = {}
    for n, given in enumerate(windows):
        if n in choices or given is not None:
            allowed = np.flatnonzero(choices[n]) if n in choices else np.array([given])
            wanted = near + lags[n] + _LAGS_TRIED
            distance = np.abs((allowed[:, None] - wanted + DAY // 2) % DAY - DAY // 2)
            starts[n] = allowed[distance.argmin(axis=0)]
            strayed += distance.min(axis=0)
    for n in choices:
        windows[n] = int(starts[n][strayed.argmin()])
    return tuple(windows)
