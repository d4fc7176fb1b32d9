import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.model.edits import enter_cells, with_rows, with_settings
from railcap_engine.model.fields.declaration import AUTO, Kind
from railcap_engine.model.fields.values import BadValue, example_of, fits, parse_value
from railcap_engine.model.other_limits import OtherLimit
from railcap_engine.model.problems import Place
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Measure
from railcap_engine.model.schema import settings, tables
from railcap_engine.model.station import Facility, Operation
from railcap_engine.model.traffic import FleetShare
from railcap_engine.study.cells.name_lists import names_offered
from railcap_engine.study.cells.overrides import override_of
from railcap_engine.study.cells.values_in_use import value_in_use
from tests.support.lines import changed_row, line_of


def cell(project, key, row=None, name=None):
    if row is None:
        return Place(key), settings()[key].owner(project), settings()[key].field
    return Place(key, row, name), tables()[key].rows(project)[row], tables()[key].fields[name]


def shown(project, *where):
    return tuple(map(str, value_in_use(project, *cell(project, *where))))


def override(project, *where):
    return override_of(project, *cell(project, *where)[:2])


@pytest.mark.parametrize("example", ["", "angren-pop", "station-q", "tashkent-yangiyer"])
def test_every_field_with_a_fallback_says_what_stands_in_for_it(example):
    project = load_example(example) if example else Project()
    for key, setting in settings().items():
        if setting.field.about.fallback:
            emptied = with_settings(project, **{key: setting.field.default})
            value, origin = shown(emptied, key)
            assert origin, key
            assert str(AUTO) not in (value, origin)
    for key, table in tables().items():
        for name in (name for name, field in table.fields.items() if field.about.fallback):
            for row in table.rows(project)[:1]:
                rows = [row.replace(**{name: table.fields[name].default}), *table.rows(project)[1:]]
                assert any(shown(table.with_rows(project, rows), key, 0, name)), (key, name)


def test_a_value_follows_what_it_comes_from():
    project = line_of([(20, 21), (22, 23)])
    assert shown(project, "useful_length_m") == ("850", "assumed")
    assert shown(project, "reliability") == ("0.93", "assumed")
    diesel = with_settings(project, locomotive="2TE10M")
    assert shown(diesel, "reliability") == ("0.9", "from the locomotive")
    partly_double = changed_row(project, "sections", 0, main_tracks=2)
    assert shown(partly_double, "window_min") == ("60 / 120", "assumed")
    for row in range(3):
        project = changed_row(project, "stations", row, useful_length_m=1050 + row)
    assert shown(project, "useful_length_m") == ("1050", "from the stations")


def test_a_setting_says_when_the_sections_have_their_own():
    project = line_of([(20, 21), (22, 23)])
    assert override(project, "accel_min") is None
    own = {"accel_even_min": 1, "accel_odd_min": 1}
    project = changed_row(project, "sections", 0, **own)
    assert not override(project, "accel_min").is_total
    assert override(changed_row(project, "sections", 1, **own), "accel_min").is_total


@pytest.mark.parametrize(
    ("key", "others"),
    [
        ("reserve_share", {"fill_factor": 0.85}),
        ("decel_min", {"running_times": "calculated"}),
        ("planned_braking_share", {"deceleration_ms2": 0.3}),
    ],
)
def test_a_setting_says_when_another_replaces_it(key, others):
    assert override(Project(), key) is None
    assert override(with_settings(Project(), **others), key).is_total


def test_the_masses_say_that_the_locomotive_shares_replace_them():
    project = with_rows(Project(), "fleet", [FleetShare(name="A", share_percent=100)])
    assert "shares" in str(override(project, "mass_odd_t").reason)


def test_a_list_offers_bundled_locomotives_and_only_the_stations_own_facilities():
    place, _, field = cell(Project(), "pusher")
    assert "2TE10M" in names_offered(Project(), place, field, None)
    rows = [Facility(name="Hump", study="A"), Facility(name="Park", study="B")]
    project, field = (
        with_rows(Project(), "facilities", rows),
        tables()["operations"].fields["facility"],
    )
    assert names_offered(project, Place("operations", 0), field, Operation(study="B")) == ["Park"]


@pytest.mark.parametrize("place", [(0, "to_station"), (1, "from_station")])
def test_correcting_either_end_renames_the_station_with_its_data(place):
    project = changed_row(line_of([(20, 21), (22, 23)]), "stations", 1, tracks=4)
    line = enter_cells(project, "sections", {place: "Kul"}).line
    assert [section.name for section in line.sections] == ["S0 – Kul", "Kul – S2"]
    assert [(s.name, s.tracks) for s in line.stations] == [("S0", None), ("Kul", 4), ("S2", None)]


def test_another_stations_name_renames_nothing():
    line = enter_cells(line_of([(20, 21), (22, 23)]), "sections", {(0, "to_station"): "S2"}).line
    assert [section.name for section in line.sections] == ["S0 – S2", "S1 – S2"]


def test_a_limits_new_name_reaches_its_measure():
    project = with_rows(Project(), "other_limits", [OtherLimit(name="Depot", pairs=15)])
    project = with_rows(project, "measures", [Measure(limit="Depot")])
    renamed = enter_cells(project, "other_limits", {(0, "name"): "Shed"})
    assert renamed.planning.measures[0].limit == "Shed"


def test_every_number_fields_example_is_one_that_it_takes():
    fields = [setting.field for setting in settings().values()]
    fields += [field for table in tables().values() for field in table.fields.values()]
    numeric = [field for field in fields if field.kind in (Kind.NUMBER, Kind.WHOLE)]
    assert [field.name for field in numeric if not fits(field, example_of(field))] == []
    with pytest.raises(BadValue) as refusal:
        parse_value(settings()["main_tracks"].field, "two")
    assert str(refusal.value.reason).endswith("such as 1.")
