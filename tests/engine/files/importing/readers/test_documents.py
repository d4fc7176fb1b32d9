"""Word documents and web pages."""

import pytest

from railcap_engine.files.importing.readers.opening import open_file
from railcap_engine.files.inputs import read_inputs
from tests.support.file_formats import html_table, word_document, word_paragraph, word_table
from tests.support.import_sheets import times
from tests.support.paths import TEST_DATA

HEADINGS = ["Перегон", "Чётное, мин", "Нечётное, мин"]
TABLE = [HEADINGS, ["А – Б", "17", "19"]]


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "file").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "file"

    return save


def rows_of(path):
    return [[list(cells.values()) for cells in s.rows.values()] for s in open_file(path).sheets]


def merged(text, how):
    return f"<w:tcPr>{how}</w:tcPr>{word_paragraph(text)}"


def test_merged_headings_in_word_and_on_a_page(saved):
    top = [merged("Перегон", '<w:vMerge w:val="restart"/>')]
    top.append(merged("Время хода, мин", '<w:gridSpan w:val="2"/>'))
    word = word_table([top, [merged("", "<w:vMerge/>"), "нечётное", "чётное"], ["А – Б", 19, 17]])
    page = (
        "<table><tr><th rowspan=2>Перегон<th colspan=2>Время хода,<br>мин"
        "<tr><th>нечётное<th>чётное<tr><td>А&nbsp;&ndash; Б<td><font>19<td><b>1</b>7</table>"
    )
    for content in (word_document(word), page):
        assert open_file(saved(content)).sheets[0].merges == ((0, 0, 1, 0), (0, 1, 0, 2))
        assert times(read_inputs([saved(content)])) == [(None, 17, 19)]


def test_borders_dragged_out_of_line_leave_the_columns_in_line(saved):
    wide = [HEADINGS[0], merged(HEADINGS[1], '<w:gridSpan w:val="2"/>'), HEADINGS[2]]
    row = [merged("А – Б", '<w:gridSpan w:val="2"/>'), 17, 19]
    assert times(read_inputs([saved(word_document(word_table([wide, row])))])) == [(None, 17, 19)]


def test_tracked_changes_are_accepted_and_hidden_text_is_left_out(saved):
    changed = (
        "<w:p><w:del><w:r><w:delText>25</w:delText></w:r></w:del>"
        "<w:ins><w:r><w:t>17</w:t></w:r></w:ins>"
        "<w:r><w:rPr><w:vanish/></w:rPr><w:t>0</w:t></w:r></w:p>"
    )
    control = f"<w:sdt><w:sdtContent>{word_paragraph(19)}</w:sdtContent></w:sdt>"
    table = word_table([HEADINGS, ["А – Б", changed, control], ["Б – В", 1, 2]])
    before, _, after = table.rpartition("<w:tr>")
    table = f"{before}<w:tr><w:trPr><w:del/></w:trPr>{after}"
    assert rows_of(saved(word_document(table))) == [TABLE]


def test_a_footnote_reference_is_a_raised_mark(saved):
    noted = '<w:p><w:r><w:t>17</w:t></w:r><w:r><w:footnoteReference w:id="2"/></w:r></w:p>'
    cell = rows_of(saved(word_document(word_table([["А", noted]]))))[0][0][1]
    assert (cell.plain, cell.raised) == ("17", "1)")


def test_a_table_inside_a_frame_or_another_table(saved):
    framed = word_table([["Приложение 3"], [word_table(TABLE)]])
    assert rows_of(saved(word_document(framed))) == [[["Приложение 3"], *TABLE]]
    outer = word_table([["a", "b"], ["c", "d", word_table(TABLE)]])
    assert rows_of(saved(word_document(outer))) == [[["a", "b"], ["c", "d"]], TABLE]
    page = f"<table><tr><td>Меню</td><td>{html_table(TABLE)}</td></tr></table>"
    assert rows_of(saved(page)) == [[["Меню"], *TABLE]]


def test_titles_notes_and_a_table_continued_on_the_next_page(saved):
    document = word_document(
        *("Таблица 1 – Времена хода", word_table(TABLE)),
        *("Продолжение таблицы 1", word_table([["Б – В", "22", "21"]]), "* с толкачом"),
        *("Таблица 2", word_table([["a", "b"]])),
    )
    assert rows_of(saved(document)) == [
        [["Таблица 1 – Времена хода"], *TABLE, ["Б – В", "22", "21"], ["* с толкачом"]],
        [["Таблица 2"], ["a", "b"]],
    ]
    assert times(read_inputs([saved(document)])) == [(None, 17, 19), (None, 22, 21)]


@pytest.mark.parametrize("sign", [": ", " – ", " - ", " = ", "\t", " ........ "])
def test_a_name_and_a_value_in_a_paragraph(saved, sign):
    lines = ("Участок однопутный.", f"1. Технологическое окно{sign}90 мин;", "Начало в 7:40")
    path = saved(word_document(*lines, word_table(TABLE)))
    assert rows_of(path)[1] == [["Технологическое окно", "90 мин"]]
    assert read_inputs([path]).project.line.window_min == 90


def test_a_table_typed_with_tabs(saved):
    assert rows_of(saved(word_document(*map("\t".join, TABLE)))) == [TABLE]


def test_the_styles_of_a_page_mark_and_hide(saved):
    page = (
        "<style><!-- .old {text-decoration: line-through} td.up{vertical-align:super} --></style>"
        "<script>var x = '<td>1'</script><table><tr style='display:none'><td class='a old'>17"
        "<td>19<span style='display: none'>00</span></table>"
    )
    [sheet] = open_file(saved(page)).sheets
    assert (sheet.cell(0, 0).struck, sheet.cell(0, 1), sheet.hidden_rows) == ("17", "19", {0})


def test_pages_joined_into_one_file_and_a_wrong_charset(saved):
    page = f"<html><meta charset='windows-1252'><body>{html_table(TABLE)}</body></html>"
    assert rows_of(saved((page * 2).encode("cp1251"))) == [TABLE, TABLE]


def test_a_document_as_libreoffice_saves_it():
    loaded = read_inputs([TEST_DATA / "importing" / "formats" / "process.docx"])
    assert times(loaded) == [(12.4, 17, 19), (15.1, 22, 21)]
    assert loaded.project.line.window_min == 90


def test_a_title_that_gives_a_figure_stays_with_its_table(saved):
    title = "Профиль в нечётном направлении, длина – 12 км"
    assert rows_of(saved(word_document(title, word_table(TABLE))))[0] == [[title], *TABLE]
