"""What a heading may mean in each kind of table."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import NamedTuple, TypeVar

from railcap_engine.caching import FrozenDict
from railcap_engine.files.importing.headings import lexicon
from railcap_engine.files.importing.headings.table_kinds import (
    SECTIONS,
    SPAN,
    TIMES,
    TableKind,
    setting_names,
    table_kinds,
)
from railcap_engine.files.importing.headings.units import Unit, factor, split_units, unit_of
from railcap_engine.files.importing.headings.words import (
    Word,
    name_key,
    one_script,
    stems,
    words_of,
)
from railcap_engine.i18n import translations_of
from railcap_engine.model.fields.declaration import Choice, Field, Kind
from railcap_engine.model.fields.values import BadValue, fold, parse_value
from railcap_engine.model.traffic import Category

K = TypeVar("K")
V = TypeVar("V")

VERBATIM, EXACT, CLEAR, LOOSE = 1.1, 1.0, 0.9, 0.6
"""Qualities of a match: our own heading; our words; harmless words to spare; unknown ones."""

_LONGEST_HEADING = 200
_PER_WORD = 0.01  # of two matches, the one that explains more words wins
_SHORTEST_ABBREVIATION = {True: 3, False: 5}  # with a full stop, and without
_OPPOSITES = (
    *(("even", "odd"), ("freight", "passenger"), ("start", "stop")),
    ("park", "track"),
    *(("radius", "length"), ("grade", "length"), ("arrival", "departure")),
)
_CONDITIONS = frozenset({"mass", "speed", "length", "grade", "load"})
"""What a running time may be given for, as in "at the present mass"."""
_MEANT_BY_UNIT_ALONE = {
    "km": "post",
    "min": "time",
    "‰": "grade",
    "%": "share",
    "km/h": "speed",
    "kW": "power",
    "Mt": "demand",
    "kt": "demand",
    **dict.fromkeys(("kN", "kgf", "tf"), "effort"),
}
_MAKES_A_UNIT_OF = {
    "ч": {"even", "odd", "dwell", "window", "arrival", "departure"},
    "с": {"even", "odd", "time", "interval", "start", "stop"},
    "н": {"effort"},
}
_WAY_OF_PRIMES = {"prime": "odd", "double prime": "even"}
_WAY_BY_ORDER = {"there": "even", "back": "odd"}
_WAYS = _WAY_OF_PRIMES | _WAY_BY_ORDER
# A Latin or Greek letter and its index, such as lлок, beside words in Cyrillic.
_SYMBOL = re.compile(r"(?<![^\s,(])[A-Za-zα-ωΑ-Ω]_?[^\W_]{1,5}(?![^\s,).])")
_TWO_WITH_UNITS = re.compile(r"([^,/]+, ?[^,/]{1,4})/ ?([^,/]{4,},[^,/]+)")  # grade, ‰ / length, m
_NEGATION = re.compile(r"\b(?:кроме|без|не|except|non|not|tashqari|boshqa)\b")
_CYRILLIC_WORD = re.compile("[а-яё]{3}", re.IGNORECASE)
_ONLY_EXACTLY = frozenset({"from_station", "to_station", "key", "value", "unit"})


@dataclass(frozen=True)
class Heading:
    levels: tuple[str, ...]
    """The texts over a column, from the top row down."""
    without: str = ""
    """Of a heading such as "even/odd", the half that is left out."""

    @property
    def text(self) -> str:
        return " · ".join(" ".join(level.split()) for level in self.levels)

    @cached_property
    def _parts(self) -> tuple[tuple[tuple[Word, ...], tuple[Unit, ...]], ...]:
        """Each level's words and units. A lone "ч" is hours, not even, under "Odd" or "Dwell"."""
        parts = [_parsed(level) for level in self.levels]
        above = {word.concept for words, _ in parts[:-1] for word in words}
        letter = self.levels[-1].lower().rstrip(".") if self.levels else ""
        if above & _MAKES_A_UNIT_OF.get(letter, set()):
            parts[-1] = _parsed(f", {letter}")
        return tuple(parts)

    @cached_property
    def units(self) -> tuple[Unit, ...]:
        """The lowest level's first."""
        return tuple(unit for _, units in reversed(self._parts) for unit in units)

    @cached_property
    def words(self) -> tuple[Word, ...]:
        words = [word for words, _ in self._parts for word in words]
        if self.is_primed or self.is_by_order:
            ways = _WAY_BY_ORDER if self.is_by_order else _WAY_OF_PRIMES
            words = [w._replace(concept=ways.get(w.concept, w.concept)) for w in words]
        words = [word for word in words if word.concept not in _WAYS]
        if not words and self.units:
            words += words_of(_MEANT_BY_UNIT_ALONE.get(self.units[0].name, ""))
        return tuple(word for word in words if not word.concept or word.concept != self.without)

    @cached_property
    def is_primed(self) -> bool:
        """Only t' or t'' tells the direction. By custom the first is odd."""
        said = self.written_concepts
        return bool(said & _WAY_OF_PRIMES.keys()) and not said & {"even", "odd", *_WAY_BY_ORDER}

    @cached_property
    def is_by_order(self) -> bool:
        """Only "there" or "back" tells the direction. "There" is read as even, and turned later."""
        said = self.written_concepts
        return bool(said & _WAY_BY_ORDER.keys()) and not said & {"even", "odd"}

    @cached_property
    def written_concepts(self) -> frozenset[str]:
        return frozenset(word.concept for words, _ in self._parts for word in words)

    @cached_property
    def symbols(self) -> frozenset[Word]:
        """The textbook's symbols that stand beside a name. They only repeat it."""
        text = " ".join(self.levels)[:_LONGEST_HEADING]
        found = _SYMBOL.findall(text) if _CYRILLIC_WORD.search(text) else ()
        is_symbol = (s for s in found if not s.isascii() or len(s) < 4)
        return frozenset(w for symbol in is_symbol for w in words_of(symbol) if not w.concept)

    @cached_property
    def concepts(self) -> frozenset[str]:
        return frozenset(word.concept for word in self.words if word.concept)

    @property
    def is_unit_alone(self) -> bool:
        return bool(self.levels) and all(map(is_unit, self.levels))

    @property
    def says_time(self) -> bool:
        return "time" in self.concepts or any(unit.dimension == "time" for unit in self.units)

    def halves(self) -> tuple["Heading", ...]:
        """For "odd/even", the heading of each half in that order; else this heading alone."""
        for pair in _OPPOSITES:
            for level in reversed(self.levels):
                ways = _WAY_BY_ORDER if self.is_by_order else {}
                said = list(
                    dict.fromkeys(ways.get(w.concept, w.concept) for w in _parsed(level)[0])
                )
                order = [c for c in said if c in pair and (pair[0] != "park" or "/" in level)]
                if len(order) == 1 and level is self.levels[-1] and self.concepts >= set(pair):
                    return (Heading(self.levels, min({*pair} - {*order})),)  # under both, one
                if len(order) == 2:
                    if [c for c in said if c.endswith("ator")][:1] == ["denominator"]:
                        order.reverse()
                    return Heading(self.levels, order[1]), Heading(self.levels, order[0])
        return (self,)

    def unit_for(self, field: Field) -> Unit | None:
        return next((unit for unit in self.units if factor(unit, field) is not None), None)


