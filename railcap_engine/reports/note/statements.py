"""Paper holds statements only.

A message marks a prompt or a cure by its form: it is a sentence of its own, which in English
opens with one of `_IMPERATIVES` or with "To …", or names a page of the window. Its translations
keep that sentence in the same place. The user's own words are never touched.
"""

import re
from collections.abc import Callable, Hashable, Iterable
from functools import cache
from typing import TypeVar

from railcap_engine.i18n import Label, Text, joined, tr
from railcap_engine.model.line import Direction

T = TypeVar("T")

_IMPERATIVES = (
    "Add|Begin|Build|Change|Check|Choose|Clear|Complete|Correct|Delete|Enter|Fill|Give|Hold|Keep|"
    "Leave|Let|Lighten|Limit|List|Lower|Make|Mend|Move|Name|Press|Put|Raise|Remove|Restore|Say|See|"
    "Send|Set|Share|Shorten|Switch|Take|Tick|Try|Type|Unpin|Use"
)
_PROMPT = re.compile(
    rf"^({_IMPERATIVES})[ :].*[.:]$|^To [a-z]"
    r"|[,:] (so )?(add|build|check|choose|correct|enter|give|see|type) "
    r"| [A-Z][\w -]+ page\b"
)
# Not after the abbreviations that stand before a name or a number.
_SENTENCE_END = re.compile(r"(?<=[.?])(?<!\bст\.)(?<!\bсм\.) (?=[A-ZА-ЯЁ“«{\d]|kN)")
_DIRECTIONS = [direction.label for direction in Direction]
_JOINED = re.compile(r"\{part0\}(?:(.*?)\{part1\}.*)?", re.DOTALL)


class _Stated(Text):
    """A message less its prompts, in whichever language it is shown."""

    __slots__ = ()

    def __str__(self) -> str:
        sentences, prompts = _SENTENCE_END.split(str(Text(self.template))), _prompts(self.template)
        if len(sentences) == len(prompts):
            kept = [s for s, is_prompt in zip(sentences, prompts, strict=True) if not is_prompt]
        else:  # the translation joins or parts the statements; the cures still come last
            kept = sentences[: max(len(sentences) - sum(prompts), 1)]
        return str(Text(" ".join(kept), self.values))


@cache
def _prompts(template: str) -> tuple[bool, ...]:
    return tuple(bool(_PROMPT.search(sentence)) for sentence in _SENTENCE_END.split(template))


def stated(label: Label) -> Label:
    """The label without its prompts and cures. Empty if it has nothing else."""
    if not isinstance(label, Text):
        return label
    values = tuple((k, stated(v) if isinstance(v, Text) else v) for k, v in label.values)
    if parts := _JOINED.fullmatch(label.template):
        pairs = zip(values, label.values, strict=True)
        kept = [new for (_, new), (_, old) in pairs if new != "" or old == ""]
        return joined(kept, parts[1] or "") if kept else ""
    prompts = _prompts(label.template)
    if all(prompts):
        return ""
    return (_Stated if any(prompts) else type(label))(label.template, values)


def kind_of(label: object) -> Hashable:
    """The same for messages that differ only in their names, numbers and direction."""
    if not isinstance(label, Text) or label in _DIRECTIONS:
        return None
    return label.template, tuple(kind_of(value) for _, value in label.values)


def grouped(items: Iterable[T], kind: Callable[[T], Hashable]) -> list[list[T]]:
    groups: dict[Hashable, list[T]] = {}
    for item in items:
        groups.setdefault(kind(item), []).append(item)
    return list(groups.values())


def with_like_ones(first: Label, count: int) -> Label:
    """One finding that stands for `count` of its kind."""
    more = tr("Similar findings: {count} more.", count=count - 1)
    return joined((first, more), " ") if count > 1 else first
