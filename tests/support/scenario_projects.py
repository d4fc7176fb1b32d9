"""Small projects with scenarios and candidates."""

from functools import cache

from hypothesis import strategies as st

from railcap_engine.files.examples import load_example
from railcap_engine.line.capacity import line_capacity
from railcap_engine.model.edits import with_rows
from railcap_engine.model.scenario import Candidate, Demand, Measure
from railcap_engine.planning.scenarios.applying import apply_scenario
from railcap_engine.planning.scenarios.editing import with_candidate, with_measures, with_scenario
from tests.support.lines import line_of

example = cache(load_example)


def small_line(**settings):
    """S0–S1–S2–S3. Each period is the two times plus 8 min: 48, 68 and 58."""
    usual = {"scheme": "III", "mass_even_t": 3000, "mass_odd_t": 3000}
    return line_of([(20, 20), (30, 30), (25, 25)], **{**usual, **settings})


def measure(kind, start="", end="", **values):
    return Measure(kind=kind, from_station=start, to_station=end, **values)


def with_new(project, *measures, name="A", based_on=""):
    return with_measures(with_scenario(project, name, based_on), name, measures)


def applied(project, *measures):
    return apply_scenario(with_new(project, *measures), "A")


def periods(project):
    return [section.throughput.period.value for section in line_capacity(project).sections]


def carrying(project):
    return line_capacity(project).figures.carrying_mt.value


def offering(project, name, cost, *measures, **terms):
    project = with_candidate(project, Candidate(name=name, cost=cost, **terms))
    return with_measures(project, name, measures)


def demanding(project, *demands_mt, first=2030):
    rows = [Demand(year=first + year, demand_mt=mt) for year, mt in enumerate(demands_mt)]
    return with_rows(project, "forecast", rows)


@st.composite
def any_measure(draw, number=0):
    """A measure for `small_line`. Some lower the capacity."""
    at = draw(st.integers(0, 2))
    ends = f"S{at}", f"S{at + 1}"
    minutes, share = st.integers(8, 45), st.sampled_from([0.3, 0.7, 1])
    setting = st.sampled_from([("accel_min", "5"), ("window_min", "0"), ("unpaired_ratio", "0.7")])
    key, value = draw(setting)
    return draw(
        st.sampled_from(
            [
                measure("mass", mass_even_t=draw(st.integers(2000, 5000))),
                measure("running times", *ends, even_min=draw(minutes), odd_min=draw(minutes)),
                measure("block post", *ends, packet_share=draw(share), position=0.4),
                measure("automatic block", *ends, packet_share=draw(share)),
                measure("automatic block", packet_share=draw(share), headway_min=draw(minutes)),
                measure("non-stop crossing", station=ends[1]),
                measure(
                    "new loop", *ends, new_station=f"L{number}", tracks=draw(st.integers(2, 3))
                ),
                measure("second track", *ends),
                measure("passenger trains", added_pairs=draw(st.integers(1, 3)), displacement=1.3),
                measure("longer tracks", tracks=3),
                measure("setting", setting=key, value=value),
            ]
        )
    )


LINE_SETTINGS = st.fixed_dictionaries(
    {
        "scheme": st.sampled_from(["chain", "chain", "best", "I", "IV"]),
        "forward": st.sampled_from(["even", "odd"]),
        "arrival_interval_min": st.integers(1, 9),
    }
)
