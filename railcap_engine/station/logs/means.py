"""The means of the logs, which give a facility's actual figures."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from railcap_engine.caching import FrozenDict
from railcap_engine.i18n import joined, tr
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.problems import Problem, warning
from railcap_engine.model.station import Facility
from railcap_engine.model.station_logs import LoggedTrain, ProcessedTrain
from railcap_engine.station.logs.train_log import TrainLog, mean
from railcap_engine.station.study import NumberedRow, Study, by_name, name_key
from railcap_engine.working import Figure, total

LOGGED_COLUMNS = {
    "wagons_per_train": "wagons",
    "time_per_train_min": "time_per_train_min",
    "breaks_min": "breaks_min",
}
"""The column of the hump and lead-track log behind each column of a facility."""


@dataclass(frozen=True)
class LogMeans:
    """What the logs say of one facility."""

    facility: str
    means: Mapping[str, Figure]
    """By the facility's column that each would fill."""
    sorted_trains: Sequence[NumberedRow[ProcessedTrain]] = ()
    """Its rows of the hump and lead-track log. A park has none."""


def log_means(study: Study, log: TrainLog) -> list[LogMeans]:
    """The parks of the train log, then the humps and lead tracks."""
    found = []
    for park in log.parks:
        entries = [stay.entry for stay in park.stays]
        wagons = _column_mean(park.name, "wagons_per_train", entries)
        pairs = (("wagons_per_train", wagons), ("time_per_train_min", park.mean))
        found.append(LogMeans(park.name, FrozenDict({column: m for column, m in pairs if m})))
    for rows in by_name(study.processing_log, lambda entry: entry.record.facility).values():
        name = rows[0].record.facility
        means = {column: m for column in LOGGED_COLUMNS if (m := _column_mean(name, column, rows))}
        found.append(LogMeans(name, FrozenDict(means), tuple(rows)))
    return found


def _column_mean(
    facility: str, column: str, entries: Sequence[NumberedRow[LoggedTrain | ProcessedTrain]]
) -> Figure | None:
    field, about = LOGGED_COLUMNS[column], fields_of(Facility)[column].about
    terms = []
    for entry in entries:
        train = entry.record.train
        label = tr("Train {number}", number=train) if train else None
        if figure := entry.figure(field, label, f"x_{entry.row + 1}"):
            terms.append(figure)
    if not terms:
        return None
    name = joined(filter(None, (facility, about.label)), ": ")
    added = total(tr("Sum of the log's column"), "Σx", about.unit, terms)
    return mean(name, about.symbol, added, len(terms))


def processing_log_problems(study: Study) -> Iterator[Problem]:
    known = {name_key(entry.record.name) for entry in study.facilities}
    for key, rows in by_name(study.processing_log, lambda entry: entry.record.facility).items():
        if known and key not in known:
            message = tr(
                "No facility has this name, so these rows give no actual figures. Choose one."
            )
            yield warning(message, rows[0].place("facility"))
        for entry in rows:
            for field in ("wagons", "time_per_train_min"):
                value = getattr(entry.record, field)
                if value is None:
                    message = tr("The value is missing, so the mean leaves this train out.")
                    yield warning(message, entry.place(field))
                elif value == 0:
                    message = tr("A zero lowers the mean. Clear the cell if the value is unknown.")
                    yield warning(message, entry.place(field))
