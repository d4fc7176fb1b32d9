"""Tables as coursework and railway forms have them. All are model-made, with invented figures."""

import pytest

from railcap_engine.files.inputs import read_inputs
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
    "a legend of the two figures in a cell": (
        "В числителе – пассажирские, в знаменателе – грузовые\n"
        "Перегон|Нечётное направление|Чётное направление\n"
        "А – Б|24/31|18/24",
        "sections: even_min odd_min",
        [(24, 31)],
    ),
    "a grade beside the same with its curves": (
        "Длина s, м|Уклон i, ‰|R, м|Приведённый уклон, ‰|\n|||туда|обратно\n450|-0,8|700|0,2|1,8",
        "profile_elements: grade",
        [(-0.8,)],
    ),
    "symbols joined to words": (
        "СЕРИЯ|МАССА,Т|F РАСЧ,КН|V РАСЧ,КМ/Ч|F ТРОГ,КН\n2М62|240|392|20|700",
        "locomotives: design_effort_kn design_speed_kmh starting_effort_kn",
        [(392, 20, 700)],
    ),
    "categories in more words": (
        "Train type|Pairs\nLong-distance passenger|3\nPick-up freight|2\nAll trains|5",
        "flows: category pairs",
        [("passenger", 3), ("pick-up", 2)],
    ),
    "a journey on each row": (
        "№ поезда|Станция отправления|Отправление|Станция назначения|Прибытие\n"
        "6511|А|23-08|Б|00-48",
        "timetable: category station arrival departure",
        [("suburban", "А", None, 1388), ("suburban", "Б", 48, None)],
    ),
    "a log that says where each train is from": (
        "Поезд|Откуда прибыл|Прибыл|Отправлен|Куда\n2101|А|1:08|2:47|Б",
        "train_log: arrival departure",
        [(68, 167)],
    ),
    "a profile in two halves side by side": (
        "Длина, м|Уклон, ‰|Длина, м|Уклон, ‰\n900|0|700|3\n800|-2",
        "profile_elements: length_m grade",
        [(900, 0), (800, -2), (700, 3)],
    ),
    "symbols of the additions under each direction": (
        "Перегон|Нечётное|||Чётное||\n|tх|tр|tз|tх|tр|tз\nА – Б|19|3|1|17|2|1",
        "sections: even_min odd_min accel_odd_min",
        [(17, 19, 3)],
    ),
    "a row for each direction under the sections": (
        "Направление|А–Б|Б–В\nЧётное|17|22\nНечётное|19|21",
        "sections: to_station even_min odd_min",
        [("Б", 17, 19), ("В", 22, 21)],
    ),
    "a shift's log with no marks in its times": (
        "Поезд|Прибытие|Отправление\nСмена 1\n2102|0830|1915",
        "train_log: park arrival departure",
        [("", 510, 1155)],
    ),
    "symbols that a note explains": (
        "Вагоны (γ – доля)\nТип вагона|Осей|γ|qв, т\nкрытый|4|100|80\nqв – масса брутто",
        "wagons: share_percent axle_load_t",
        [(100, 20)],
    ),
    "a radius among the remarks": (
        "Длина, м|Уклон, ‰|Примечание\n900|0|ст. А\n700|3|кривая R=800 м",
        "profile_elements: curve_radius_m",
        [(None,), (800,)],
    ),
    "a column of numbers for each direction": (
        "Номера поездов||Время|\nнечётных|чётных|прибытия|отправления\n|2102|9:52|10:56\n"
        "3003||10:39|12:08",
        "train_log: train arrival",
        [("2102", 592), ("3003", 639)],
    ),
    "a log grouped by arrival and departure": (
        "Прибытие|||Отправление\nПоезд|Время|Парк/путь|Время\n3002|16:06|ПО/3|17:21",
        "train_log: train park track departure",
        [("3002", "ПО", "3", 1041)],
    ),
    "short words for arrival and departure": (
        "Станция|8|\n|Пр.|Отпр.\nА||3:03\nБ|3:24|3:27\nВ|3:41|",
        "timetable: train arrival departure",
        [("8", None, 183), ("8", 204, 207), ("8", 221, None)],
    ),
    "trains in a list of names and values": (
        "Наименование|Обозн.|Значение\nЧисло пар сборных поездов|Nсб|3\n"
        "Коэффициент съёма для сборных поездов|εсб|2,1",
        "flows: category pairs displacement",
        [("pick-up", 3, 2.1)],
    ),
    "every track's length in one cell": (
        "Станция|Полезная длина путей, м\nА|1026; 965; 993",
        "stations: useful_length_m",
        [(965,)],
    ),
    "a hump's card": (
        "Показатели работы горки\nГорочный интервал по норме|мин|23\nТо же, фактический|мин|27\n"
        "Постоянные операции|мин|120\nСреднее число вагонов в составе|ваг.|54",
        "facilities: kind basis time_per_train_min",
        [("hump", "normative", 23), ("hump", "actual", 27)],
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


def test_a_caption_completes_the_names_under_it():
    project = unasked(
        "1. Участок\nКоличество главных путей|2\nДлина станционных путей, м|1050\n"
        "Весовая норма, т|4500\n2. Станционные интервалы, мин\nскрещения|1\nпопутного следования|5"
    )
    line = project.line
    assert (line.main_tracks, line.crossing_interval_min, line.following_interval_min) == (2, 1, 5)
    assert (project.profile.useful_length_m, project.traffic.mass_odd_t) == (1050, 4500)


def test_directions_in_unknown_words_are_asked_about():
    project = answered("Section|Length, km|Up, min|Down, min\nA – B|12|17|19", "Down, min")
    assert values(project.line.sections, "even_min", "odd_min") == [(19, 17)]


def test_one_train_is_not_split_in_silence():
    [question] = imported("Станция|8|\n|вх.|вых.\nА||3:03\nБ|3:24|3:27\nВ|3:41|").blocking
    assert "read as two trains" in str(question.message)


def test_trains_by_year_are_no_tonnes():
    [question] = imported(
        "Категория поездов|2025 г.|2030 г.\nПассажирские|4|6\nГрузовые|12|18"
    ).blocking
    assert "could be “Pairs”" in str(question.message)


def test_a_text_file_in_koi8(tmp_path):
    path = tmp_path / "line.csv"
    path.write_text("Перегон;Чётное;Нечётное\nАлмазар - Бешкент;17;19", encoding="koi8-r")
    assert read_inputs([path]).project.line.station_names() == ["Алмазар", "Бешкент"]
