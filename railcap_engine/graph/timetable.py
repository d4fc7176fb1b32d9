"""Turns the timetable's rows into trains, and trains into rows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from railcap_engine.caching import FrozenDict
from railcap_engine.graph.laying import CategoryTimes, running_times
from railcap_engine.graph.layout import Layout, some_of
from railcap_engine.graph.trains import LONGEST_STEP_MIN, Call, Train
from railcap_engine.i18n import Text, joined, tr
from railcap_engine.model.fields.units import MINUTES_PER_DAY
from railcap_engine.model.fields.values import fold
from railcap_engine.model.graph import TimetableRow
from railcap_engine.model.problems import Place, Problem, error, warning
from railcap_engine.model.traffic import Category

TABLE = "timetable"

_Rows = Sequence[tuple[int, TimetableRow]]


@dataclass(frozen=True)
class Timetable:
    trains: tuple[Train, ...] = ()
    """Those whose rows make sense."""
    rows: Mapping[str, Sequence[int]] = field(default_factory=FrozenDict)
    """Every train's rows, by its number."""
    problems: tuple[Problem, ...] = ()


class _Unreadable(Exception):
    def __init__(self, row: int, column: str, reason: Text) -> None:
        super().__init__(reason)
        self.place, self.reason = Place(TABLE, row, column), reason


def rows_by_train(rows: Sequence[TimetableRow]) -> dict[str, list[tuple[int, TimetableRow]]]:
    """A row with no number belongs to the train above it."""
    grouped: dict[str, list[tuple[int, TimetableRow]]] = {}
    number = ""
    for index, row in enumerate(rows):
        if row.station or not row.is_blank:
            number = row.train or number
            grouped.setdefault(number, []).append((index, row))
    return grouped


def is_movable(rows: _Rows) -> bool:
    """Only freight trains and those that a build laid are: it would not replace any other."""
    is_freight = all(row.category in (None, Category.FREIGHT) for _, row in rows)
    return all(row.movable for _, row in rows) and (is_freight or bool(_laid(rows)))


def _laid(rows: _Rows) -> str:
    return next((row.laid for _, row in rows if row.laid), "")


def read_timetable(rows: Sequence[TimetableRow], layout: Layout, times: CategoryTimes) -> Timetable:
    grouped = rows_by_train(rows)
    reader = _Reader(layout, times)
    trains, problems = [], []
    for number, own in grouped.items():
        try:
            trains.append(reader.train(number, own))
        except _Unreadable as fault:
            named = tr("Train {number}: {fault}", number=number, fault=fault.reason)
            message = named if number else fault.reason
            if is_movable(own):  # an error would stop the very build that replaces it
                left_out = tr("It is movable, so it is left out until the graph is built again.")
                problems.append(warning(joined((message, left_out), " "), fault.place))
            else:
                problems.append(error(message, fault.place))
    if reader.calculated:
        message = tr(
            "Times that the timetable leaves out were calculated from the running times. "
            "Check these trains: {numbers}.",
            numbers=some_of(reader.calculated),
        )
        problems.append(warning(message, Place(TABLE, grouped[reader.calculated[0]][0][0])))
    if reader.as_freight:
        message = tr(
            "Their category has no running times, so these trains were laid at the freight "
            "trains' speed: {numbers}. Enter the category's times.",
            numbers=some_of(reader.as_freight),
        )
        problems.append(warning(message, Place("category_times")))
    if reader.standing:
        message = tr(
            "These trains have both times at a station where they begin or end: {numbers}. "
            "The graph holds no track for that stay, so check the station's tracks yourself.",
            numbers=some_of(list(reader.standing)),
        )
        problems.append(warning(message, Place(TABLE, next(iter(reader.standing.values())))))
    indexes = {number: tuple(index for index, _ in own) for number, own in grouped.items()}
    return Timetable(tuple(trains), FrozenDict(indexes), tuple(problems))


def train_rows(train: Train, layout: Layout) -> Iterator[TimetableRow]:
    """The train's rows, with its times as a clock shows them."""
    last = len(train.calls) - 1
    for n, call in enumerate(train.calls):
        yield TimetableRow(
            train=train.number,
            category=train.category,
            station=layout.stations[call.station].name,
            arrival=call.arrival % MINUTES_PER_DAY if n else None,
            departure=call.departure % MINUTES_PER_DAY if n < last else None,
            movable=not train.pinned,
            laid="" if n else train.laid,
        )


