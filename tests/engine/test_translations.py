import gettext
import importlib.util
import re
import string

import pytest

from railcap_engine.i18n import format_number, in_language, joined, tr, translations_of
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


def test_a_context_chooses_the_translation_and_is_not_shown():
    english, russian, _, released, _ = translations_of(tr("running time|Even"))
    assert (english, russian, released) == ("Even", "Ход, чёт.", "Чётное")


@pytest.mark.parametrize("language", translations.LANGUAGES)
def test_no_message_has_two_translations(language):
    assert translations.disagreements(translations.read_catalogues(language)) == {}


BANNED_TERMS = {
    "ru": (
        r"дол[яюи] пакетов|узк\w+ мест|худш\w+ (перегон|направлени)|записанн\w+ просто|техпроцесс"
        r"|перебор масс|по проходу профиля|слишком тяжел|больше всего —|базов\w+ вариант"
        r"|мощность (станции|устройств)|результирующ|правки идут"
    ),
    "uz": r"paketlar ulushi|zaif joy|dopusk|standart qiymat|qo‘shaloq|poyezd og‘irligi",
}


@pytest.mark.parametrize("language", translations.LANGUAGES)
def test_one_thing_has_one_term(language, messages):
    used, banned = set(messages), re.compile(BANNED_TERMS[language], re.IGNORECASE)
    catalogues = translations.read_catalogues(language).values()
    texts = [text for one in catalogues for english, text in one.items() if english in used]
    assert [text for text in texts if banned.search(text)] == []


@pytest.fixture
def two_catalogues(tmp_path, monkeypatch):
    monkeypatch.setattr(translations, "TRANSLATIONS", tmp_path)

    def write(second):
        for language in translations.LANGUAGES:
            translations.write_catalogue(language, "first", {"Line": "Участок", "Old": "Старое"})
            translations.write_catalogue(language, "second", second)

    return write


def test_merging_leaves_one_catalogue_of_the_used_messages(two_catalogues, tmp_path, capsys):
    two_catalogues({"Line": "Участок", "Hump": "Горка"})
    assert translations.merge(["Line", "Hump", "New"])
    merged = {"Line": "Участок", "Hump": "Горка", "New": ""}
    assert translations.read_catalogues("ru") == {"railcap": merged}
    assert {path.name for path in (tmp_path / "uz").iterdir()} == {"railcap.po", "railcap.mo"}
    assert "'Line' stands in several catalogues" in capsys.readouterr().out


def test_catalogues_that_disagree_are_not_merged(two_catalogues):
    two_catalogues({"Line": "Линия"})
    assert not translations.merge(["Line"])
    assert set(translations.read_catalogues("ru")) == {"first", "second"}
