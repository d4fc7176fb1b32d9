"""Station Q (Butunov and Jonuzokov). The paper rounds unevenly, so figures hold to one wagon."""

from collections import Counter

import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.model.edits import with_settings
from railcap_engine.model.station import Basis
from railcap_engine.station.actual import actual_figures, with_actual_figures
from railcap_engine.station.logs.faults import FaultKind
from railcap_engine.station.results import station_result
from tests.support.station_cases import station_q

PUBLISHED = {
    "Receiving-departure park": (6100, 4956),
    "Departure park": (4239, 3062),
    "Sorting park": (2838, 2128),
    "Lead track": (3016, 2641),
    "Hump": (1531, 1338),
}


@pytest.fixture(scope="module", params=["plain tables", "example"])
def project(request):
    if request.param == "example":
        return load_example("station-q")
    return station_q("facilities", "train-log", "hump-log", "lead-track-log")


def capacities(capacity):
    return {f.name: tuple(f.wagons(basis).value for basis in Basis) for f in capacity.facilities}


def faults(project, kind):
    return [fault for fault in station_result(project).log.faults if fault.kind is kind]


def test_every_facility_by_the_norm_and_in_practice(project):
    found = capacities(station_result(project).capacity)
    assert found == {name: pytest.approx(pair, abs=1) for name, pair in PUBLISHED.items()}


def test_the_hump_is_the_weak_spot_and_the_sorting_park_limits_next(project):
    capacity = station_result(project).capacity
    assert [limit.names for limit in capacity.limits()[:2]] == ["Hump", "Sorting park"]
    assert capacity.weak_spot(Basis.NORMATIVE).names == "Hump"


def test_the_four_hump_cases():
    variants = station_result(load_example("station-q")).variants
    assert {variant.name: capacities(variant.capacity)["Hump"] for variant in variants} == {
        "Everything counted": pytest.approx((1531, 1338), abs=1),
        "Without placing groups": pytest.approx((1749, 1509), abs=1),
        "Without placing and repairs": pytest.approx((1836, 1583), abs=1),
        "Without repairs": pytest.approx((1606, 1404), abs=1),
    }


def test_recorded_dwells_add_up_to_the_true_totals_not_the_printed_ones(project):
    log = station_result(project).log
    assert len(log.stays) == 47
    assert [divmod(park.total.value, 60) for park in log.parks] == [(61, 11), (27, 50), (100, 0)]
    assert log.dwell_total.value == 11_341


def test_dwell_disagrees_with_the_clock_in_26_rows_and_in_the_whole_sorting_park(project):
    parks = Counter(fault.stay.park for fault in faults(project, FaultKind.DWELL_MISMATCH))
    assert (parks.total(), parks["Sorting park"]) == (26, 10)


def test_trusting_the_clock_takes_departure_minus_arrival(project):
    log = station_result(with_settings(project, dwell_source="clock")).log
    assert log.parks[2].total.value == 50 + 60 + 80 + 50 + 60 + 40 + 40 + 60 + 50 + 50
    # 2206 leaves after midnight; 3401 has no departure, so its recorded 180 min stand.
    assert log.parks[1].total.value == 310 + 230 + 270 + 260 + 100 + 310 + 130 + 250 + 180


def test_trains_with_no_departure_are_reported_by_row_though_numbers_repeat(project):
    found = [(f.stay.entry.row + 1, f.stay.label) for f in faults(project, FaultKind.NO_DEPARTURE)]
    assert found == [
        (2, "3471"),
        (9, "3017"),
        (20, "3471"),
        (22, "3004"),
        (25, "3473"),
        (28, "3001"),
        (37, "3401"),
    ]


@pytest.mark.parametrize("source", ["recorded", "clock"])
def test_two_pairs_of_trains_overlap(project, source):
    found = faults(with_settings(project, dwell_source=source), FaultKind.OVERLAP)
    assert [(f.other.label, f.stay.label, f.stay.track.number) for f in found] == [
        ("2024", "2204", "8"),
        ("3442", "2364", "31"),
    ]


def test_the_log_has_no_other_fault_and_none_is_an_error(project):
    severities = Counter(problem.severity.name for problem in station_result(project).problems)
    assert severities == {"WARNING": 26 + 7 + 2}


def taken(project, name, **options):
    figures = actual_figures(project, **options)
    return [figure.after for figure in figures if figure.facility == name]


def test_the_means_of_the_lead_track_and_hump_logs(project):
    assert taken(project, "Lead track") == pytest.approx([50.2, 26.8, 41.1], abs=0.05)
    assert taken(project, "Hump") == pytest.approx([53.7, 43.4, 184])
    lead = next(m for m in station_result(project).means if m.facility == "Lead track")
    assert divmod(lead.means["breaks_min"].inputs["total"].value, 60) == (6, 10)


def test_rounded_up_the_means_give_the_published_actual_figures(project):
    assert taken(project, "Lead track", rounded_up=True) == [51, 27, 42]
    assert taken(project, "Hump", rounded_up=True) == [54, 44, 184]
    edited = with_actual_figures(project, "", actual_figures(project, rounded_up=True))
    found = capacities(station_result(edited).capacity)
    for name in ("Lead track", "Hump"):
        assert found[name] == pytest.approx(PUBLISHED[name], abs=1)
