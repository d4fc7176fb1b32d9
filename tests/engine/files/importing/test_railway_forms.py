"""Tables as coursework and railway forms have them. All are model-made, with invented figures."""

import pytest

from railcap_engine.model.schema import tables
from tests.support.import_sheets import answered, imported, unasked, values

FORMS = {
    "sections across the page, stations that differ only in case": (
        "Перегоны||Е–е|е–Ж\nРасстояние, км||21,7|8,3\nВремя хода, мин|нечётное t′|33|9\n"
        "|чётное t″|25|10",
        "sections: from_station to_station length_km even_min odd_min",
        [("Е", "е", 21.7, 25, 33), ("е", "Ж", 8.3, 10, 9)],
    ),
    "an information system's sections": (
        "Станция начала|Станция конца|Расст.|Тхода чет|Тхода неч|Путей|СЦБ\n"
        "А|Б|18 км 400 м|21|20|2|АБ",
        "sections: length_km even_min main_tracks block",
        [(18.4, 21, 2, "automatic")],
    ),
    "words for yes and no": (
        "Станция|Одновременный приём\nА|разрешён\nБ|не допускается",
        "stations: simultaneous_reception",
        [(True,), (False,)],
    ),
    "categories across the page": (
        "Ko‘rsatkich|Yo‘lovchi|Terma\nSutkada poyezdlar soni, juft|4|5\n"
        "Siqib chiqarish koeffitsiyenti|1.5|2.5",
        "flows: category pairs displacement",
        [("passenger", 4, 1.5), ("pick-up", 5, 2.5)],
    ),
    "each direction's trains and their total": (
        "Род поездов|Число поездов||\n|четных|нечетных|всего\nсборные|2|3|5",
        "flows: category pairs",
        [("pick-up", 3)],
    ),
    "a numbered profile with stations is no timetable": (
        "Профиль пути № 7\n№ элемента|Уклон i, ‰|Длина S, м|Станция\n1|0|1300|ст. А\n"
        "2|1.25|900|ст. Б",
        "profile_elements: length_m grade",
        [(1300, 0), (900, 1.25)],
    ),
    "elements by their pickets": (
        "Начало элемента|Конец элемента|Уклон, ‰|R кривой, м\nПК 0+00|ПК 15+50|0|прямая\n"
        "ПК 15+50|ПК 22+50|-5|800",
        "profile_elements: length_m grade curve_radius_m",
        [(1550, 0, None), (700, -5, 800)],
    ),
    "a card whose title has the series": (
        "Данные электровоза ВЛ80С\nПараметр|Значение\nРод тока|переменный\nМасса, т|192\n"
        "Расчётная сила тяги, кН|506\nРасчётная скорость, км/ч|43,5",
        "locomotives: name mass_t",
        [("ВЛ80С", 192)],
    ),
    "tare and load": (
        "Тип вагона|Доля, %|Тара, т|Масса груза, т|Осей\nгружёный|70|24|68|4\nпорожний|30|24|0|4",
        "wagons: axle_load_t",
        [(23,), (6,)],
    ),
    "a curve for each field setting": (
        "Тепловоз 2ТЭ116\nСкорость, км/ч|Сила тяги, кН||\n|по сцеплению|ПП|ОП1\n10|670|900|\n"
        "40||280|300",
        "efforts: locomotive speed_kmh effort_kn",
        [("2ТЭ116", 10, 670), ("2ТЭ116", 40, 300)],
    ),
    "a length in conventional wagons is no length in metres": (
        "Поезд|Приём||Отправление||Усл. длина\n|путь|время|путь|время|\n2102|3|7:40|3|9:00|57",
        "train_log: arrival departure length_m",
        [(460, 540, None)],
    ),
    "facilities whose names tell their kind": (
        "Элемент станции|Число путей|Время занятия, мин\nПарк приёма|4|83\n"
        "Сортировочная горка|1|19",
        "facilities: kind time_per_train_min",
        [("park", 83), ("hump", 19)],
    ),
    "a hump's log by the clock": (
        "№ поезда|Начало роспуска|Конец роспуска|Число вагонов\n3003|23:55|0:07|61",
        "processing_log: wagons time_per_train_min",
        [(61, 12)],
    ),
    "a forecast for each direction": (
        "Грузопоток, тыс. т\nНаправление|2026 г.|2030 г.\nЧётное|7400|9100\nНечётное|5600|5900",
        "forecast: year demand_mt",
        [(2026, 13), (2030, 15)],
    ),
}


@pytest.mark.parametrize("name", FORMS)
def test_a_form_is_read_with_no_question(name):
    text, columns, right = FORMS[name]
    key, names = columns.split(":")
    assert values(tables()[key].rows(unasked(text)), *names.split()) == right


@pytest.mark.parametrize(
    "text",
    [
        "Uchastka turi|ikki yo‘lli\nHisobiy nishablik|9,3 ‰\nTexnologik tanaffus|90 daqiqa",
        "Задание|\n1. Число главных путей: 2\n2. Руководящий уклон – 9,3 ‰.\n3. Окно = 1,5 ч;",
    ],
)
def test_settings_with_units_in_their_values(text):
    project = unasked(text)
    assert (project.line.main_tracks, project.profile.grade_odd) == (2, 9.3)
    assert project.line.window_min == 90


def test_directions_in_unknown_words_are_asked_about():
    project = answered("Section|Length, km|Up, min|Down, min\nA – B|12|17|19", "Down, min")
    assert values(project.line.sections, "even_min", "odd_min") == [(19, 17)]


def test_trains_by_year_are_no_tonnes():
    [question] = imported(
        "Категория поездов|2025 г.|2030 г.\nПассажирские|4|6\nГрузовые|12|18"
    ).blocking
    assert "could be “Pairs”" in str(question.message)
