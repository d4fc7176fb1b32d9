"""What is not understood in a table of a known kind is one question, and its answer is read."""

import pytest

from tests.support.import_sheets import answered, imported, unasked, values

LOCOMOTIVE = "Серия|Масса, т|Длина, м|Vр, км/ч|Fкр, кН\n{}|276|34|24|500"


def test_an_unknown_key_column_is_asked_for():
    text = "Длина, м|Радиус кривой, м|Покатость\n1250|800|8\n1750||-4"
    project = answered(text, "Покатость → Grade, ‰")
    assert values(project.profile.profile_elements, "length_m", "grade") == [(1250, 8), (1750, -4)]


def test_an_unknown_figure_is_asked_about_and_may_be_left():
    text = "Перегон|Плечо, км|Чет, мин|Нечет, мин\nА – Б|12|17|19"
    assert answered(text, "Плечо, км → Length, km").line.sections[0].length_km == 12
    assert answered(text, "Do not read them").line.sections[0].length_km is None


def test_an_unknown_mass_of_a_wagon_may_be_its_load():
    text = "Род вагона|Осей|Тара, т|{}, т|Доля, %\nКрытый|4|24|56|100"
    asked = answered(text.format("Кладь"), "Кладь, т → Mass of a wagon's load, t")
    for project in (asked, unasked(text.format("Груз"))):
        assert project.rolling_stock.wagons[0].axle_load_t == 20


def test_a_column_in_another_unit_is_not_offered():
    assert not imported("Перегон|Расход, кг|Чет, мин|Нечет, мин\nА – Б|12|17|19").blocking


def test_unknown_traction_is_asked_about():
    [row] = answered(LOCOMOTIVE.format("Опытный"), "diesel").rolling_stock.locomotives
    assert row.traction == "diesel"


@pytest.mark.parametrize(
    "text, cause",
    [
        ("Длина, м|Уклон фиктивный, ‰\n1250|8\n1750|-4", "фиктивный"),
        (
            "Поезд|Станция|Прибытие|Отправление|Дни\n54|А||7:00|по чётным\n54|Б|7:30||по чётным",
            "days of running",
        ),
    ],
)
def test_an_unknown_qualifier_is_one_question(text, cause):
    [question] = imported(text).blocking
    assert cause in str(question.message)


def test_a_known_word_is_known_in_any_case():
    text = "Устройство|Число путей|Время занятия составом, мин\nПарк приёма|4|76"
    assert unasked(text).station_studies.facilities[0].time_per_train_min == 76


def test_stations_beside_a_profile():
    text = "Длина, м|Уклон, ‰|Станция\n1250|0|А\n1750|-4|\n900|0|Б"
    assert values(unasked(text).profile.profile_elements, "end_station") == [("",), ("",), ("Б",)]


def test_two_cards_with_no_gap():
    stock = unasked("""Серия|2ТЭ116|Модель|12-132
Масса, т|276|Число осей|4
Расчётная скорость, км/ч|24|Тара, т|24
Расчётная сила тяги, кН|500|Грузоподъёмность, т|70""").rolling_stock
    assert values(stock.locomotives, "name", "mass_t") == [("2ТЭ116", 276)]
    assert values(stock.wagon_types, "name", "tare_t") == [("12-132", 24)]


def test_a_card_folded_in_two():
    rows = unasked("""Тепловоз 2ТЭ116
Служебная масса, т|276|Расчётная сила тяги, кН|500
Длина, м|36|Расчётная скорость, км/ч|24
Мощность, кВт|4500|Конструкционная скорость, км/ч|100""").rolling_stock.locomotives
    assert values(rows, "name", "mass_t", "design_effort_kn") == [("2ТЭ116", 276, 500)]


def test_a_figure_with_a_condition_is_asked_about():
    heading = "Сила тяги на расчётном подъёме, кН"
    text = LOCOMOTIVE.format("2ТЭ116").replace("Fкр, кН", heading)
    [question] = imported(text).blocking
    assert heading in str(question.message)
    [row] = imported(text, answers=question.options[0].answers).project.rolling_stock.locomotives
    assert row.design_effort_kn == 500
