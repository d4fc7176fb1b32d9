from railcap_engine.model.edits import with_rows
from railcap_engine.model.project import Caveat
from railcap_engine.reports.document import Answer, Paragraph, Tone
from railcap_engine.reports.report import build_report
from railcap_engine.reports.terminal import as_text
from tests.support.lines import line_of
from tests.support.scenario_projects import demanding, small_line


def test_the_report_opens_with_the_conclusion_and_leaves_the_inputs_to_the_other_sheets():
    """18 pairs of 6000 t carry 25.1 Mt."""
    project = with_rows(demanding(small_line(), 20, 24, 26), "caveats", [Caveat(text="Made up")])
    summary, capacity, *_ = build_report(project).parts
    answer, conclusion, *_, last = summary.results
    assert isinstance(answer, Answer)
    assert "By the forecast, the capacity is first short in 2032." in str(conclusion.text)
    assert last.tone is Tone.CAVEAT
    assert not summary.appendix
    assert "As on the sheet" not in as_text(capacity.appendix)


def test_a_forecast_that_is_carried_says_when_the_reserve_runs_out():
    text = " ".join(as_text(build_report(demanding(small_line(), 10, 24)).parts[0].blocks).split())
    assert "carried up to 2031, but the reserve is first too small in 2031" in text


def test_an_error_stands_right_under_the_answer():
    _, note, *_ = build_report(line_of([(20, None)])).parts[0].results
    assert isinstance(note, Paragraph)
    assert note.tone is Tone.ERROR
