import pytest
from hypothesis import given
from hypothesis import strategies as st

from railcap_engine.model.problems import Place, errors_among
from railcap_engine.model.station import Basis, FacilityBreak, Operation, TrainKind, VariantSwitch
from railcap_engine.model.station_logs import ProcessedTrain, StationTrack
from railcap_engine.reports.document import figures_in
from railcap_engine.reports.station.sheet import SHEET
from railcap_engine.reports.terminal import as_text
from railcap_engine.station import edits
from railcap_engine.station.actual import actual_figures, with_actual_figures
from railcap_engine.station.results import station_result, station_results
from tests.support.figures import assert_workings_hold
from tests.support.station_cases import facility, project_of, train

LEAD = facility("Lead", "lead", 30)  # 1440 * 50 / 30 = 2400


def wagons(project, index=0, basis=Basis.NORMATIVE, study=None):
    figure = station_result(project, study).capacity.facilities[index].wagons(basis)
    return figure and figure.value


def places(project):
    return [problem.place for problem in SHEET.problems(project)]


def operation(name, normative, actual=None, of="Park", **cells):
    return Operation(facility=of, name=name, normative_min=normative, actual_min=actual, **cells)


def mixed_park(**cells):
    """Through trains take 10 + 30 min, and section trains 10 + 110."""
    return project_of(
        facilities=[
            facility("Park", "park", tracks=2, **cells),
            facility("Park", "park", basis="actual"),
        ],
        train_kinds=[
            TrainKind(facility="Park", name="Through", normative_trains=30, actual_trains=10),
            TrainKind(facility="Park", name="Section", normative_trains=10),
        ],
        operations=[
            operation("Reception", 10),
            operation("Inspection", 30, train_kind="through"),
            operation("Inspection", 110, train_kind="Section"),
        ],
    )


def test_a_parks_occupation_is_weighted_by_the_counts_of_its_kinds():
    project = mixed_park()
    assert wagons(project) == pytest.approx(2880 / ((30 * 40 + 10 * 120) / 40) * 50)
    assert wagons(project, basis=Basis.ACTUAL) == pytest.approx(2880 / 80 * 50)
    blocks = SHEET.results(project)
    assert assert_workings_hold(figures_in(blocks))
    assert "Time by kind of train: Park" in as_text(blocks)


def test_an_operation_switched_off_leaves_a_typed_total_by_its_weight():
    project = mixed_park(time=60)
    project = edits.with_switched_off(project, "", {Place("operations", 1)})
    assert wagons(project) == pytest.approx(2880 / (60 - 30 * 30 / 40) * 50)
    assert "Not counted: Park: Inspection (through)." in as_text(SHEET.results(project))


def test_a_typed_total_that_differs_from_its_list_is_used_with_a_warning():
    project = mixed_park(time=72)
    assert wagons(project) == pytest.approx(2000)
    assert places(project) == [Place("facilities", 0, "time_per_train_min")]


def test_the_normative_time_never_passes_for_the_actual():
    project = project_of(
        facilities=[facility("Lead", "lead"), facility("Lead", "lead", basis="actual")],
        operations=[operation("Sorting", 30, of="Lead")],
    )
    assert (wagons(project), wagons(project, basis=Basis.ACTUAL)) == (2400, None)
    assert places(project) == [Place("facilities", 1, "time_per_train_min")]


@pytest.mark.parametrize(("departure_park", "factor"), [(True, 1.05), (False, 1.12)])
def test_a_humps_factors_have_their_usual_values(departure_park, factor):
    project = project_of(facilities=[facility("Hump", "hump", 20)], departure_park=departure_park)
    assert wagons(project) == pytest.approx(0.97 * 1440 / (20 * factor * 1.06) * 50)


def test_a_park_with_no_count_of_tracks_counts_those_listed():
    tracks = [StationTrack(park=park, track=n) for park, n in ("A1", "A2", "a3", "B4")]
    project = project_of(facilities=[facility("A", "park", 144)], station_tracks=tracks)
    assert wagons(project) == 3 * 10 * 50


@pytest.mark.parametrize(
    ("faulty", "field"),
    [
        (facility("X", "lead", 0), "time_per_train_min"),
        (facility("X", "lead", 30, breaks_min=1440), "breaks_min"),
        (facility("X", "hump", 30, breaks_min=1400), "breaks_min"),
        (facility("X", "park", 30, tracks=2, breaks_min=2881), "breaks_min"),
        (facility("X", "park", 30), "tracks"),
        (facility("X", "lead", 30, wagons=None), "wagons_per_train"),
        (facility("X", None, 30), "kind"),
    ],
)
def test_a_faulty_facility_gets_an_error_at_the_cell_and_the_others_calculate(faulty, field):
    project = project_of(facilities=[faulty, LEAD])
    assert [p.place for p in errors_among(SHEET.problems(project))] == [
        Place("facilities", 0, field)
    ]
    assert (wagons(project, 0), wagons(project, 1)) == (None, 2400)
    assert "not every facility is calculated" in str(SHEET.results(project)[0].sentence)


