"""A chart as data. The screen, the printer and a workbook each draw it their own way."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import TypeAlias

from railcap_engine.i18n import Label


class Style(IntEnum):
    """Each has its own colour, dash and hatch, so that it reads in black and white too."""

    FIRST = 0
    SECOND = 1
    THIRD = 2
    FOURTH = 3
    FIFTH = 4
    ALERT = 5
    MUTED = 6


@dataclass(frozen=True)
class Axis:
    title: Label = ""
    low: float | None = None
    high: float | None = None
    """An end that is not given comes from the data."""
    ticks: Sequence[tuple[float, Label]] | None = None
    """Named positions instead of numbers. Empty for an axis with no scale."""
    clock: bool = False
    """Minutes from midnight, labelled in hours."""
    downward: bool = False


@dataclass(frozen=True)
class Box:
    """A rectangle: a bar, a track's occupation, a train drawn to scale."""

    x0: float
    x1: float
    y0: float
    y1: float
    text: Label = ""
    """Drawn inside where it fits, or past the end of a bar."""
    key: str | None = None
    """Shared with a table's row: selecting either marks both."""
    tip: Label = ""


@dataclass(frozen=True)
class Boxes:
    label: Label
    """For the legend; empty for none. The same holds for the other marks."""
    boxes: Sequence[Box]
    style: Style = Style.FIRST
    text_outside: str = ""
    """ "top" or "right" puts each box's text past that edge."""


@dataclass(frozen=True)
class Curve:
    """A line through points. NaN leaves a gap."""

    label: Label
    xs: Sequence[float]
    ys: Sequence[float]
    style: Style = Style.FIRST
    line: bool = True
    points: bool = False


@dataclass(frozen=True)
class Level:
    """A line across the whole chart, or with `up_to` a band."""

    label: Label
    value: float
    style: Style = Style.ALERT
    up_to: float | None = None
    vertical: bool = False


@dataclass(frozen=True)
class Note:
    """Text centred just above a point."""

    x: float
    y: float
    text: Label


Mark: TypeAlias = Boxes | Curve | Level | Note


@dataclass(frozen=True)
class PlanStation:
    x: float
    name: Label
    tracks: int | None = None
    """The main tracks included. None where it is not known."""
    note: Label = ""
    """Written under it, where that fits."""
    limiting: bool = False


@dataclass(frozen=True)
class PlanSection:
    main_tracks: int = 1
    automatic_block: bool = False
    """Drawn as the marks of its block sections."""
    post_position: float | None = None
    """A block post's share of the way from the first station."""
    limiting: bool = False


@dataclass(frozen=True)
class TrackPlan:
    """The line as a planner draws it. Section k lies between stations k and k + 1."""

    stations: Sequence[PlanStation]
    sections: Sequence[PlanSection]


@dataclass(frozen=True)
class Chart:
    title: Label
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    height: int = 220
    """In pixels on screen; on paper a pixel is 1/96 inch."""
    marked: bool = False
    """Framed, as the chosen one of a row of charts."""
    track_plan: TrackPlan | None = None
    """Drawn over the plot, on its x scale; it names the stations in place of the axis.
    A workbook's chart leaves it out."""


def column(position: float, value: float, text: Label = "", key: str | None = None) -> Box:
    """An upright bar centred on a whole-numbered position."""
    return Box(position - 0.36, position + 0.36, 0, value, text, key)
