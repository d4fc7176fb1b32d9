"""The day's trains: the timetable, what the builder is asked for, and how the graph is drawn."""

import re
from dataclasses import dataclass
from typing import Annotated

from railcap_engine.i18n import Text, tr
from railcap_engine.model.fields.declaration import AUTO, About, AboutTable, Choice, Record
from railcap_engine.model.fields.units import METRES, MIN, MINUTES_PER_DAY, SECONDS
from railcap_engine.model.traffic import Category

MOST_TRAINS = 300
"""In one direction: the builder lays no more."""
LONGEST_RUN_MIN = 600
_RECORD = re.compile(
    r"line=(\w+) seed=(-?\d{1,30}) work=(\d{1,9}\.\d+)(?: pairs=(\d{1,9}))?(?: graph=(\w+))?"
)


class Ink(Choice):
    BLACK = "black", tr("black")
    RED = "red", tr("red")
    GREEN = "green", tr("green")
    BLUE = "blue", tr("blue")
    VIOLET = "violet", tr("violet")
    ORANGE = "orange", tr("orange")
    GREY = "grey", tr("grey")


class Stroke(Choice):
    SOLID = "solid", tr("solid")
    BOLD = "bold", tr("bold")
    DASHED = "dashed", tr("dashed")
    DASH_DOTTED = "dash-dotted", tr("dash-dotted")
    DOTTED = "dotted", tr("dotted")


def _clock(label: Text, *aliases: str) -> About:
    hint = tr("A passing train has both times equal. With both empty, the time is calculated.")
    latest = 10 * MINUTES_PER_DAY
    return About(label, clock=True, at_least=0, below=latest, hint=hint, aliases=aliases, key=True)


@dataclass(frozen=True)
class BuildRecord:
    """What a build records of its making, in the `laid` cell of each train that it lays.

    Kept in the trains' own rows, it goes wherever they go: to a scenario or a workbook.
    """

    fingerprint: str
    """Of the line and the traffic that the graph was built for."""
    seed: int
    work_s: float
    """The work that the search did. As a time limit with the seed, it repeats the build."""
    pairs: int | None = None
    """The freight pairs that were asked for, in place of the settings' counts."""
    graph_code: str = ""
    """Of the graph as it was built. Empty where the seed and the work do not make it again."""

    def __str__(self) -> str:
        asked = "" if self.pairs is None else f" pairs={self.pairs}"
        code = f" graph={self.graph_code}" if self.graph_code else ""
        return f"line={self.fingerprint} seed={self.seed} work={self.work_s:.3f}{asked}{code}"

    @classmethod
    def read(cls, text: str) -> "BuildRecord | None":
        """None for an empty cell, or one that was typed over."""
        found = _RECORD.fullmatch(text)
        if found is None:
            return None
        line, seed, work, pairs, code = found.groups()
        return cls(line, int(seed), float(work), int(pairs) if pairs else None, code or "")


class TimetableRow(Record):
    """A train at a station. A train's rows stand in the order of its journey."""

    train: Annotated[
        str,
        About(
            tr("Train"),
            key=True,
            hint=tr("The train's number. Empty: the same train as in the row above."),
            aliases=("номер поезда", "№ поезда", "train number", "poyezd raqami", "poyezd №"),
        ),
    ] = ""
    category: Annotated[
        Category | None, About(tr("Category"), aliases=("категория поезда", "род поезда"))
    ] = None
    station: Annotated[
        str,
        About(tr("Station"), key=True, refers_to="station", aliases=("раздельный пункт", "bekat")),
    ] = ""
    arrival: Annotated[
        int | None, _clock(tr("Arrival"), "приб", "время прибытия", "kelish vaqti")
    ] = None
    departure: Annotated[
        int | None, _clock(tr("Departure"), "отпр", "время отправления", "jo'nash vaqti")
    ] = None
    movable: Annotated[
        bool,
        About(
            tr("Movable"),
            hint=tr(
                "Yes in all the rows of a freight train, or of a train that RailCap laid: "
                "a new build replaces it."
            ),
        ),
    ] = False
    laid: Annotated[
        str,
        About(
            tr("Laid by RailCap"),
            hint=tr(
                "The builder fills this in: a code of the line and traffic that it built for, "
                "its seed and its work. Leave it empty for your own trains."
            ),
        ),
    ] = ""


