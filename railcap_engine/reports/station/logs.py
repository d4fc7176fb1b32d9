"""The day's logs in a sentence and in tables, laid out as a station keeps them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from railcap_engine.caching import cached_by_identity
from railcap_engine.i18n import Label, format_clock, joined, tr
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.fields.units import MIN
from railcap_engine.model.station import DwellSource
from railcap_engine.model.station_logs import LoggedTrain, ProcessedTrain
from railcap_engine.reports.document import (
    Answer,
    Block,
    Cell,
    Paragraph,
    Row,
    Table,
    frozen_blocks,
)
from railcap_engine.reports.station.log_charts import lengths_chart, occupation_blocks
from railcap_engine.reports.station.row_keys import row_key
from railcap_engine.station.logs.faults import FaultKind
from railcap_engine.station.logs.means import LOGGED_COLUMNS, LogMeans
from railcap_engine.station.logs.train_log import Dwell, TrainLog
from railcap_engine.station.results import StationResult
from railcap_engine.working import Figure

_MOST_CARDS = 3
_NO_PARK = tr("Park not given")
_TOTAL = tr("In all")


def log_blocks(result: StationResult) -> list[Block]:
    """The answer, the charts and the sums of the train log. Empty if there is none."""
    settings = result.study.settings
    return [*_log_blocks(result.log, settings.log_day_start, settings.dwell_source)]


@cached_by_identity
def _log_blocks(log: TrainLog, day_start: int, source: DwellSource) -> tuple[Block, ...]:
    if not log.stays:
        return ()
    no_lengths = Paragraph(tr("To compare lengths, give the log's trains a length or wagons."))
    blocks: list[Block | None] = [
        _log_answer(log),
        *occupation_blocks(log, day_start),
        _dwell_table(log),
        _trust_note(log, source),
        _faults_table(log),
        lengths_chart(log) or no_lengths,
    ]
    return frozen_blocks(filter(None, blocks))


def _log_answer(log: TrainLog) -> Answer:
    hours, minutes = divmod(round(log.dwell_total.value), 60)
    sentence = tr(
        "The day's trains stood for {hours} h {minutes} min in all", hours=hours, minutes=minutes
    )
    faulty = len({fault.stay.entry.row for fault in log.faults})
    counts = [
        Figure(tr("Rows in the log"), "", len(log.stays)),
        Figure(tr("Rows with a fault"), "", faulty),
    ]
    return Answer(sentence, [log.dwell_total, *counts])


def _dwell_table(log: TrainLog) -> Table:
    def cells(name: Label, dwell: Dwell) -> list[Cell]:
        clock = format_clock(dwell.total.value) if dwell.total else ""
        return [name, len(dwell.stays), dwell.counted, dwell.total, clock, dwell.mean]

    rows = []
    for park in log.parks:
        rows.append(Row(cells(park.name or _NO_PARK, park), marked=True))
        if any(kind.name for kind in park.kinds):
            rows += [Row(cells(kind.name or tr("Type not given"), kind)) for kind in park.kinds]
    if len(log.parks) > 1:
        whole = Dwell("", log.stays, sum(p.counted for p in log.parks), log.dwell_total, None)
        rows.append(Row(cells(_TOTAL, whole), marked=True))
    headings = (
        tr("Park and kind of train"),
        tr("Rows in the log"),
        tr("With a dwell"),
        joined((tr("Total dwell"), MIN)),
        joined((tr("Total dwell"), tr("h:min"))),
        joined((tr("Mean dwell"), MIN)),
    )
    return Table(tr("Dwell by park and kind of train"), headings, rows)


def _trust_note(log: TrainLog, source: DwellSource) -> Paragraph | None:
    count = sum(fault.kind is FaultKind.DWELL_MISMATCH for fault in log.faults)
    text = tr(
        "Rows whose recorded dwell disagrees with their clock times: {count}. The sums use: "
        "{source}.",
        count=count,
        source=source.label,
    )
    return Paragraph(text) if count else None


def _faults_table(log: TrainLog) -> Table | None:
    counts = Counter(fault.kind for fault in log.faults)
    rows = [Row((kind.label, counts[kind])) for kind in FaultKind if counts[kind]]
    headings = (tr("Fault"), tr("Rows in the log"))
    return Table(tr("Faults of the log"), headings, rows) if rows else None


def train_log_tables(
    log: TrainLog, numbers: Mapping[FaultKind, int] | None = None
) -> Iterator[Table]:
    """A table for each park: all that is recorded of its trains, their faults, and its total.

    With `numbers`, a fault goes by its number.
    """
    faults = defaultdict[int, list[object]](list)
    for fault in log.faults:
        faults[fault.stay.entry.row].append(numbers[fault.kind] if numbers else fault.kind.label)
    further = _further_columns(log)
    headings = (
        tr("Train"),
        tr("Arrival"),
        tr("Track"),
        joined((tr("Dwell"), MIN)),
        tr("Departure"),
        joined((tr("By the clock"), MIN)),
        *further.values(),
        tr("Train type"),
        tr("Fault"),
    )
    for park in log.parks:
        rows = []
        for stay in park.stays:
            record, row = stay.record, stay.entry.row
            cells = (
                record.train,
                _clock(record.arrival),
                record.track,
                stay.dwell,
                _clock(record.departure),
                stay.clock_min,
                *(getattr(record, field) for field in further),
                record.train_type,
                joined(faults[row], "; ") if row in faults else "",
            )
            rows.append(Row(cells, row_key("train_log", row)))
        total = (_TOTAL, "", "", park.total)
        rows.append(Row((*total, *[""] * (len(headings) - len(total))), marked=True))
        yield Table(
            tr("Trains received and sent: {park}", park=park.name or _NO_PARK), headings, rows
        )


def _further_columns(log: TrainLog) -> dict[str, Label]:
    """By the log's field: the headings of what only some logs have to show."""
    columns: dict[str, Label] = {}
    if any(s.dwell and s.record.dwell_min not in (None, s.dwell.value) for s in log.stays):
        columns["dwell_min"] = joined((tr("As recorded"), MIN))
    for field in ("wagons", "length_m"):
        if any(getattr(stay.record, field) is not None for stay in log.stays):
            columns[field] = fields_of(LoggedTrain)[field].heading
    return columns


def _clock(minutes: int | None) -> str:
    return "—" if minutes is None else format_clock(minutes)


def processing_blocks(result: StationResult) -> list[Block]:
    """The mean times, then a table for each hump and lead track. Empty with no such log."""
    found = [logged for logged in result.means if logged.sorted_trains]
    if not found:
        return []
    sentence = tr("Trains sorted in the day: {count}", count=len(result.study.processing_log))
    times = [time for logged in found if (time := logged.means.get("time_per_train_min"))]
    return [Answer(sentence, times[:_MOST_CARDS]), *map(_processing_table, found)]


def _processing_table(logged: LogMeans) -> Table:
    fields = LOGGED_COLUMNS.values()
    rows = [
        Row([entry.record.train, *map(entry.figure, fields)], row_key(entry.table, entry.row))
        for entry in logged.sorted_trains
    ]
    means = [logged.means.get(column) for column in LOGGED_COLUMNS]
    rows.append(Row([_TOTAL, *(mean and mean.inputs["total"] for mean in means)]))
    rows.append(Row([tr("Mean of the log"), *means], marked=True))
    headings = [tr("Train"), *(fields_of(ProcessedTrain)[field].heading for field in fields)]
    title = tr("Trains sorted: {name}", name=logged.facility or tr("Facility not given"))
    return Table(title, headings, rows)
