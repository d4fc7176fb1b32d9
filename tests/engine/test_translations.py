import gettext
import importlib.util
import string

import pytest

from railcap_engine.i18n import format_number, in_language, joined, tr
from tests.support.paths import ROOT

_TOOL = ROOT / "packaging" / "translations.py"
_spec = importlib.util.spec_from_file_location("translations", _TOOL)
translations = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(translations)


@pytest.fixture(scope="module")
def messages():
    return translations.source_messages()


def placeholders(text):
    return {(name, spec) for _, name, spec, _ in string.Formatter().parse(text) if name}


@pytest.mark.parametrize("language", translations.LANGUAGES)
def test_every_message_is_translated_with_its_placeholders(language, messages):
    catalogues = translations.read_catalogues(language).values()
    known = {english: text for catalogue in catalogues for english, text in catalogue.items()}
    assert [message for message in messages if not known.get(message)] == []
    assert [m for m in messages if placeholders(m) != placeholders(known[m])] == []


@pytest.mark.parametrize("language", translations.LANGUAGES)
def test_compiled_catalogues_match_their_sources(language):
    for subject, catalogue in translations.read_catalogues(language).items():
        with (translations.TRANSLATIONS / language / f"{subject}.mo").open("rb") as file:
            compiled = gettext.GNUTranslations(file)
        assert {english: compiled.gettext(english) for english in catalogue} == catalogue


def test_numbers_follow_the_language():
    assert format_number(17.825, 1) == "17.8"
    assert format_number(-0.001, 1) == "0.0"
    with in_language("ru"):
        assert format_number(11341.5) == "11\u00a0341,5"
        assert str(tr("{scheme}: {period} min", scheme="II", period=71.5)) == "II: 71,5 мин"


def test_a_users_text_is_neither_translated_nor_formatted():
    with in_language("ru"):
        assert str(joined(("Station", "{x}", tr("Station")))) == "Station, {x}, Станция"
