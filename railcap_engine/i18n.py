"""Text that is translated when it is shown, so that no calculation knows a language."""

import gettext
import json
import re
import string
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from types import MappingProxyType
from typing import Any, TypeAlias

from railcap_engine.resources import resource_path

LANGUAGES = {"en": "English", "ru": "Русский", "uz": "O‘zbekcha"}

# A release's wording of the labels is frozen in resources/translations, and serves as one more
# language for reading: the workbooks and templates that it wrote have those headings.
_RELEASED_WORDINGS = ("release-1/ru", "release-1/uz")

_CONTEXT = re.compile(r"\A[a-z ]+\|")
_NO_BREAK_SPACE = "\u00a0"
_GROUPED_FROM = 10_000
_chosen_language = "en"
_override: ContextVar[str | None] = ContextVar("language", default=None)


def current_language() -> str:
    return _override.get() or _chosen_language


def set_language(code: str) -> None:
    """Choose the language of the whole process: "en", "ru" or "uz"."""
    global _chosen_language
    if code not in LANGUAGES:
        raise ValueError(f"unknown language {code!r}; use one of {', '.join(LANGUAGES)}")
    _chosen_language = code


@contextmanager
def in_language(code: str) -> Iterator[None]:
    """Show text in another language inside a `with` block, on this thread alone."""
    token = _override.set(code)
    try:
        yield
    finally:
        _override.reset(token)


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    chain = gettext.NullTranslations()
    for path in sorted(resource_path("translations", language).glob("*.mo")):
        with path.open("rb") as file:
            chain.add_fallback(gettext.GNUTranslations(file))
    return chain


@cache
def _released_labels(wording: str) -> Mapping[str, str]:
    path = resource_path("translations", f"{wording}.json")
    return MappingProxyType(json.loads(path.read_bytes()))


@cache
def _translate(template: str, language: str) -> str:
    return _catalogue(language).gettext(template) if template else ""


@cache
def _wording(template: str, language: str) -> str:
    english = _CONTEXT.sub("", template)
    if language in _RELEASED_WORDINGS:
        today = _wording(template, language.partition("/")[2])
        return _released_labels(language).get(english, today)
    translated = _translate(template, language)
    return english if translated == template else translated


def translate(english: str) -> str:
    """Look up stored English text, such as an example's note. Braces in it stay as they are."""
    return _translate(english, current_language())


def decimal_mark() -> str:
    return "." if current_language() == "en" else ","


def format_number(value: float, decimals: int | None = None) -> str:
    """A number as the language writes it. With no `decimals`, up to four, less trailing zeros."""
    grouping = "," if abs(value) >= _GROUPED_FROM else ""
    digits = f"{value:z{grouping}.{4 if decimals is None else decimals}f}"
    if decimals is None:
        digits = digits.rstrip("0").rstrip(".")
    return digits.replace(",", _NO_BREAK_SPACE).replace(".", decimal_mark()).replace("-", "−")


def plain_digits(number: float) -> str:
    """Every digit that was typed, with a point and no exponent."""
    return f"{Decimal(repr(number + 0)).normalize():zf}"


def format_clock(minutes: float) -> str:
    """Minutes from midnight as HH:MM. Past midnight the hours run on: 25:10."""
    hours, rest = divmod(round(minutes), 60)
    return f"{hours:02d}:{rest:02d}"


class _Formatter(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec == "clock":
            return format_clock(value)
        if format_spec == "exact":
            return plain_digits(value).replace(".", decimal_mark())
        if format_spec:
            return format_number(float(value), int(format_spec[1:-1]))
        if isinstance(value, float):
            return format_number(value)
        if hasattr(value, "digits"):  # a Figure, which knows its own decimals
            return str(value.digits())
        return str(value)


_FORMATTER = _Formatter()


@dataclass(frozen=True, slots=True)
class Text:
    """An English template with its values. `str()` gives it in the current language."""

    template: str
    values: tuple[tuple[str, object], ...] = ()

    def __str__(self) -> str:
        translated = _wording(self.template, current_language())
        return _FORMATTER.format(translated, **dict(self.values)) if self.values else translated


Label: TypeAlias = Text | str
"""Our words (`Text`), or the user's own (`str`), which are never translated."""


def tr(template: str, /, **values: object) -> Text:
    """Mark a literal for translation. Placeholders: `{name}`, `{name:.2f}`, `{name:clock}`.

    Pass a number or a Figure as it is: it is written in the language of the moment when shown.
    A word that needs a second translation takes a context, which is not shown: "running time|Even".
    """
    return Text(template, tuple(values.items()))


def joined(parts: Iterable[object], separator: str = ", ") -> Text:
    """Labels and numbers in a row, each still translated when shown."""
    values = tuple((f"part{index}", part) for index, part in enumerate(parts))
    return Text(separator.join(f"{{{name}}}" for name, _ in values), values)


def number_text(value: float, decimals: int | None = None) -> Text:
    """A number that takes the language's decimal mark when it is shown."""
    return Text("{n}" if decimals is None else f"{{n:.{decimals}f}}", (("n", float(value)),))


def in_english(label: Label) -> str:
    """For JSON, whose names do not follow the language."""
    with in_language("en"):
        return str(label)


def translations_of(label: Label) -> list[str]:
    """The label in every language, then as earlier releases worded it. The order is fixed."""
    spellings = []
    for code in (*LANGUAGES, *_RELEASED_WORDINGS):
        with in_language(code):
            spellings.append(str(label))
    return spellings
