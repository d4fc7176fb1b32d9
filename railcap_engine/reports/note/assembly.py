"""Makes the calculation note from a report."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.problems import InputError
from railcap_engine.progress import stage
from railcap_engine.reports.note.appendices import appendices
from railcap_engine.reports.note.chapters.catalogue import chapters_of
from railcap_engine.reports.note.chapters.planning import COMPARISON
from railcap_engine.reports.note.chapters.scenario import scenario_chapters
from railcap_engine.reports.note.conclusion import (
    chapters_conclusion,
    has_summary,
    summary_conclusion,
)
from railcap_engine.reports.note.draft import Chapter, sentences
from railcap_engine.reports.note.numbering import Numbering
from railcap_engine.reports.note.reservations import reservations
from railcap_engine.reports.note.sources import departures, source_list
from railcap_engine.reports.note.structure import Note, Prose, Section, Voice
from railcap_engine.reports.report import Report, same_data, why_empty

_APPENDICES = (tr("Appendix A"), tr("Appendix B"), tr("Appendix C"), tr("Appendix D"))


def calculation_note(report: Report) -> Note:
    """It may take seconds, and needs no `parts`. Raises InputError if there is no sheet."""
    if not report.sheets:
        raise InputError(why_empty(report))
    report = replace(
        report, project=same_data(report.project), base=report.base and same_data(report.base)
    )
    is_brief, sums_up, numbering = report.form.brief_report, has_summary(report), Numbering()
    keyed = [] if is_brief and sums_up else [*_chapters(report)]
    chapters = [chapter for _, chapter in keyed]
    first = numbering.items(
        summary_conclusion(report) if sums_up else chapters_conclusion(chapters)
    )
    second = numbering.items(reservations(report))
    sections = [] if is_brief else _sections(report, keyed, numbering)
    return Note(_subject(report), report.form, first, second, sections, numbering.sources)


def _subject(report: Report) -> Label:
    sections = report.project.line.filled_sections()
    what = tr("Calculation of a line's throughput and carrying capacity")
    if not sections:
        what = joined(sheet.title for sheet in report.sheets if not sheet.sums_up)
    return joined(filter(str, (what, report.title)), "\n")


def _chapters(report: Report) -> Iterator[tuple[str, Chapter]]:
    yield from (("scenario", chapter) for chapter in scenario_chapters(report))
    for number, sheet in enumerate(report.sheets):
        with stage(number, len(report.sheets)):
            chapters = chapters_of(sheet, report.project)
        # A scenario is compared with its base, and not with the scenarios that build on it.
        own = (c for c in chapters if not (report.scenario and c.title == COMPARISON))
        yield from ((sheet.key, chapter) for chapter in own)


def _sections(
    report: Report, chapters: Sequence[tuple[str, Chapter]], numbering: Numbering
) -> list[Section]:
    sections = []
    for number, (key, chapter) in enumerate(chapters, 1):
        finding = Prose(sentences(chapter.finding), Voice.FINDING)
        items = numbering.items([*chapter.body, finding])
        sections.append(Section(key, str(number), chapter.title, items))
    if chapters and (differences := departures(report.project)):
        title: Label = tr("Differences from the published figures")
        sections.append(Section("published", str(len(sections) + 1), title, differences))
    appended: list[Section] = []
    for key, title, drafts in appendices(report, [chapter for _, chapter in chapters]):
        if items := numbering.items(drafts):
            letter = _APPENDICES[len(appended)]
            appended.append(Section(key, letter, title, items, is_appendix=True))
    if numbering.sources:
        sections.append(
            Section("sources", "", tr("List of sources"), source_list(numbering.sources))
        )
    return [*sections, *appended]