class _Reader:
    def __init__(self, layout: Layout, times: CategoryTimes) -> None:
        self._layout, self._times = layout, times
        self._folded = {fold(name): n for name, n in layout.station_numbers.items()}
        self.calculated: list[str] = []
        self.as_freight: list[str] = []
        self.standing: dict[str, int] = {}
        """The trains that stay at an intermediate station before or after their journey: a row."""

    def train(self, number: str, rows: _Rows) -> Train:
        first, last = rows[0][1], rows[-1][1]
        if first.departure is None and last.arrival is None and last.departure is not None:
            rows = rows[::-1]  # as in a printed timetable, where one direction reads upward
        if not number:
            raise _Unreadable(rows[0][0], "train", tr("The train has no number. Type one."))
        category = _category(rows)
        stations = self._stations(rows)
        timed = _unwrapped(rows, stations)
        calls = [timed[0]]
        if len(timed) == abs(stations[-1] - stations[0]) + 1:
            calls = timed
        else:
            for call in timed[1:]:
                calls += self._up_to(call, calls, category, at_rest=call.station == stations[-1])
            if calls[-1].station != stations[-1]:
                calls += self._onward(stations[-1], calls, category, number)
            self.calculated.append(number)
        for here, there in pairwise(calls):
            if there.arrival <= here.departure:
                reached = next(
                    row
                    for (row, _), station in zip(rows, stations, strict=True)
                    if abs(station - stations[0]) >= abs(there.station - stations[0])
                )
                reason = tr("It takes no time over a section. Correct the time.")
                raise _Unreadable(reached, "arrival", reason)
        for (index, row), station in ((rows[-1], stations[-1]), (rows[0], stations[0])):
            if (
                self._layout.is_intermediate(station)
                and len({row.arrival, row.departure} - {None}) > 1
            ):
                self.standing[number] = index
        end = calls[-1]
        calls[-1] = Call(end.station, end.arrival, end.arrival)
        return Train(number, category, tuple(calls), not is_movable(rows), _laid(rows)).within_day()

    def _stations(self, rows: _Rows) -> list[int]:
        stations: list[int] = []
        for index, row in rows:
            station = self._layout.station_numbers.get(row.station)
            if station is None and (station := self._folded.get(fold(row.station))) is None:
                reason = tr("“{name}” is no station of the line. Check the name.", name=row.station)
                raise _Unreadable(index, "station", reason)
            heading = stations[1] - stations[0] if len(stations) > 1 else None
            if stations and (station - stations[-1]) * (heading or station - stations[-1]) <= 0:
                reason = tr(
                    "It turns back, or is at a station twice. List the stations in the order of "
                    "the journey, and give the return its own number."
                )
                raise _Unreadable(index, "station", reason)
            stations.append(station)
        if len(stations) < 2:
            reason = tr("It has only one station. Add a row for the station where it ends.")
            raise _Unreadable(rows[0][0], "station", reason)
        return stations

    def _usual(self, to: int, calls: list[Call], category: Category, at_rest: bool) -> list[int]:
        start = calls[-1]
        starts = len(calls) == 1 or start.departure > start.arrival
        return running_times(
            self._layout, self._times, category, start.station, to, starts, stops=at_rest
        )

    def _up_to(self, end: Call, calls: list[Call], category: Category, at_rest: bool) -> list[Call]:
        """Passing times at the stations that are left out, in proportion to the running times."""
        start = calls[-1]
        usual = self._usual(end.station, calls, category, at_rest or end.departure > end.arrival)
        scale = (end.arrival - start.departure) / sum(usual)
        minutes = [start.departure + round(part * scale) for part in accumulate(usual[:-1])]
        return [*_passing(start.station, end.station, minutes), end]

    def _onward(self, to: int, calls: list[Call], category: Category, number: str) -> list[Call]:
        start = calls[-1]
        if not self._times.covers(category, start.station, to):
            self.as_freight.append(number)
        usual = self._usual(to, calls, category, at_rest=True)
        return _passing(start.station, to, [start.departure + part for part in accumulate(usual)])


def _passing(after: int, toward: int, minutes: Sequence[int]) -> list[Call]:
    step = 1 if toward > after else -1
    return [Call(after + step * n, minute, minute) for n, minute in enumerate(minutes, 1)]


def _category(rows: _Rows) -> Category:
    category = next((row.category for _, row in rows if row.category), None)
    if category is None:
        raise _Unreadable(rows[0][0], "category", tr("It has no category. Choose one."))
    for index, row in rows:
        if row.category not in (None, category):
            reason = tr("Its rows give different categories. Keep one.")
            raise _Unreadable(index, "category", reason)
    return category


def _unwrapped(rows: _Rows, stations: Sequence[int]) -> list[Call]:
    """The calls that have a time. 23:57 and then 00:15 become 1437 and 1455."""
    now = rows[0][1].departure
    if now is None:
        reason = tr("It has no departure from its first station. Type the time.")
        raise _Unreadable(rows[0][0], "departure", reason)
    calls = [Call(stations[0], now, now)]
    for (index, row), station in zip(rows[1:], stations[1:], strict=True):
        times = []
        for column, clock in (("arrival", row.arrival), ("departure", row.departure)):
            if clock is None:
                continue
            step = (clock - now) % MINUTES_PER_DAY
            if step > LONGEST_STEP_MIN:
                reason = tr(
                    "{time:clock} is before {previous:clock}, or over 12 hours after it. "
                    "Correct the time.",
                    time=clock,
                    previous=now % MINUTES_PER_DAY,
                )
                raise _Unreadable(index, column, reason)
            now += step
            times.append(now)
        if times:
            calls.append(Call(station, times[0], times[-1]))
    return calls