@lru_cache(maxsize=16_384)
def _parsed(level: str) -> tuple[tuple[Word, ...], tuple[Unit, ...]]:
    if both := _TWO_WITH_UNITS.fullmatch(level[:_LONGEST_HEADING]):
        first, second = _parsed(both[1]), _parsed(both[2])
        return first[0] + second[0], first[1] + second[1]
    text, units = split_units(level[:_LONGEST_HEADING])
    return words_of(text), units


class Match(NamedTuple):
    field: str
    quality: float
    spare: tuple[Word, ...] = ()
    """The words that neither the field nor its table explains."""


class _Phrase(NamedTuple):
    table_kind: TableKind
    field: Field
    words: frozenset[Word]


@dataclass(frozen=True)
class _Vocabulary:
    """Every way to header every column, indexed by word."""

    verbatim: Mapping[str, Mapping[TableKind, frozenset[str]]]
    """The fields that RailCap itself heads with a text."""
    phrases: Mapping[Word, tuple[_Phrase, ...]]
    harmless: Mapping[tuple[TableKind, str], frozenset[Word]]
    """The words that may stand in a field's heading without changing its meaning."""
    by_stem: Mapping[str, frozenset[Word]]
    by_beginning: Mapping[str, frozenset[Word]]

    def senses(self, word: Word) -> set[Word]:
        """The known words that this may be a form or an abbreviation of."""
        found = {known for stem in stems(word) for known in self.by_stem.get(stem, ())}
        if not word.concept and len(word.text) >= _SHORTEST_ABBREVIATION[word.shortened]:
            found.update(self.by_beginning.get(word.text, ()))
        return found

    def matches(self, heading: Heading) -> dict[TableKind, Match]:
        senses = [(word, self.senses(word)) for word in heading.words]
        present = {known for _, found in senses for known in found}
        by_kind: dict[TableKind, dict[str, Match]] = defaultdict(dict)
        for phrase in (p for word in present for p in self.phrases.get(word, ())):
            if phrase.words <= present and (match := self._match(phrase, heading, senses)):
                rivals = by_kind[phrase.table_kind]
                rivals[match.field] = max(match, rivals.get(match.field, match))
        best = {}
        for table_kind, rivals in by_kind.items():
            first, *others = sorted(rivals.values(), key=lambda match: -match.quality)
            if not others or others[0].quality < first.quality:
                best[table_kind] = first
        if len(heading.levels) == 1 and not heading.without:
            own = self.verbatim.get(name_key(heading.levels[0]), {})
            best.update({t: Match(min(n), VERBATIM) for t, n in own.items() if len(n) == 1})
        return best

    def _match(
        self, phrase: _Phrase, heading: Heading, senses: list[tuple[Word, set[Word]]]
    ) -> Match | None:
        table_kind, field, words = phrase
        if heading.units and not heading.unit_for(field):
            return None
        is_bare = not heading.units and "post" not in heading.concepts
        if field.name in SPAN and is_bare and table_kind.key == SECTIONS:
            return None  # a bare "From" is a station
        harmless = self.harmless[table_kind, field.name]
        others = [(word, found) for word, found in senses if not found & words]
        spare = tuple(w for w, found in others if not found & harmless and w not in heading.symbols)
        foreign = {word.concept for word in spare} & lexicon.QUANTITIES
        if table_kind.key == SECTIONS and field.name in TIMES and heading.says_time:
            foreign -= _CONDITIONS
        if field.kind is Kind.CLOCK:
            foreign |= heading.concepts & {"track"} if "time" not in heading.concepts else set()
        if field.name == "direction" and len(ways := heading.concepts & {"even", "odd"}) == 1:
            foreign |= ways  # "Odd direction" heads that direction's figures
        if field.name == "either_min":
            foreign |= heading.concepts & {"even", "odd", "arrival", "departure"}
        if foreign or (spare and field.name in _ONLY_EXACTLY and len(heading.levels) == 1):
            return None
        quality = LOOSE if spare else CLEAR if others else EXACT
        return Match(field.name, quality + _PER_WORD * (len(senses) - len(others)), spare)


