"""Page 2: what the conclusion assumes, and what is doubtful in its data."""

from collections.abc import Hashable, Iterator, Sequence

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.problems import Problem, Severity
from railcap_engine.planning.summary import study_summary
from railcap_engine.progress import checkpoint
from railcap_engine.reports.catalogue import sheet_problems, sheets_of
from railcap_engine.reports.document import Heading
from railcap_engine.reports.note.appendices import input_keys
from railcap_engine.reports.note.chapters.graph import graph_reservations
from railcap_engine.reports.note.chapters.planning import plan_reservations
from railcap_engine.reports.note.draft import Draft, Shown, sentences
from railcap_engine.reports.note.statements import grouped, kind_of, stated, with_like_ones
from railcap_engine.reports.note.structure import Prose, Voice, WritingRoom
from railcap_engine.reports.notes import caveat_notes
from railcap_engine.reports.report import Report, same_data
from railcap_engine.reports.summary.tables import assumptions_table

_LINES_TO_WRITE_ON = 3
_OF_SHEET = {"graph": graph_reservations, "scenarios": plan_reservations}


def report_problems(report: Report) -> list[Problem]:
    """Those of the report's sheets, errors first. It runs the trains."""
    project, keys = same_data(report.project), input_keys(report)
    # A sheet that is left out may still cast doubt on one that is in.
    slow = {}
    for sheet in dict.fromkeys((*report.sheets, *sheets_of(project))):
        checkpoint()
        slow[sheet] = list(sheet.slow_problems(project))
    every = [problem for own in slow.values() for problem in own]
    found = (p for s in report.sheets for p in sheet_problems(project, s, keys, slow[s], every))
    ordered = sorted(found, key=lambda problem: problem.severity)
    return [
        alike[0] for alike in grouped(ordered, lambda problem: (problem.place, problem.message))
    ]


def reservations(report: Report) -> list[Draft]:
    project = report.project
    doubts = [*_problem_sentences(report_problems(report))]
    for sheet in report.sheets:
        doubts += _OF_SHEET[sheet.key](project) if sheet.key in _OF_SHEET else ()
    if caveats := [note.text for note in caveat_notes(project, input_keys(report))]:
        doubts.append(joined(caveats, " "))
    doubts.append(
        tr(
            "The calculation follows published methods. Its conformity to the official "
            "instructions has not been confirmed."
        )
    )
    own_words = report.form.own_words
    return [
        Heading(tr("Assumptions and reservations")),
        Shown(
            tr(
                "Where the input data give no value, a usual one is assumed; its effect is given "
                "before rounding to whole trains"
            ),
            [assumptions_table(study_summary(project).assumptions)],
        ),
        Prose(tr("The results are subject to the following reservations:")),
        *(Prose(doubt, Voice.REMARK, f"{n}.") for n, doubt in enumerate(doubts, 1)),
        Heading(tr("Engineer's comment")),
        Prose(own_words) if own_words else WritingRoom(_LINES_TO_WRITE_ON),
    ]


def _kind_of_problem(problem: Problem) -> Hashable:
    """An error is told for each column that has it, since a result is missing for it."""
    is_error = problem.severity is Severity.ERROR
    return is_error, kind_of(problem.label if is_error else problem.message)


def _problem_sentences(problems: Sequence[Problem]) -> Iterator[Label]:
    for alike in grouped(problems, _kind_of_problem):
        first = alike[0]
        message = stated(first.message) or tr("no data")
        text: Label = joined((first.place.label, message), ": ") if first.place else message
        lead = tr("Error in the data") if first.severity is Severity.ERROR else None
        yield with_like_ones(sentences(lead, text), len(alike))
