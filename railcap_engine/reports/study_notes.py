"""Notes that tie a sheet to the rest of the study: the train that it takes, and what limits."""

from collections.abc import Iterable

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.capacity import SECTION, LineCapacity
from railcap_engine.reports.document import Paragraph
from railcap_engine.working import Figure


def other_limit_note(result: LineCapacity) -> Paragraph | None:
    """Why relieving the sections gains less than it might."""
    limit = result.limited_by
    if limit is None or limit.kind == SECTION:
        return None
    text = tr(
        "The pairs here are the line's resulting ones, as on the Capacity page. "
        "They are limited by {name}, not by a section.",
        name=limit.name,
    )
    return Paragraph(text)


def train_note(figures: Iterable[Figure]) -> Paragraph:
    """Each figure with where it came from."""
    return Paragraph(joined(map(_origin, figures), " "))


def _origin(figure: Figure) -> Label:
    sentence = tr(
        "{name}: {value:.0f} {unit} ({source}).",
        name=figure.name,
        value=figure.value,
        unit=figure.unit,
        source=figure.source,
    )
    return joined((sentence, figure.note), " ") if figure.note else sentence