class _VocabularyBuilder:
    def __init__(self, kinds: Iterable[TableKind]) -> None:
        self.verbatim: dict[str, dict[TableKind, set[str]]] = defaultdict(dict)
        self.phrases: dict[Word, list[_Phrase]] = defaultdict(list)
        self.harmless: dict[tuple[TableKind, str], set[Word]] = {}
        self._by_stem: dict[str, set[Word]] = defaultdict(set)
        self._by_beginning: dict[str, set[Word]] = defaultdict(set)
        self._known: set[Word] = set()
        for table_kind in kinds:
            context = [*translations_of(table_kind.title), lexicon.CONTEXT.get(table_kind.key, "")]
            shared = self._learn(" ".join([*context, lexicon.HARMLESS]))
            for field in table_kind.fields.values():
                self._add(table_kind, field, shared)

    def _add(self, table_kind: TableKind, field: Field, shared: frozenset[Word]) -> None:
        for heading in (*translations_of(field.heading), field.name):
            self.verbatim[name_key(heading)].setdefault(table_kind, set()).add(field.name)
        more = lexicon.PHRASES.get(f"{table_kind.key}.{field.name}", "").split(";")
        spellings = [*translations_of(field.about.label), *field.about.aliases, *more]
        harmless = set(shared | self._learn(" ".join(translations_of(field.about.unit or ""))))
        for words in dict.fromkeys(map(self._learn, spellings)):
            if words:
                self.phrases[min(words)].append(_Phrase(table_kind, field, words))
                harmless |= words
        own = unit_of(field)
        if field.kind is Kind.CLOCK or (own and own.dimension == "time"):
            harmless |= self._learn("time")
        elif field.kind in (Kind.NUMBER, Kind.WHOLE) and (not own or not own.name):
            harmless |= self._learn("count total")
        self.harmless[table_kind, field.name] = harmless

    def _learn(self, text: str) -> frozenset[Word]:
        words = frozenset(word._replace(shortened=False) for word in words_of(text))
        for word in words - self._known:
            for stem in stems(word):
                self._by_stem[stem].add(word)
            for length in range(_SHORTEST_ABBREVIATION[True], len(word.text)):
                self._by_beginning[word.text[:length]].add(word)
        self._known |= words
        return words

    def built(self) -> _Vocabulary:
        return _Vocabulary(
            FrozenDict({text: _frozen(fields) for text, fields in self.verbatim.items()}),
            FrozenDict({word: tuple(phrases) for word, phrases in self.phrases.items()}),
            _frozen(self.harmless),
            _frozen(self._by_stem),
            _frozen(self._by_beginning),
        )


