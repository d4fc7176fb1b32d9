"""The whole study in one result: the verdict, what limits, the assumptions, what would help."""

from dataclasses import dataclass
from functools import cached_property

from railcap_engine.caching import cached_by_identity
from railcap_engine.line.capacity import LineCapacity, line_capacity
from railcap_engine.line.verdict import Verdict
from railcap_engine.model.other_limits import LimitKind
from railcap_engine.model.project import Project
from railcap_engine.model.station import StationStudies
from railcap_engine.planning.forecast import Forecast, first_short_year, forecast_of
from railcap_engine.planning.suggestions.search import Suggestion, suggest_measures
from railcap_engine.station.results import StationResult, station_results
from railcap_engine.study.assumptions import Assumption, assumptions_behind
from railcap_engine.traction.mass.standard import Limit, mass_standard
from railcap_engine.working import Figure

_LOGS = ("train_log", "processing_log")


@dataclass(frozen=True)
class Bottleneck:
    kind: str
    """"section", or a kind of the table of other limits."""
    name: str


@dataclass(frozen=True)
class Summary:
    """Its figures are those of the subjects' own results. What lacks an input is None."""

    project: Project
    line: LineCapacity
    forecast: Forecast
    stations: tuple[StationResult, ...]

    @property
    def verdict(self) -> Verdict | None:
        return self.line.verdict

    @property
    def capacity_pairs(self) -> Figure | None:
        return self.line.figures.capacity_pairs

    @property
    def freight_pairs(self) -> Figure | None:
        return self.line.figures.freight_pairs

    @property
    def carrying_mt(self) -> Figure | None:
        return self.line.figures.carrying_mt

    @property
    def limited_by(self) -> Bottleneck | None:
        """With no line, the weak spot of the first station that has one."""
        if self.line.sections:
            limit = self.line.limited_by
            return Bottleneck(str(limit.kind), str(limit.name)) if limit else None
        spots = filter(None, (station.capacity.weak_spot() for station in self.stations))
        return next(
            (Bottleneck(LimitKind.STATION.value, s.facilities[0].name) for s in spots), None
        )

    @property
    def first_short_year(self) -> int | None:
        """By the forecast; where that is a band, by its low edge."""
        return first_short_year(self.line, self.forecast.demand_mt)

    @cached_property
    def assumptions(self) -> tuple[Assumption, ...]:
        """Those that bind, then the weightiest."""
        line = self.line
        standards = mass_standard(self.project, with_run=False).by_direction.values()
        spots = filter(None, (station.capacity.weak_spot() for station in self.stations))
        headlines = [
            line.figures.carrying_mt or line.figures.freight_pairs,
            line.figures.capacity_pairs,
            line.need.required if line.need and line.available_pairs else None,
            *(standard.norm for standard in standards),
            *(spot.wagons for spot in spots),
        ]
        binding = [s.basis.useful_length for s in standards if s.binding is Limit.LENGTH]
        return assumptions_behind([figure for figure in headlines if figure], binding)

    @property
    def suggestions(self) -> tuple[Suggestion, ...]:
        """The greatest gain first. They are searched for when asked, which may run the trains."""
        return suggest_measures(self.project).helpful


@cached_by_identity
def study_summary(project: Project) -> Summary:
    """Never raises for a valid project, however little of it is filled in."""
    forecast = forecast_of(project.planning.forecast)
    stations = tuple(station_results(_without_logs(project.station_studies)))
    return Summary(project, line_capacity(project), forecast, stations)


@cached_by_identity
def _without_logs(studies: StationStudies) -> Project:
    """No capacity rests on the logs, so their faults are not the summary's."""
    keys = (key for key in StationStudies.model_fields if key not in _LOGS)
    group = StationStudies().model_copy(update={key: getattr(studies, key) for key in keys})
    return Project(station_studies=group)
