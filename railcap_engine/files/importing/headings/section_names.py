"""Cuts "Kagan-Bukhara-1" into its two stations, by the sections before and after it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from railcap_engine.files.importing.headings.words import name_key

_DASH = re.compile(r"\s*(?:->|-{1,2}|[–—−‐‑→↔])\s*")
_OTHER_JOINT = re.compile(r"\s*/\s*|\s+to\s+|\s*\n\s*")
_BARE_NUMBER = re.compile(r"(\d+|[IVX]+)\s*($|[-–—−‐‑])")
_ROW_NUMBER = re.compile(r"^\d{1,3}[.)]\s+")
_MOST_CUTS = 8


class Ends(NamedTuple):
    start: str
    end: str


class _Cut(NamedTuple):
    ends: Ends
    keys: tuple[str, str]
    is_strong: bool
    """Spaces, or a long dash, set it apart from a hyphen within a name."""
    leaves_number: bool


def _cuts(text: str) -> list[_Cut]:
    text, cuts = _ROW_NUMBER.sub("", text), []
    for joint in (list(_DASH.finditer(text)) or list(_OTHER_JOINT.finditer(text)))[:_MOST_CUTS]:
        start, end = text[: joint.start()], text[joint.end() :]
        if start and end:
            keys = name_key(start), name_key(end)
            cuts.append(
                _Cut(Ends(start, end), keys, joint[0] != "-", bool(_BARE_NUMBER.match(end)))
            )
    return cuts


def names_two_stations(text: str) -> bool:
    """Unlike "Bukhara-1", which is one."""
    return any(cut.is_strong or not cut.leaves_number for cut in _cuts(text))


def split_sections(names: Sequence[str]) -> list[list[Ends]]:
    """For each name its likeliest readings: none if it has no dash, several if it is in doubt."""
    distinct = list(dict.fromkeys(names))
    cuts = [_cuts(name) for name in distinct]
    readings = {}
    for index, own in enumerate(cuts):
        if len(own) < 2:
            readings[distinct[index]] = [cut.ends for cut in own]
            continue
        before = {key for cut in cuts[index - 1] for key in cut.keys} if index else set()
        after = {key for near in cuts[index + 1 : index + 2] for cut in near for key in cut.keys}
        ranks = [_rank(cut, before, after) for cut in own]
        best = max(ranks)
        readings[distinct[index]] = [
            c.ends for c, rank in zip(own, ranks, strict=True) if rank == best
        ]
    return [readings[name] for name in names]


def _rank(cut: _Cut, before: set[str], after: set[str]) -> tuple[int, bool, bool]:
    start, end = cut.keys
    joins = max((start in before) + (end in after), (end in before) + (start in after))
    # A bare "1" joins any two names that end in -1, and proves nothing.
    return joins - cut.leaves_number + cut.is_strong, not cut.leaves_number, cut.is_strong
