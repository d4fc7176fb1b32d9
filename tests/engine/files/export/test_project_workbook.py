from itertools import zip_longest

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railcap_engine.files.examples import list_examples, load_example
from railcap_engine.files.export import write_project_workbook, write_template
from railcap_engine.files.inputs import read_inputs
from railcap_engine.i18n import LANGUAGES, in_language
from railcap_engine.model import schema
from railcap_engine.model.edits import enter_cells, with_listed_stations, with_settings
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project
from tests.support.any_project import AWKWARD, projects, values
from tests.support.lines import line_of
from tests.support.office import data_cell


def differences(sent, back):
    """What differs, in terms short enough to read in a failure."""
    found = [
        (key, setting.value(sent), setting.value(back))
        for key, setting in schema.settings().items()
        if setting.value(sent) != setting.value(back)
    ]
    for key, table in schema.tables().items():
        for old, new in zip_longest(table.rows(sent), table.rows(back), fillvalue={}):
            if old != new:
                found.append(
                    (
                        key,
                        dict(old).items() - dict(new).items(),
                        dict(new).items() - dict(old).items(),
                    )
                )
    return found or ([] if sent == back else [(sent, back)])


def there_and_back(project, language, folder):
    with in_language(language):
        write_project_workbook(project, folder / "project.xlsx")
    return read_inputs([folder / "project.xlsx"])


@settings(max_examples=18, phases=["generate"])  # shrinking a workbook takes minutes
@given(language=st.sampled_from(list(LANGUAGES)), project=projects())
def test_any_project_comes_back_the_same(language, project, tmp_path_factory):
    loaded = there_and_back(project, language, tmp_path_factory.mktemp("trip"))
    assert differences(project, loaded.project) == []


def test_every_awkward_name_comes_back(tmp_path):
    table = schema.tables()["stations"]
    project = table.with_rows(Project(), [table.row_type(name=name) for name in AWKWARD])
    assert differences(project, there_and_back(project, "en", tmp_path).project) == []


@pytest.mark.parametrize("language", LANGUAGES)
@settings(max_examples=3, phases=["generate"])
@given(data=st.data())
def test_every_table_and_setting_at_once_comes_back(language, data, tmp_path_factory):
    project = Project()
    for table in schema.tables().values():
        row = {name: data.draw(values(field)) for name, field in table.fields.items()}
        record = table.row_type(**row)
        project = table.with_rows(project, [] if record.is_blank else [record])
    chosen = {key: data.draw(values(s.field)) for key, s in schema.settings().items()}
    project = with_listed_stations(with_settings(project, **chosen))
    loaded = there_and_back(project, language, tmp_path_factory.mktemp("trip"))
    assert differences(project, loaded.project) == []


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", [example.name for example in list_examples()])
def test_an_example_comes_back_with_no_warning(name, language, tmp_path):
    with in_language(language):
        project = load_example(name, translated=True)
    loaded = there_and_back(project, language, tmp_path)
    assert differences(project, loaded.project) == []
    assert [str(warning) for warning in loaded.warnings] == []


def test_a_rejected_entry_is_written_as_it_was_typed(tmp_path):
    project = enter_cells(line_of([(None, 20)]), "sections", {(0, "even_min"): "about 20"})
    assert there_and_back(project, "en", tmp_path).project == project


@pytest.mark.parametrize("name", ["=SUM(A1)", "+7", "-1", "@x", "http://example.invalid"])
def test_a_name_stays_text(name, tmp_path):
    project = enter_cells(line_of([(20, 21)]), "sections", {(0, "from_station"): name})
    write_project_workbook(project, tmp_path / "p.xlsx")
    cell = data_cell(openpyxl.load_workbook(tmp_path / "p.xlsx"), "sections", 0, "from_station")
    assert (cell.value, cell.data_type, cell.number_format) == (name, "s", "@")
    assert cell.hyperlink is None


def test_text_that_no_cell_can_hold_is_refused_not_cut(tmp_path):
    with pytest.raises(InputError, match="too long for a cell"):
        write_project_workbook(with_settings(Project(), organisation="x" * 40_000), tmp_path / "p")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_filled_in_template_imports(language, tmp_path):
    path = tmp_path / "template.xlsx"
    with in_language(language):
        write_template(path)
        book = openpyxl.load_workbook(path)
        assert len(book.sheetnames) == len(schema.tables()) + 1
        typed = {"from_station": "A", "to_station": "B", "even_min": 20, "odd_min": 21.5}
        for field, value in typed.items():
            data_cell(book, "sections", 0, field).value = value
    book.save(path)
    loaded = read_inputs([path])
    entries = {(0, field): value for field, value in typed.items()}
    assert loaded.project == enter_cells(Project(), "sections", entries)
    assert [str(warning) for warning in loaded.warnings] == []
