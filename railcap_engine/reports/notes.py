"""The caveats and problems that go with a result wherever it shows."""

from collections.abc import Collection, Iterable

from railcap_engine.i18n import Text
from railcap_engine.model.problems import Problem, Severity
from railcap_engine.model.project import Project
from railcap_engine.reports.document import Paragraph, Tone


def caveat_notes(project: Project, keys: Collection[str]) -> list[Paragraph]:
    """What the project says of the data in these tables and settings."""
    caveats = project.description.caveats
    texts = dict.fromkeys(c.text for c in caveats if c.text and c.subject in ("", *keys))
    # An example's notes are stored in English and stand in the catalogues.
    return [Paragraph(Text(text), Tone.CAVEAT) for text in texts]


def problem_notes(problems: Iterable[Problem]) -> list[Paragraph]:
    return [
        Paragraph(p.label, Tone.ERROR if p.severity is Severity.ERROR else Tone.WARNING)
        for p in problems
    ]
