"""Stations, power supply and depots as limits of a line, against hand arithmetic."""

import pytest

from railcap_engine.files.inputs import read_inputs
from railcap_engine.line.capacity import line_capacity
from railcap_engine.line.other_limits import other_limits
from railcap_engine.model.edits import with_rows
from railcap_engine.model.other_limits import OtherLimit
from railcap_engine.model.problems import Place, errors_among
from railcap_engine.reports.document import figures_in
from railcap_engine.reports.line.sheet import capacity_blocks, capacity_json
from railcap_engine.reports.terminal import as_text
from railcap_engine.working import walk
from tests.support.figures import assert_workings_hold
from tests.support.lines import angren_pop
from tests.support.station_cases import facility

# The line passes 17.83 pairs, of which other trains take 6.4. The park takes 2 * 1440 / 96 trains.
PARK = facility("Park", "park", 96, tracks=2)
POWER = {"name": "Substation", "kind": "power supply", "pairs": 15}
STATION = {"name": "Pop", "kind": "station", "facility": "park", "share_percent": 50}
MT_A_PAIR = 365 * 4600 * 0.76 / 1.1 / 1e6


def limited(*rows, facilities=(PARK,), **settings):
    project = angren_pop(mass_even_t=2400, mass_odd_t=2200, net_ratio=0.76, **settings)
    project = with_rows(project, "facilities", facilities)
    return with_rows(project, "other_limits", [OtherLimit(**row) for row in rows])


def test_typed_pairs_cap_the_throughput():
    found = capacity_json(limited(POWER))
    assert (found["capacity_pairs"], found["freight_pairs"]) == (15, 8)
    assert found["carrying_mt"] == pytest.approx(8 * MT_A_PAIR)
    assert found["limited_by"] == {"kind": "power supply", "name": "Substation"}
    assert found["next_limit"] == {"kind": "section", "name": "Kul – Orzu"}
    assert found["limiting"] == {"from": "Kul", "to": "Orzu"}


def test_a_facility_caps_the_freight_pairs_and_the_reserve_follows():
    project = limited(POWER, STATION, demand_mt=9)
    found = capacity_json(project)
    assert (found["capacity_pairs"], found["freight_pairs"]) == (15, 7)  # 30 * 50 % / 2
    assert found["available_pairs"] == pytest.approx(7.5 + 6.4)
    assert (found["verdict"], found["reserve_pairs"] < 0) == ("short", True)
    assert [found[key]["name"] for key in ("limited_by", "next_limit")] == ["Pop", "Substation"]
    assert other_limits(project).most_pairs(6.4) == pytest.approx(13.9)
    blocks = capacity_blocks(project)
    assert "limited by Pop (station)" in as_text(blocks)
    assert_workings_hold(walk(figures_in(blocks)))


def test_the_actual_capacity_governs():
    actual = facility("Park", "park", 144, wagons=40, basis="actual")
    result = line_capacity(limited(STATION, facilities=(PARK, actual)))
    assert result.figures.freight_pairs.value == 5


def test_a_limit_that_does_not_bind_changes_no_figure():
    keys = ("capacity_pairs", "freight_pairs", "carrying_mt", "limited_by", "reserve_pairs")
    loose = limited({**POWER, "pairs": 30}, {**STATION, "share_percent": 100}, demand_mt=8)
    with_them, without = capacity_json(loose), capacity_json(limited(demand_mt=8))
    assert [with_them[key] for key in keys] == [without[key] for key in keys]


def test_in_an_unpaired_graph_a_cap_holds_the_main_direction():
    figures = line_capacity(limited(POWER, unpaired_ratio=0.8)).figures
    assert (figures.freight_pairs.value, figures.light_freight_trains.value) == (8, 5)


TWINS = (PARK.replace(study="Angren"), PARK.replace(study="Pop", tracks=1))


@pytest.mark.parametrize(
    ("row", "facilities", "field", "cause"),
    [
        ({"name": "Pop", "kind": "station"}, (PARK,), "facility", "names no facility"),
        ({**STATION, "facility": "Hump"}, (PARK,), "facility", "has a facility “Hump”"),
        (STATION, (), "facility", "has a facility “park”"),
        (STATION, TWINS, "facility", "Angren, Pop"),
        ({**STATION, "study": "Kul"}, TWINS, "study", "Angren, Pop"),
        (STATION, (PARK.replace(tracks=None),), "facility", "not known yet"),
    ],
)
def test_a_limit_that_cannot_be_read_withholds_the_line(row, facilities, field, cause):
    result = line_capacity(limited({}, row, facilities=facilities))
    [problem] = errors_among(result.problems)
    assert (problem.place, cause in str(problem)) == (Place("other_limits", 1, field), True)
    assert (result.figures.freight_pairs, result.limited_by) == (None, None)
    assert result.sections[1].figures.freight_pairs.value == 11


def test_the_study_tells_two_facilities_of_one_name_apart():
    result = line_capacity(limited({**STATION, "study": "pop"}, facilities=TWINS))
    assert result.figures.freight_pairs.value == 3


def test_other_displacement_leaves_a_facilitys_freight_pairs():
    result = line_capacity(limited(STATION))
    lost = line_capacity(with_rows(limited(), "flows", [])).displacement.paths_lost
    assert result.available_with(lost).value == pytest.approx(7.5)


@pytest.mark.parametrize(
    "text",
    [
        "Limit,Kind,Pairs\nPop,station,14\n",
        'Limit,Kind,Facility,"Share for this line, %"\nPop,station,Park,50\n',
        "Ограничение;Вид;Пар\nPop;станция;14\n",
    ],
)
def test_a_plain_table_is_recognised(tmp_path, text):
    path = tmp_path / "table.csv"
    path.write_text(text, encoding="utf-8")
    [row] = read_inputs([path]).project.limits.other_limits
    assert (row.name, row.kind) == ("Pop", "station")
    assert (row.pairs, row.facility, row.share_percent) in [(14, "", 100), (None, "Park", 50)]