def _running(label: Text) -> About:
    hint = tr("The pure running time, with no start or stop.")
    return About(label, MIN, at_least=0.1, at_most=LONGEST_RUN_MIN, hint=hint, key=True)


class CategoryTime(Record):
    """The running times of a category on a section, from which its trains are laid."""

    category: Annotated[Category | None, About(tr("Category"), key=True)] = None
    from_station: Annotated[str, About(tr("From"), key=True, refers_to="station")] = ""
    to_station: Annotated[str, About(tr("To"), key=True, refers_to="station")] = ""
    even_min: Annotated[float | None, _running(tr("Even train"))] = None
    odd_min: Annotated[float | None, _running(tr("Odd train"))] = None


class PlacedWindow(Record):
    """Where the builder put the window of a section that has no start of its own."""

    from_station: Annotated[str, About(tr("From"), key=True, refers_to="station")] = ""
    to_station: Annotated[str, About(tr("To"), key=True, refers_to="station")] = ""
    start: Annotated[
        int | None, About(tr("Placed at"), clock=True, at_least=0, below=MINUTES_PER_DAY, key=True)
    ] = None


def _asked(label: Text) -> About:
    hint = tr(
        "Through freight trains, the pinned ones included. Empty: as in the other direction; "
        "with both empty, as many pairs as fit."
    )
    return About(label, at_least=0, at_most=MOST_TRAINS, hint=hint, fallback=AUTO)


class Graph(Record):
    freight_even_trains: Annotated[int | None, _asked(tr("Freight trains wanted, even"))] = None
    freight_odd_trains: Annotated[int | None, _asked(tr("Freight trains wanted, odd"))] = None
    build_time_s: Annotated[
        float, About(tr("Longest search"), SECONDS, at_least=0.1, at_most=86_400)
    ] = 30
    freight_length_m: Annotated[
        float | None,
        About(
            tr("Freight train length"),
            METRES,
            at_least=10,
            at_most=10_000,
            hint=tr(
                "It does not stop where the useful length is less. "
                "Empty: the freight train's own; with no train it fits everywhere."
            ),
            fallback=AUTO,
        ),
    ] = None
    first_freight_number: Annotated[
        int, About(tr("First freight number"), at_least=1, at_most=99_999)
    ] = 2001
    first_hour: Annotated[int, About(tr("First hour of the graph"), at_least=0, at_most=23)] = 0

    high_speed_ink: Annotated[Ink, About(tr("High-speed: colour"))] = Ink.VIOLET
    high_speed_stroke: Annotated[Stroke, About(tr("High-speed: line"))] = Stroke.BOLD
    passenger_ink: Annotated[Ink, About(tr("Passenger: colour"))] = Ink.RED
    passenger_stroke: Annotated[Stroke, About(tr("Passenger: line"))] = Stroke.BOLD
    suburban_ink: Annotated[Ink, About(tr("Suburban: colour"))] = Ink.GREEN
    suburban_stroke: Annotated[Stroke, About(tr("Suburban: line"))] = Stroke.BOLD
    fast_freight_ink: Annotated[Ink, About(tr("Fast freight: colour"))] = Ink.BLUE
    fast_freight_stroke: Annotated[Stroke, About(tr("Fast freight: line"))] = Stroke.DASHED
    pick_up_ink: Annotated[Ink, About(tr("Pick-up: colour"))] = Ink.BLACK
    pick_up_stroke: Annotated[Stroke, About(tr("Pick-up: line"))] = Stroke.DASH_DOTTED
    freight_ink: Annotated[Ink, About(tr("Freight: colour"))] = Ink.BLACK
    freight_stroke: Annotated[Stroke, About(tr("Freight: line"))] = Stroke.SOLID
    window_ink: Annotated[Ink, About(tr("Windows: colour"))] = Ink.GREY
    window_hatched: Annotated[bool, About(tr("Windows: hatched"))] = True

    timetable: Annotated[
        tuple[TimetableRow, ...], AboutTable(tr("Timetable"), ("trains", "fixed trains"))
    ] = ()
    category_times: Annotated[
        tuple[CategoryTime, ...], AboutTable(tr("Running times by category"))
    ] = ()
    placed_windows: Annotated[tuple[PlacedWindow, ...], AboutTable(tr("Placed windows"))] = ()

    def style_of(self, category: Category) -> tuple[Ink, Stroke]:
        prefix = category.name.lower()
        return getattr(self, f"{prefix}_ink"), getattr(self, f"{prefix}_stroke")