def test_a_parks_breaks_are_shared_by_its_tracks_and_so_may_exceed_1440():
    project = project_of(facilities=[facility("A", "park", 144, tracks=3, breaks_min=2880)])
    assert (wagons(project), places(project)) == (500, [])


def test_listed_breaks_that_fill_the_day_are_reported_at_the_facility():
    breaks = [FacilityBreak(facility="Lead", name=name, normative_min=800) for name in "ab"]
    project = project_of(facilities=[LEAD], facility_breaks=breaks)
    assert places(project) == [Place("facilities", 0, "breaks_min")]
    assert wagons(
        edits.with_switched_off(project, "", {Place("facility_breaks", 0)})
    ) == pytest.approx(640 * 50 / 30)


def test_rows_that_no_calculation_uses_are_reported():
    project = project_of(
        facilities=[LEAD, LEAD],
        operations=[operation("Sorting", 5, of="Laed")],
        station_variants=[VariantSwitch(variant="V", facility="Lead", switched_off="Nothing")],
        processing_log=[ProcessedTrain(facility="Hump", wagons=50, time_per_train_min=30)],
    )
    assert places(project) == [
        Place("facilities", 1, "basis"),
        Place("operations", 0, "facility"),
        Place("station_variants", 0, "switched_off"),
        Place("processing_log", 0, "facility"),
    ]


def test_the_weak_spot_goes_by_the_actual_and_the_sheet_says_where_the_norm_or_load_differ():
    project = project_of(
        facilities=[
            facility("A", "lead", 20),
            facility("A", "lead", 40, basis="actual", load_wagons=900),
            facility("B", "lead", 30, load_wagons=3000),
        ]
    )
    text = " ".join(as_text(SHEET.results(project)).split())
    assert text.startswith("The weak spot: A, 1800 wagons a day in practice")
    assert "gains at most 600 wagons a day. Then the limit is: B." in text
    assert "By the norm alone the weak spot is another: B, 2400" in text
    assert "B: overloaded, at 125.0 %" in text


def test_facilities_that_tie_are_one_weak_spot():
    project = project_of(facilities=[LEAD, facility("Other", "lead", 60, wagons=100)])
    assert [limit.names for limit in station_result(project).capacity.limits()] == ["Lead, Other"]


def test_studies_share_no_rows():
    project = project_of(
        facilities=[LEAD.replace(study="North"), LEAD.replace(study="South")],
        facility_breaks=[FacilityBreak(facility="Lead", normative_min=720, study="South")],
        train_log=[train("1", "1:00", "2:00", park="Lead", study="South")],
    )
    assert [wagons(project, study=name) for name in ("North", "South")] == [2400, 1200]
    renamed = edits.rename_facility(project, "South", "lead", "West lead")
    assert [row.name for row in renamed.station_studies.facilities] == ["Lead", "West lead"]
    assert renamed.station_studies.train_log[0].park == "West lead"
    assert wagons(renamed, study="South") == 1200
    assert [r.study.name for r in station_results(edits.delete_study(project, "North"))] == [
        "South"
    ]
    assert "Stations studied: 2" in as_text(SHEET.results(project))


@given(st.sets(st.integers(0, 2)))
def test_a_kept_variant_switches_off_just_what_was_off(rows):
    off = {Place("operations", row) for row in rows}
    kept = edits.keep_variant(edits.with_switched_off(mixed_park(), "", off), "", "V")
    (variant,) = station_result(edits.with_switched_off(kept, "", ())).variants
    assert variant.off == off


def test_taking_actual_figures_adds_the_row_and_leaves_out_empty_cells():
    log = [
        ProcessedTrain(facility="lead", train="1", wagons=40, time_per_train_min=30),
        ProcessedTrain(facility="lead", train="2", time_per_train_min=50),
    ]
    project = project_of(facilities=[LEAD.replace(breaks_min=40)], processing_log=log)
    edited = with_actual_figures(project, "", actual_figures(project))
    assert wagons(edited, basis=Basis.ACTUAL) == pytest.approx(1400 * 40 / 40)
    assert edited.station_studies.facilities[0] == project.station_studies.facilities[0]
