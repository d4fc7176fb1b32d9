"""Whatever qualifies a table is understood, or else is put to the user."""

import pytest

from railcap_engine.files.importing.importer import import_tables
from railcap_engine.files.importing.readers.opening import OpenedFile
from railcap_engine.files.importing.readers.worksheet import (
    MinutesSeconds,
    NumberWithUnit,
    Run,
    Worksheet,
    struck_out,
    text_of_runs,
)
from railcap_engine.model.edits import with_settings
from railcap_engine.model.project import Project
from tests.support.import_sheets import answered, imported, unasked, values

ALL_THE_SAME = "Read the table all the same"


def elements(project):
    return values(project.profile.profile_elements, "length_m", "grade")


def sections(project):
    return values(project.line.sections, "length_km", "even_min", "odd_min")


@pytest.mark.parametrize(
    "text",
    [
        "ПК|Отметка головки рельса\nПК 0|400\nПК 12+50|410\nПК 30|403",
        "Piket|Balandlik, m\n0|400\n12+50|410\n30|403",
        "Км|ПК|+|Отметка, м\n7|0|0|400\n8|2|50|410\n10|0|0|403",
        "Начало||Конец||Уклон, ‰\nкм|пк|км|пк|\n7|0|8|2,5|8\n8|2,5|10|0|-4",
        "Длина, м|Отметка начала, м|Отметка конца, м\n1250|400|410\n1750|410|403",
        "Длина, м|Уклон, ‰\n1250|подъём 8\n1750|4 (спуск)",
        "Uzunligi, m|Nishablik, ‰|Xarakteri\n1250|8|ko'tarilish\n1750|4|tushish",
        "Уклон, ‰ / длина, м|Кривая R/L\n8/1250|\n-4/1750|800/350",
        "Профиль (длины в км)\nДлина|Уклон\n1,25|8\n1,75|-4",
        "Профиль (+ подъём, − спуск)\nS, м|i, ‰\n1250|8\n1750|-4",
        "Bo'ylama profil (toq yo'nalish)\nUzunligi, m|Nishablik, ‰\n1750|4\n1250|-8",
        "Длина, м|Уклон в нечётном направлении, ‰\n1750|4\n1250|-8",
        "Длина, м|Уклон туда, ‰|Уклон обратно, ‰\n1250|8|-8\n1750|-4|4",
    ],
)
def test_one_profile_in_many_forms(text):
    assert elements(unasked(text)) == [(1250, 8), (1750, -4)]


def test_directions_follow_the_projects_forward_one():
    odd_first = with_settings(Project(), forward="odd")
    profile = "Нечётное направление\nДлина, м|Уклон, ‰\n1250|8\n1750|-4"
    assert elements(unasked(profile, project=odd_first)) == [(1250, 8), (1750, -4)]
    times = "Перегон|Туда, мин|Обратно, мин\nА – Б|17|19"
    assert sections(unasked(times, project=odd_first)) == [(None, 19, 17)]


def test_a_heading_may_say_which_direction_is_there():
    project = unasked("Перегон|Туда (нечётное), мин|Обратно (чётное), мин\nА – Б|17|19")
    assert (sections(project), project.line.forward) == ([(None, 19, 17)], "odd")


