"""The study's conclusion: a sentence, the main figures and a few plain statements."""

from collections.abc import Iterator

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.capacity import SECTION, LineCapacity
from railcap_engine.line.verdict import Verdict, verdict_of
from railcap_engine.planning.forecast import first_short_year
from railcap_engine.planning.summary import Summary
from railcap_engine.reports.document import Answer, figure_text, present
from railcap_engine.reports.station.capacity import weak_spot_answer
from railcap_engine.station.results import StationResult


def summary_answer(summary: Summary) -> Answer:
    line = summary.line
    if not line.sections and (stations := calculated_stations(summary)):
        return station_answer(stations[0])
    if not line.sections:
        return Answer(tr("No capacity is calculated: there is no line, and no station facility."))
    if line.available_pairs is None:
        return Answer(tr("The line's capacity is not determined: the data are incomplete."))
    sentence = limit_sentence(line)
    if verdict := summary.verdict:
        sentence = joined((tr("Conclusion: {verdict}.", verdict=verdict.label), sentence), " ")
    required = line.need.required if line.need else None
    shown = (line.available_pairs, required, summary.freight_pairs, summary.carrying_mt)
    return Answer(sentence, present(shown))


def statements(summary: Summary) -> list[Label]:
    """What follows the answer. They state and never prompt, since the report is signed."""
    stations = calculated_stations(summary)
    others = stations if summary.line.sections else stations[1:]
    return [
        *against_the_need(summary.line),
        *next_limit_sentences(summary.line),
        *forecast_sentences(summary),
        *(joined((station_answer(station).sentence, "."), "") for station in others),
    ]


def calculated_stations(summary: Summary) -> list[StationResult]:
    return [station for station in summary.stations if station.capacity.weak_spot()]


def station_answer(station: StationResult) -> Answer:
    answer = weak_spot_answer(station.capacity)
    return Answer(joined(filter(None, (station.study.name, answer.sentence)), ". "), answer.figures)


def limit_sentence(line: LineCapacity) -> Label:
    limit = line.limits[0]
    if limit.kind != SECTION:
        return tr("The line is limited by: {name}", name=limit.name)
    if len(line.limiting) == len(line.sections) > 1:
        return tr("All sections have the same throughput")
    sentence = tr("The limiting section is {name}", name=limit.name)
    ties = tr("(sections that tie: {count})", count=len(line.limiting))
    return joined((sentence, ties), " ") if len(line.limiting) > 1 else sentence


def against_the_need(line: LineCapacity) -> Iterator[Label]:
    if line.available_pairs is None:
        return
    available = figure_text(line.available_pairs, with_unit=True)
    if line.need is None:
        yield tr("The available throughput is {available}; no need is given.", available=available)
        return
    yield tr(
        "The available throughput is {available}, against {required} required.",
        available=available,
        required=figure_text(line.need.required),
    )
    for need in line.needs:
        if (carried := line.carried(need)) is None:
            continue
        values = {"carried": float(carried), "wanted": float(need.wanted)}
        if need.is_in_tonnes:
            yield tr(
                "The line can carry {carried:.1f} Mt a year, against a demand of {wanted:.1f}.",
                **values,
            )
        else:
            yield tr("Freight pairs a day: {carried} possible, {wanted} to run.", **values)


def next_limit_sentences(line: LineCapacity) -> Iterator[Label]:
    """Past the sections that tie, which the answer has counted."""
    is_section = bool(line.limits) and line.limits[0].kind == SECTION
    for limit in line.limits[len(line.limiting) if is_section else 1 :][:1]:
        pairs = figure_text(limit.pairs, with_unit=True)
        yield tr("The next limit is {name}: {pairs}.", name=limit.name, pairs=pairs)


def forecast_sentences(summary: Summary) -> Iterator[Label]:
    forecast = summary.forecast
    if not forecast.demand_mt or summary.carrying_mt is None:
        return
    named = [(tr("By the forecast"), forecast.demand_mt)]
    if forecast.is_band:
        named = [
            (tr("By the low forecast"), forecast.demand_mt),
            (tr("By the high forecast"), forecast.high_mt),
        ]
    for by, demand_mt in named:
        years = demand_mt.items()
        tight_years = (y for y, mt in years if verdict_of(summary.line, mt) is Verdict.TIGHT)
        if (short := first_short_year(summary.line, demand_mt)) is not None:
            yield tr("{by}, the capacity is first short in {year}.", by=by, year=short)
        elif (tight := next(tight_years, None)) is not None:
            yield tr(
                "{by}, the demand is carried up to {last}, but the reserve is first too small in "
                "{year}.",
                by=by,
                last=max(demand_mt),
                year=tight,
            )
        else:
            yield tr("{by}, the need is met up to {last}.", by=by, last=max(demand_mt))
