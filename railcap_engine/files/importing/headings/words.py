"""Words of headings and names, reduced so that script, case and endings make no difference."""

import re
from functools import cache, lru_cache
from itertools import chain
from typing import NamedTuple

from railcap_engine.caching import FrozenDict
from railcap_engine.files.importing.headings import lexicon
from railcap_engine.model.fields.values import fold

_CYRILLIC_TWINS, _LATIN_TWINS = "АВЕКМНОРСТХУаекорсху", "ABEKMHOPCTXYaekopcxy"
_TO_LATIN_TWIN = str.maketrans(_CYRILLIC_TWINS, _LATIN_TWINS)
_TO_CYRILLIC_TWIN = str.maketrans(_LATIN_TWINS, _CYRILLIC_TWINS)
_SMALL_TWINS = str.maketrans(_CYRILLIC_TWINS.lower(), _LATIN_TWINS.lower())
_CYRILLIC = re.compile("[\u0400-\u04ff]")
_LATIN = re.compile("[A-Za-z]")
_LETTERS = re.compile(r"[^\W\d_]+")
_WORD = re.compile(r"([^\W\d_]+|\d+|№|#)(\.?)")
_ROMANISED = str.maketrans(
    dict(zip("абвгдежзийклмнопрстуфхцыэўқғҳ", "abvgdejziyklmnoprstufxsieoqgh", strict=True))
    | {"ч": "ch", "ш": "sh", "щ": "sh", "ю": "yu", "я": "ya", "ь": "", "ъ": "", "'": ""}
)
_REWORDINGS = [
    (re.compile(pattern), words)
    for pattern, words in (*lexicon.PRIMES, ("'", ""), *lexicon.REWORDINGS)
]
_SHORTEST_STEM = 3
_SAFE_STEM = 6  # a shorter word of the lexicon with an ending may be another word


class Word(NamedTuple):
    text: str
    """In Latin letters. For a word of the lexicon, as it was written, not as it is filed."""
    concept: str
    """What the lexicon says that it means, or nothing."""
    shortened: bool = False
    """It ends in a full stop."""


def one_script(text: str) -> str:
    """Mends words typed partly in look-alike letters of the other script."""
    if text.isascii() or not _LATIN.search(text):
        return text
    return _LETTERS.sub(lambda word: _in_one_script(word[0]), text)


def _in_one_script(word: str) -> str:
    cyrillic, latin = word.translate(_TO_CYRILLIC_TWIN), word.translate(_TO_LATIN_TWIN)
    options = [(cyrillic, _LATIN), (latin, _CYRILLIC)]
    if len(_LATIN.findall(word)) > len(_CYRILLIC.findall(word)):
        options.reverse()
    return next((mended for mended, foreign in options if not foreign.search(mended)), word)


@lru_cache(maxsize=65_536)
def name_key(name: str) -> str:
    """The same for names that a reader would take for one."""
    if len(letter := name.removeprefix("ст.").strip()) == 1:
        return letter.translate(_TO_LATIN_TWIN)  # coursework has both a station Е and a loop е
    folded = fold(name).removeprefix("ст.").strip().replace(" -", "-").replace("- ", "-")
    return folded.translate(_SMALL_TWINS)


def romanised(folded: str) -> str:
    """One spelling for Uzbek in either script, even when typed on a Russian keyboard."""
    return folded.translate(_ROMANISED).replace("ye", "e").replace("q", "k").replace("h", "x")


@lru_cache(maxsize=16_384)
def words_of(text: str) -> tuple[Word, ...]:
    """The words that carry meaning. Fillers and one-letter symbols are left out."""
    folded = fold(one_script(text))
    for pattern, replacement in _REWORDINGS:
        folded = pattern.sub(replacement, folded)
    words = []
    for written, stop in _WORD.findall(folded):
        latin = romanised(written)
        concept = _concept(latin)
        if concept != lexicon.FILLER and (concept or len(written) > 1 or written.isdigit()):
            words.append(Word(latin, concept, bool(stop)))
    return tuple(words)


def series_in(text: str) -> str:
    """The first word that is the series of a locomotive, such as 2ТЭ10М, or nothing."""
    series = romanised(f"{lexicon.DIESEL_SERIES}|{lexicon.ELECTRIC_SERIES}")
    words = (word.strip('«»"“”().,;:') for word in text.split())
    found = (w for w in words if len(w) > 2 and re.search(series, romanised(fold(w))))
    return next(found, "")


def concepts_of(text: str) -> set[str]:
    return {word.concept for word in words_of(text)}


@cache
def _concepts() -> FrozenDict[str, str]:
    return FrozenDict(
        (romanised(fold(spelling)), concept)
        for concept, spellings in lexicon.CONCEPTS.items()
        for spelling in spellings.split()
    )


def _concept(latin: str) -> str:
    known = _concepts()
    beginnings = (f"{latin[:length]}*" for length in range(min(len(latin), 16), 2, -1))
    cut = (latin.removesuffix(end) for end in _endings() if len(latin) - len(end) >= _SAFE_STEM)
    return next((known[form] for form in chain([latin], beginnings, cut) if form in known), "")


@cache
def _endings() -> tuple[str, ...]:
    return tuple(romanised(ending) for ending in lexicon.ENDINGS.split())


@lru_cache(maxsize=16_384)
def stems(word: Word) -> frozenset[str]:
    """Two words are forms of one if they share any of these."""
    if word.concept:
        return frozenset({f"={word.concept}"})
    cut = (word.text.removesuffix(end) for end in _endings() if word.text.endswith(end))
    return frozenset({word.text, *(stem for stem in cut if len(stem) >= _SHORTEST_STEM)})
