"""Keeps the gettext catalogues in step with the source.

    python packaging/translations.py

gathers each language's messages in `resources/translations/*/railcap.po`, adds the new ones, drops
the unused and compiles it. Fill in the empty translations and run it again.

    python packaging/translations.py SUBJECT

does the same for a side catalogue, SUBJECT.po, which takes the messages that no other has. It
spares a branch conflicts; the first form merges it in.
"""

import io
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parent.parent
TRANSLATIONS = ROOT / "resources" / "translations"
LANGUAGES = ("ru", "uz")
MAIN = "railcap"
_HEADER = "# RailCap. Model-made translations, not yet checked by a native speaker."


def source_messages() -> list[str]:
    """Every `tr` literal, and the examples' names and notes."""
    messages: list[str] = []
    for path in sorted(ROOT.glob("railcap_*/**/*.py")):
        found = extract_from_file("python", path, keywords={"tr": None})
        messages += [message for _, message, _, _ in found if isinstance(message, str)]
    for path in sorted((ROOT / "resources").glob("**/*.json")):
        if not path.is_relative_to(TRANSLATIONS):
            messages += _marked_strings(json.loads(path.read_bytes()))
    return list(dict.fromkeys(messages))


def _marked_strings(value: Any) -> Iterator[str]:
    if isinstance(value, dict):
        yield from (caveat["text"] for caveat in value.get("caveats", ()))
        yield from _marked_strings(list(value.values()))
    elif isinstance(value, list):
        for item in value:
            yield from _marked_strings(item)
    elif isinstance(value, str) and value.startswith("_:"):
        yield value.removeprefix("_:")


def read_catalogues(language: str) -> dict[str, dict[str, str]]:
    """The translations of each subject."""
    catalogues = {}
    for path in sorted((TRANSLATIONS / language).glob("*.po")):
        with path.open("rb") as file:
            catalogues[path.stem] = {str(m.id): str(m.string) for m in read_po(file) if m.id}
    return catalogues


def write_catalogue(language: str, subject: str, translations: dict[str, str]) -> None:
    catalogue = Catalog(language, project="RailCap", header_comment=_HEADER, fuzzy=False)
    for english, translated in translations.items():
        catalogue.add(english, translated).flags.clear()
    path = TRANSLATIONS / language / f"{subject}.po"
    path.parent.mkdir(exist_ok=True)
    body = io.BytesIO()
    write_po(body, catalogue, width=100, sort_output=True, omit_header=True)
    # Babel's own header has dates and placeholder names, which would change on every run.
    header = (
        f'{_HEADER}\nmsgid ""\nmsgstr ""\n"Language: {language}\\n"\n'
        '"POT-Creation-Date: 2026-01-01 00:00+0000\\n"\n'
        '"Content-Type: text/plain; charset=utf-8\\n"\n\n'
    )
    path.write_bytes(header.encode() + body.getvalue())
    with path.open("rb") as source, path.with_suffix(".mo").open("wb") as compiled:
        write_mo(compiled, read_po(source))


def update(subject: str) -> None:
    messages = source_messages()
    for language in LANGUAGES:
        catalogues = read_catalogues(language)
        own = catalogues.pop(subject, {})
        elsewhere = {english for catalogue in catalogues.values() for english in catalogue}
        kept = {m: own.get(m, "") for m in messages if m in own or m not in elsewhere}
        write_catalogue(language, subject, kept)
        print(f"{language}/{subject}.po: {list(kept.values()).count('')} to translate")


def disagreements(catalogues: dict[str, dict[str, str]]) -> dict[str, dict[str, str]]:
    """The messages that two catalogues translate differently, with each one's translation."""
    return {m: found for m, found in _repeated(catalogues).items() if len({*found.values()}) > 1}


def _repeated(catalogues: dict[str, dict[str, str]]) -> dict[str, dict[str, str]]:
    found: dict[str, dict[str, str]] = {}
    for subject, catalogue in catalogues.items():
        for english, translated in catalogue.items():
            if translated:
                found.setdefault(english, {})[subject] = translated
    return {english: subjects for english, subjects in found.items() if len(subjects) > 1}


def merge(messages: list[str]) -> bool:
    """Leave one catalogue a language. Nothing is written while any two disagree."""
    used, languages = set(messages), {}
    for language in LANGUAGES:
        languages[language] = {
            subject: {m: translated for m, translated in catalogue.items() if m in used}
            for subject, catalogue in read_catalogues(language).items()
        }
        for english, subjects in _repeated(languages[language]).items():
            print(f"{language}: {english!r} stands in several catalogues: {subjects}")
    if any(map(disagreements, languages.values())):
        print("Nothing was merged. Make the translations that differ the same, or delete one.")
        return False
    for language, catalogues in languages.items():
        known = {m: text for one in catalogues.values() for m, text in one.items() if text}
        write_catalogue(language, MAIN, {m: known.get(m, "") for m in messages})
        for subject in catalogues.keys() - {MAIN}:
            for suffix in (".po", ".mo"):
                (TRANSLATIONS / language / f"{subject}{suffix}").unlink(missing_ok=True)
        print(f"{language}/{MAIN}.po: {len(used - known.keys())} to translate")
    return True


if __name__ == "__main__":
    if len(sys.argv) > 2 or any(word.startswith("-") for word in sys.argv[1:]):
        sys.exit(__doc__)
    elif len(sys.argv) == 2:
        update(sys.argv[1])
    elif not merge(source_messages()):
        sys.exit(1)
