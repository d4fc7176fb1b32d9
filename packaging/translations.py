"""Keeps the gettext catalogues in step with the source.

    python packaging/translations.py SUBJECT

adds every message that no catalogue has to `resources/translations/*/SUBJECT.po`, drops that
catalogue's unused messages and compiles it. Fill in the empty translations and run it again.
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


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    update(sys.argv[1])
