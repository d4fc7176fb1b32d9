"""In a report one symbol means one thing, in every language."""

from collections import defaultdict
from functools import cache

import pytest

from railcap_engine.files.examples import list_examples, load_example
from railcap_engine.i18n import LANGUAGES, Text, in_language
from railcap_engine.reports.catalogue import sheets_of
from railcap_engine.reports.document import figures_in
from railcap_engine.reports.report import build_report
from railcap_engine.working import walk

ONE_QUANTITY = [
    {"Running time", "Time in this run"},
    {"Pure running time", "Pure time"},
    {"Coupler force at a restart", "Coupler force in motion"},
    {"Traffic to carry", "{what} in {year}"},
    {"Interval before a fast train", "Interval before a fast train, calculated"},
    {"At the weak spot", "Limits next: {name}"},
    {"Freight pairs", "By the formula"},
    {"Even train's braking distance", "Odd train's braking distance", "Braking distance"},
    {"Graph period", "Interval in the worse direction"},
    {"Wait at a crossing on single track", "Wait at an overtaking", "Wait for one fast train"},
    {"Ruling grade, even", "Ruling grade, odd"},
    {"Grade at stops, even", "Grade at stops, odd"},
    {"Wagons", "Wagons per train"},
    {"Speed", "Speed of the run"},
    {"Gain from relieving it", "Short of the norm"},
    {"Gain", "Gain in throughput", "Gain over the base", "Carrying capacity less the traffic"}
    | {"Reserve over {mt:.1f} Mt/year", "{what} (high forecast)"},
    {"Change in freight pairs", "Change in the wait", "Change in ε"},
    {"Running time, both directions", "Time of a pair: {section}"},
    {"Run over block {name}", "The train's own length"},
    {"Planned braking share", "Share of the braking force"},
]
"""Names of one quantity in different cases."""


@cache
def figures_of(example):
    project = load_example(example)
    # Delays take seconds to run, and their symbols are the same on every line.
    sheets = [one for one in sheets_of(project) if one.key != "delays" or example == "angren-pop"]
    parts = build_report(project, sheets).parts
    return list(walk(figure for part in parts for figure in figures_in(part.blocks)))


def quantity(name):
    """The name without its owner or direction. None where the user gave it."""
    while isinstance(name, Text) and name.template.startswith("{part"):
        name = name.values[0][1]
    if not isinstance(name, Text):
        return None
    return next((min(names) for names in ONE_QUANTITY if name.template in names), name.template)


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("example", [example.name for example in list_examples()])
def test_no_symbol_stands_for_two_quantities(example, language):
    quantities, units = defaultdict(set), defaultdict(set)
    with in_language(language):
        for figure in figures_of(example):
            if symbol := str(figure.symbol):
                quantities[symbol] |= {quantity(figure.name)} - {None}
                units[symbol] |= {str(figure.unit)} if figure.unit else set()
    assert {symbol: found for symbol, found in quantities.items() if len(found) > 1} == {}
    assert {symbol: found for symbol, found in units.items() if len(found) > 1} == {}


@pytest.mark.parametrize(
    ("language", "expected"),
    [("ru", {"N_нал", "T_пер", "α_н", "τ_ск"}), ("uz", {"N_mav", "T_davr", "α_mus", "τ_bk"})],
)
def test_each_language_has_its_customary_symbols(language, expected):
    with in_language(language):
        assert expected <= {str(figure.symbol) for figure in figures_of("angren-pop")}
