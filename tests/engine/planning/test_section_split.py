"""Each field of a section splits at a new loop as it declares."""

from typing import Annotated

import pytest

from railcap_engine.i18n import Text
from railcap_engine.model.fields.declaration import About, Split, fields_of
from railcap_engine.model.line import Section
from railcap_engine.planning.measures.section_split import split_section

ALONG_THE_SECTION = {
    "scheme": "II",
    "main_tracks": 2,
    "block": "automatic",
    "packet_share": 0.5,
    "headway_min": 8,
    "accel_even_min": 4,
    "accel_odd_min": 3,
    "decel_even_min": 2,
    "decel_odd_min": 1.5,
    "window_start": 600,
}


def section(start, end, km, even, odd, **values):
    times = {"even_min": even, "odd_min": odd}
    return Section(from_station=start, to_station=end, length_km=km, **times, **values)


@pytest.mark.parametrize("name", fields_of(Section))
def test_every_section_field_says_how_it_splits(name):
    assert fields_of(Section)[name].about.at_new_loop is not None


def test_a_section_with_every_cell_filled():
    whole = section(
        "A", "B", 20, 40, 32, block_post=True, post_position=0.4375, **ALONG_THE_SECTION
    )
    assert whole.model_fields_set == set(fields_of(Section))
    # The post is at 8.75 km: 3.75 km into the second half's 15.
    assert split_section(whole, "L", 0.25) == (
        section("A", "L", 5, 10, 8, **ALONG_THE_SECTION),
        section("L", "B", 15, 30, 24, block_post=True, post_position=0.25, **ALONG_THE_SECTION),
    )


def test_a_loop_replaces_a_post_at_the_same_place():
    halves = split_section(section("A", "B", 20, 40, 32, block_post=True), "L", 0.5)
    assert halves == (section("A", "L", 10, 20, 16), section("L", "B", 10, 20, 16))


def test_empty_cells_stay_empty_and_a_share_stays_in_range():
    first, _ = split_section(section("A", "B", None, 1, None), "L", 0.01)
    assert first == section("A", "L", None, 0.1, None)


def with_new_field(rule):
    class Wider(Section):
        extra: Annotated[float | None, About(Text("Extra"), at_new_loop=rule)] = None

    return Wider(from_station="A", to_station="B", extra=8)


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        (Split.BY_SHARE, [2, 6]),
        (Split.BOTH_HALVES, [8, 8]),
        (Split.FIRST_HALF, [8, None]),
        (Split.SECOND_HALF, [None, 8]),
        (Split.CLEARED, [None, None]),
    ],
)
def test_a_new_field_needs_only_its_declaration(rule, expected):
    assert [half.extra for half in split_section(with_new_field(rule), "L", 0.25)] == expected


def test_an_undeclared_field_is_not_copied_silently():
    with pytest.raises(TypeError, match="extra must declare"):
        split_section(with_new_field(None), "L", 0.5)