def test_a_turned_profile_keeps_its_stations_in_place():
    text = "Нечётное\nДлина, м|Уклон, ‰|Station at the end\n100|1|B\n200|2|\n300|3|A"
    assert values(unasked(text).profile.profile_elements, "length_m", "end_station") == [
        (300, ""),
        (200, "B"),
        (100, ""),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Перегон|Длина, км|Чет, мин.сек|Нечет, мин-с\nА – Б|12|17.3|19-45",
        "Перегон|Длина, км|Чет|Нечет\nА – Б|12|17'30\"|19′45″",
        "Времена хода (в секундах)\nПерегон|Длина, км|tч|tнч\nА – Б|12|1050|1185",
        "Перегон|Длина, км|Чет|Нечет\nА – Б|12|17.30|19.45\nПримечание: время в мин.сек",
        "Перегон|Длина, км|Время хода туда/обратно, мин\nА – Б|12|17,5/19,75",
    ],
)
def test_one_section_in_many_forms(text):
    assert sections(unasked(text)) == [(12, 17.5, 19.75)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Перегон|Длина, км|Чет, мин|Нечет, мин\nА – Б|120|18|19", "400 km/h"),
        ("Перегон|От, км|До, км|Чет|Нечет\nА – Б|5|17|9|9\nБ – В|17|2|9|9", "turn back"),
        ("Перегон|Чет|Нечет\nА – Б|17|19\nПримечание: с учётом разгона", "read as pure"),
        ("Перегон|Ед. изм.|Чет|Нечет\nА – Б|ч|1|2", "gives units"),
        ("Длина, сотни м|Уклон, ‰\n25|8", "multiplier"),
        ("Обратное направление\nДлина, м|Уклон, ‰\n900|8", "names a direction"),
        ("Спуск со знаком плюс\nДлина, м|Уклон, ‰\n900|8", "a plus seems to be a fall"),
        ("Длина, м|Уклон, ‰|Примечание\n900|8|затяжной спуск\n800|2|мост", "rise from a fall"),
        ("Длина, м|Уклон, ‰|Вид\n900|-8|подъём", "does not agree"),
        ("ВЛ80С, на одну секцию\nV, км/ч|Fк, кН\n0|340", "not of one section"),
        ("Серия|Масса, т|Fкр, кН\nВЛ80С|192|51,2", "is unlikely"),
        ("Категория|Пар в неделю\nпассажирские|14", "a day"),
        ("Поезд|Прибытие|Путь|Примечание\n2102|7:40|3|отменён", "like the others"),
        ("Поезд|Прибытие|Отправление|Отметка\n2102|7:40|9:00|след. сутки", "without this date"),
        ("Станция|6002|доп.\nА|7:40|8:40\nБ|7:55|8:55", "of no train"),
    ],
)
def test_what_is_not_understood_is_one_question(text, cause):
    [question] = imported(text).blocking
    assert cause in str(question.message)
    assert answered(text, ALL_THE_SAME) != Project()
    assert answered(text, "Leave this table out") == Project()


def test_unusual_figures_with_no_unit_are_offered_one():
    assert elements(answered("Длина|Уклон\n1,5|0\n3,2|8", "km")) == [(1500, 0), (3200, 8)]
    text = "Перегон|Длина|Чет|Нечет\nА – Б|12|17.30|19.45"
    assert sections(answered(text, "Minutes and seconds")) == [(12, 17.5, 19.75)]
    assert sections(answered(text, "min")) == [(12, 17.3, 19.45)]


@pytest.mark.parametrize(
    "text",
    [
        "Перегон|Чет, мин.сек|Нечет, мин.сек\nА – Б|17.75|19",
        "Перегон|Чет, мин.сек|Нечет, мин.сек\nА – Б|17.333|19",
        "Станция|Км|пк|Чет|Нечет\nА||3\nБ|12|8|17|19",
        "Станция|Км|пк|Чет|Нечет\nА|#REF!\nБ|12|8|17|19",
    ],
)
def test_half_of_a_figure_is_a_bad_cell(text):
    assert list(imported(text).bad_cells())


def test_trains_are_not_taken_for_pairs():
    text = "Категория|Количество поездов в сутки\nСкорые|8"
    flows = answered(text, "Trains of both directions").traffic.flows
    assert values(flows, "category", "pairs") == [("passenger", 4)]
    flows = unasked("Категория|Чётное|Нечётное\nЭлектропоезда|3|4").traffic.flows
    assert values(flows, "category", "pairs") == [("suburban", 4)]


def of_cells(*rows, answers=None):
    heading = ["Перегон", "Длина, км", "Чётное, мин", "Нечётное, мин"]
    cells = {number: dict(enumerate(row)) for number, row in enumerate([heading, *rows])}
    return import_tables(Project(), [OpenedFile("book", [Worksheet("book", "", cells)])], answers)


def test_a_cells_format_gives_its_unit():
    row = ["А – Б", NumberWithUnit(12000, "м"), MinutesSeconds(minutes=17, seconds=30), 19]
    assert sections(of_cells(row).project) == [(12, 17.5, 19)]


def test_marks_are_asked_about_once_and_then_left_out():
    footnote = text_of_runs([Run("17"), Run("1", is_raised=True)])
    mended = text_of_runs([Run("21", is_struck=True), Run(" 19")])
    rows = ["А – Б", 12, footnote, mended], [struck_out(cell) for cell in ("Б – В", 9, 8, 7)]
    [question] = of_cells(*rows).blocking
    assert question.location.address == "C2" and "D2" in str(question.message)
    assert sections(of_cells(*rows, answers=question.options[0].answers).project) == [(12, 17, 19)]
