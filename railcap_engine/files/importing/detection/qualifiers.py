"""The rule against silence: what qualifies a table is either understood or put to the user.

`Qualifiers.gather` looks through a table's title, headings, notes and unread columns for words that
change what its figures mean. The code that acts on one `take`s it. Whatever is left, and whatever
a reader has come to `doubt`, makes one question, and nothing is imported until it is answered.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from railcap_engine.files.importing.detection.table_search import TableHeader
from railcap_engine.files.importing.headings.qualifying_words import Topic, topics_in
from railcap_engine.files.importing.readers.worksheet import Location
from railcap_engine.files.importing.remarks import SKIP, Option, RemarkLog, once_key
from railcap_engine.i18n import Label, joined, tr

_AS_IT_STANDS = "as it stands"
_MOST_NAMED = 4
_LONGEST_QUOTE = 70


class Source(Enum):
    TITLE = auto()
    """A line over the table, or its sheet's name."""
    HEADING = auto()
    """Of a column of figures that is read."""
    ASIDE = auto()
    """A row in or under the table that is no record, or a cell of a column that is not read."""


class Qualifier(NamedTuple):
    topic: Topic
    text: str
    source: Source
    location: Location


@dataclass
class Qualifiers:
    header: TableHeader
    _found: list[Qualifier] = field(default_factory=list)
    _taken: set[Qualifier] = field(default_factory=set)
    _doubts: dict[Location, Label] = field(default_factory=dict)

    def gather(self, source: Source, texts: Iterable[tuple[str, Location]]) -> None:
        assert self.header.table_kind
        for text, location in texts:
            for topic in topics_in(text, self.header.table_kind.key, source is Source.HEADING):
                self._found.append(Qualifier(topic, text, source, location))

    def take(self, topic: Topic, *sources: Source) -> list[Qualifier]:
        """The qualifiers of a topic, which the caller understands and so need no question."""
        found = [q for q in self._found if q.topic is topic and q.source in (sources or Source)]
        self._taken.update(found)
        return found

    def doubt(self, message: Label, location: Location) -> None:
        """Something that can be read, but may well be wrong."""
        self._doubts.setdefault(location, message)

    def put_to_user(self, log: RemarkLog) -> None:
        left = {q.topic: q for q in reversed(self._found) if q not in self._taken}
        for topic, text, _, location in reversed(left.values()):
            quote = re.sub(rf"(.{{{_LONGEST_QUOTE}}}).+", r"\1…", " ".join(text.split()))
            said = joined((tr("“{heading}”", heading=quote), topic.doubt), ": ")
            other = self._doubts.get(location)
            self._doubts[location] = joined((said, other), " ") if other else said
        if not self._doubts:
            return
        key = once_key(self.header.location, "doubts")
        if log.answers.get(key) == _AS_IT_STANDS:
            for location, message in self._doubts.items():
                log.warn(message, location)
            return
        (location, first), *others = self._doubts.items()
        sentences = [first, *(joined((at.address, m), ": ") for at, m in others[: _MOST_NAMED - 1])]
        if more := len(others[_MOST_NAMED - 1 :]):
            sentences.append(tr("… and {count} more.", count=more))
        sentences.append(tr("Correct the file, or confirm the reading in the import preview."))
        options = (
            Option(tr("Read the table all the same"), {key: _AS_IT_STANDS}),
            Option(tr("Leave this table out"), {self.header.skip_key: SKIP}),
        )
        log.block(joined(sentences, " "), location, options)
