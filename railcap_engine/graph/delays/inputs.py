"""What a study of delays needs, and why it cannot be made."""

from collections.abc import Iterator
from dataclasses import dataclass

from railcap_engine.graph.layout import Layout, Windows
from railcap_engine.graph.study import graph_study
from railcap_engine.graph.trains import Train
from railcap_engine.i18n import tr
from railcap_engine.model.delays import Delays, EntryDelay
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.fields.units import MINUTES_PER_DAY
from railcap_engine.model.problems import Place, Problem, error, errors_among, missing
from railcap_engine.model.project import Project
from railcap_engine.model.traffic import Category
from railcap_engine.working import Figure, cell, qualified

TABLE = "entry_delays"
PASSENGER_CATEGORIES = (Category.HIGH_SPEED, Category.PASSENGER, Category.SUBURBAN)
PUNCTUAL_MIN = 5
LONGEST_DELAY_MIN = MINUTES_PER_DAY

ASSUMED = tr("assumed after DB guideline 405, at second hand")
_ASSUMED_SHARE_AND_MEAN = {
    Category.HIGH_SPEED: (0.5, 5.0),
    Category.PASSENGER: (0.5, 5.0),
    Category.SUBURBAN: (0.25, 2.0),
    Category.FAST_FREIGHT: (0.4, 20.0),
    Category.PICK_UP: (0.4, 20.0),
    Category.FREIGHT: (0.4, 20.0),
}


@dataclass(frozen=True)
class PlannedGraph:
    """A graph with no conflict."""

    layout: Layout
    trains: tuple[Train, ...]
    windows: Windows
    pure_min: tuple[tuple[tuple[Category, int, int], float], ...] = ()
    """The categories' own running times, as the items of `CategoryTimes.pure_min`."""

    @property
    def categories(self) -> list[Category]:
        present = {train.category for train in self.trains}
        return [category for category in Category if category in present]


@dataclass(frozen=True)
class Lateness:
    """How the trains of a category enter the line."""

    category: Category
    share: Figure
    mean_min: Figure

    @property
    def is_assumed(self) -> bool:
        return ASSUMED in (self.share.source, self.mean_min.source)


def planned_graph(project: Project) -> tuple[PlannedGraph | None, tuple[Problem, ...]]:
    """The saved graph, or the errors that keep delays from being run on it."""
    study, timetable = graph_study(project), Place("timetable")
    if (errors := errors_among(study.problems)) or study.layout is None:
        return None, tuple(errors)
    if study.left_out:
        message = tr(
            "Trains left out of the graph: {count}. Build the graph again before studying delays.",
            count=study.left_out,
        )
    elif not study.trains:
        message = tr(
            "Delays are run on a train graph, and there is none. Build one on the Train graph "
            "page, or with “railcap graph INPUT -o FILE.railcap”."
        )
    elif study.conflicts:
        message = tr(
            "Delays cannot be run on a timetable with conflicts, and this one has {count}. Mend "
            "them on the Train graph page; “railcap graph INPUT --no-build” lists them.",
            count=len(study.conflicts),
        )
    else:
        pure_min = tuple(study.times.pure_min.items())
        return PlannedGraph(study.layout, study.trains, study.windows, pure_min), ()
    return None, (error(message, timetable),)


def table_problems(delays: Delays) -> Iterator[Problem]:
    seen: set[Category] = set()
    for index, row in enumerate(delays.entry_delays):
        place = Place(TABLE, index, "category")
        if row.category in seen:
            yield error(tr("This category has its delays in a row above. Keep one row."), place)
        elif row.category:
            seen.add(row.category)
        elif not row.is_blank:
            yield missing(place)


def lateness_of(delays: Delays, category: Category) -> Lateness:
    """From the table, with an assumed figure for each cell that is empty."""
    rows = ((n, row) for n, row in enumerate(delays.entry_delays) if row.category is category)
    index, row = next(rows, (0, EntryDelay()))

    def figure(name: str, assumed: float) -> Figure:
        if getattr(row, name) is not None:
            return qualified(cell(TABLE, index, row, name), category.label)
        about = fields_of(EntryDelay)[name].about
        own = Figure(about.label, about.symbol, assumed, about.unit, source=ASSUMED)
        return qualified(own, category.label)

    share, mean_min = _ASSUMED_SHARE_AND_MEAN[category]
    return Lateness(category, figure("late_share", share), figure("mean_delay_min", mean_min))