def _frozen(sets: Mapping[K, set[V]]) -> FrozenDict[K, frozenset[V]]:
    return FrozenDict({key: frozenset(members) for key, members in sets.items()})


@cache
def _columns() -> _Vocabulary:
    return _VocabularyBuilder(table_kinds().values()).built()


@cache
def _settings() -> _Vocabulary:
    return _VocabularyBuilder([setting_names()]).built()


@lru_cache(maxsize=4096)
def column_matches(heading: Heading) -> Mapping[TableKind, Match]:
    """The column that a heading names in each kind of table."""
    return FrozenDict(_columns().matches(heading))


@lru_cache(maxsize=4096)
def setting_match(heading: Heading) -> Match | None:
    return _settings().matches(heading).get(setting_names())


@lru_cache(maxsize=16_384)
def is_familiar(text: str) -> bool:
    """The text could be part of a heading."""
    words, units = _parsed(text)
    senses = _columns().senses
    return bool(units) or any(w.concept or senses(w) for w in words) or is_our_heading(text)


def concepts_of_column(table_kind: TableKind, name: str) -> set[str]:
    """All that a heading of this column may speak of."""
    return {word.concept for word in _columns().harmless[table_kind, name]}


def is_our_heading(text: str) -> bool:
    """The text is a column's heading as RailCap writes it, in any language."""
    return name_key(text) in _columns().verbatim


def is_unit(text: str) -> bool:
    words, units = _parsed(text)
    return bool(units) and not words


def option_named(text: str, field: Field) -> object:
    """A choice may come with a word or two more: "passenger trains". None if it names none."""
    for spelling in (text, one_script(text)):
        try:
            return parse_value(field, spelling)
        except BadValue:
            continue
    named = choice_in_text(text.partition("(")[0], field)
    harmless = ("train", "direction", "run")
    if named and isinstance(named[0], Category) and not _NEGATION.search(fold(text)):
        # "Through freight" and "pick-up freight" are one category each; a list of two is none.
        is_one = all(
            w.concept not in lexicon.NOT_FREIGHT | lexicon.QUANTITIES - {"length"} for w in named[1]
        )
        other = choice_in(named[1], field)
        return named[0] if is_one and (not other or other[0] is Category.FREIGHT) else None
    return named[0] if named and all(word.concept in harmless for word in named[1]) else None


def choice_in_text(text: str, field: Field) -> tuple[Choice, tuple[Word, ...]] | None:
    """As `choice_in`, and by the lexicon's further words for an option."""
    folded = fold(one_script(text))
    named = choice_in(words_of(text), field) if field.choices else None
    for choice in field.choices:
        pattern = lexicon.CHOICE_WORDS.get(choice.value)
        if pattern and (found := re.search(rf"\b(?:{pattern})\b", folded)):
            rest = words_of(folded.replace(found[0], " "))
            other = choice_in(rest, field)
            if other is None or other[0] is choice:
                return other or (choice, rest)
    return named


def choice_in(words: tuple[Word, ...], field: Field) -> tuple[Choice, tuple[Word, ...]] | None:
    """The one option of a field that some words name, with the words that are left."""
    found, present = [], frozenset().union(*map(stems, words))
    for choice, wanted in _spellings(field.choices):
        if not any(map(present.isdisjoint, wanted)):
            left = tuple(w for w in words if not any(stems(w) & forms for forms in wanted))
            found.append((choice, left))
    fewest = min((len(left) for _, left in found), default=0)
    best = {choice: left for choice, left in found if len(left) == fewest}
    return next(iter(best.items())) if len(best) == 1 else None


@cache
def _spellings(
    choices: tuple[Choice, ...],
) -> tuple[tuple[Choice, tuple[frozenset[str], ...]], ...]:
    return tuple(
        (choice, tuple(map(stems, words)))
        for choice in choices
        for spelling in (*translations_of(choice.label), *choice.aliases)
        if not re.fullmatch(r"[\dIV]+", spelling) and (words := words_of(spelling))
    )
