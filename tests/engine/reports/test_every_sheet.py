"""What must hold for every report sheet of every example."""

from collections import Counter

import pytest

from railcap_engine.files.examples import list_examples, load_example
from railcap_engine.i18n import LANGUAGES, in_language
from railcap_engine.model.fields.declaration import Record, fields_of
from railcap_engine.model.problems import errors_among
from railcap_engine.model.project import Project
from railcap_engine.model.schema import group_types, settings, tables
from railcap_engine.reports.catalogue import all_sheets, project_problems, sheets_of
from railcap_engine.reports.document import figures_in
from railcap_engine.reports.report import build_report
from railcap_engine.reports.terminal import as_text
from tests.support.figures import assert_workings_hold

EXAMPLES = [example.name for example in list_examples()]


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_has_no_errors_and_its_workings_give_its_numbers(name):
    project = load_example(name)
    assert [str(problem) for problem in errors_among(project_problems(project))] == []
    blocks = [block for part in build_report(project).parts for block in part.blocks]
    assert assert_workings_hold(figures_in(blocks)) > 0
    for code in LANGUAGES:
        with in_language(code):
            assert "{" not in as_text(blocks, workings=True)


def test_an_empty_project_has_no_sheets_and_no_problems_yet_every_sheet_answers():
    assert sheets_of(Project()) == []
    assert project_problems(Project()) == []
    for sheet in all_sheets():
        assert sheet.results(Project())


def test_keys_are_unique_across_the_project():
    keys = Counter(key for _, group in group_types() for key in group.model_fields)
    assert [key for key, count in keys.items() if count > 1 and key != "rejected"] == []
    assert set(keys) - {"rejected"} == {*settings(), *tables()}


def test_every_column_is_declared_and_an_optional_one_starts_empty():
    row_types = [table.row_type for table in tables().values()]
    for row_type in row_types:
        assert set(row_type.model_fields) - set(Record.model_fields) == set(fields_of(row_type))
    for record_type in [*row_types, *(group for _, group in group_types())]:
        for name, field in fields_of(record_type).items():
            # The project file leaves None out, so None must be what absence means.
            if "None" in str(record_type.model_fields[name].annotation):
                assert field.default is None, name
