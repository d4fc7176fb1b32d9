"""One line of three sections, written in many ways, always gives the same figures."""

import datetime

import pytest

from railcap_engine.model.problems import InputError, rejected_entries
from tests.support.import_sheets import read, times, values, warnings

LINE = [(12.5, 21, 18), (9, 14, 16), (20.4, 30, 33)]
"""Length, even and odd."""

LAYOUTS = {
    "abbreviated, in capitals, in another order": """
НЕЧ. МИН|РАССТ. КМ|НАИМ. ПЕРЕГОНА|ЧЕТ. МИН
18|12.5|Алты – Бор|21
16|9|Бор – Вир|14
33|20.4|Вир – Гул|30""",
    "freight before passenger, even before odd": """
Перегоны|Длина, км|Грузовые поезда|<|Пассажирские поезда|<
^|^|чётн.|нечётн.|чётн.|нечётн.
Алты-Бор|12.5|21|18|11|10
Бор-Вир|9|14|16|8|9
Вир-Гул|20.4|30|33|17|18""",
    "direction above the kind of train": """
Таблица 4
Перегон|Протяжённость, км|Время хода, мин|<|<|<
^|^|Нечётное направление|<|Чётное направление|<
^|^|пасс.|груз.|пасс.|груз.
А|1|2|3|4|5
Алты — Бор|12.5|10|18|11|21
Бор — Вир|9|9|16|8|14
Вир — Гул|20.4|18|33|17|30
Всего по участку|41.9|37|67|36|65""",
    "directions on either side of the names": """
Нечётное направление|<|Перегон|Длина, км|Чётное направление|<
пасс.|груз.|^|^|груз.|пасс.
10|18|Алты - Бор|12.5|21|11
9|16|Бор - Вир|9|14|8
18|33|Вир - Гул|20.4|30|17""",
    "a named express beside unnamed trains": """
Перегон|км|«Афросиёб»|<|Время хода|<
^|^|чет|нечет|чет|нечет
Алты - Бор|12.5|5|5|21|18
Бор - Вир|9|4|4|14|16
Вир - Гул|20.4|8|8|30|33""",
    "speeds and additions beside the times": """
Перегон|L, км|Скорость, км/ч|<|Чистое время хода|<|Время на разгон|<
^|^|чет.|неч.|чет.|неч.|чет.|неч.
Алты - Бор|12.5|36|42|21|18|2|3
Бор - Вир|9|39|34|14|16|2|2
Вир - Гул|20.4|41|37|30|33|1|2""",
    "Uzbek in Cyrillic": """
Т/р|Перегон номи|Масофа, км|Юк поездларининг юриш вақти, дақиқа|<|Йўловчи поездлар|<
^|^|^|тоқ|жуфт|тоқ|жуфт
1|Олти – Бор|12,5|18|21|10|11
2|Бор – Вир|9,0|16|14|9|8
3|Вир – Гул|20,4|33|30|18|17
|Жами:|41,9|67|65|37|36""",
    "Uzbek in Latin": """
Peregonlar|Uzunligi (km)|Toq yo`nalishda yurish vaqti (daq.)|Juft yoʻnalishda yurish vaqti (daq.)
Olti - Bor|12.5|18|21
Bor - Vir|9|16|14
Vir - Gul|20.4|33|30""",
    "English with units in a row of their own": """
Origin|Destination|Distance|Running time (odd)|Running time (even)
||m|s|s
Alty|Bor|12500|1080|1260
Bor|Vir|9000|960|840
Vir|Gul|20400|1980|1800""",
    "one-letter units in a row of their own": """
Перегон|Длина|Чётное|Нечётное
|м|ч|с
Алты – Бор|12500|0.35|1080
Бор – Вир|9000|0.23333333333|960
Вир – Гул|20400|0.5|1980""",
    "durations as text": """
Section|Length (km)|Even, h:mm:ss|Odd, h:mm
Alty to Bor|12.5|0:21:00|0:18
Bor to Vir|9|0:14:00|0:16
Vir to Gul|20.4|0:30:00|0:33""",
    "units in the cells": """
Перегон|Длина|Чётное|Не чётное
Алты – Бор|12,5 км|21 мин|18 мин.
Бор – Вир|9000 м|14 мин|16 мин
Вир – Гул|20,4 км|30 мин|0 ч 33 мин""",
    "even over odd in one cell": """
Перегон|Длина, км|Время хода чёт/нечёт
Алты – Бор|12.5|21 / 18
Бор – Вир|9|14/16
Вир – Гул|20.4|30/33
Итого|41.9|65/67""",
    "one letter for each direction": """
Перегон|Длина, км|Время хода, мин (н/ч)
Алты – Бор|12.5|18/21
Бор – Вир|9|16/14
Вир – Гул|20.4|33/30""",
    "one letter over each column": """
Перегон|Длина, км|Время хода|<
^|^|Н|Ч
Алты – Бор|12.5|18|21
Бор – Вир|9|16|14
Вир – Гул|20.4|33|30""",
    "pairs for two kinds of train": """
Перегон|Длина, км|Время хода (нечет./чет.)|<
^|^|пассажирские|грузовые
Алты – Бор|12.5|10/11|18/21
Бор – Вир|9|9/8|16/14
Вир – Гул|20.4|18/17|33/30""",
    "passenger over freight in one cell": """
Перегон|Длина, км|Время хода, пасс./груз.|<
^|^|чет|нечет
Алты – Бор|12.5|11/21|10/18
Бор – Вир|9|8/14|9/16
Вир – Гул|20.4|17/30|18/33""",
    "one heading over both directions": """
Перегон|<|Длина, км|Время хода, нечет./чет.|<
Алты|Бор|12.5|18|21
Бор|Вир|9|16|14
Вир|Гул|20.4|33|30""",
    "a row for each direction": """
Перегон|Длина, км|Направление|Время хода, мин
Алты – Бор|12.5|нечётное|18
^|^|чётное|21
Бор – Вир|9|нечётное|16
^|^|чётное|14
Вир – Гул|20.4|нечётное|33
^|^|чётное|30""",
    "a row for each kind of train": """
Перегон|Категория поезда|Длина, км|Чётное|Нечётное
Алты – Бор|пассажирский|12.5|11|10
^|грузовой|12.5|21|18
Бор – Вир|пассажирский|9|8|9
^|грузовой|9|14|16
Вир – Гул|пассажирский|20.4|17|18
^|грузовой|20.4|30|33""",
    "directions as group rows, the odd one backwards": """
Перегон|Длина, км|Время хода, мин
Нечётное направление|<|<
Гул – Вир|20.4|33
Вир – Бор|9|16
Бор – Алты|12.5|18
Итого|41.9|67
Чётное направление|<|<
Алты – Бор|12.5|21
Бор – Вир|9|14
Вир – Гул|20.4|30
Итого|41.9|65""",
    "kinds of train as group rows": """
Перегон|Длина, км|Чёт.|Нечёт.
Пассажирские поезда|<|<|<
Алты – Бор|12.5|11|10
Бор – Вир|9|8|9
Вир – Гул|20.4|17|18
Грузовые поезда|<|<|<
Алты – Бор|12.5|21|18
Бор – Вир|9|14|16
Вир – Гул|20.4|30|33""",
    "a table for each kind of train": """
Времена хода пассажирских поездов
Перегон|Длина, км|Чёт.|Нечёт.
Алты – Бор|12.5|11|10
Бор – Вир|9|8|9
Вир – Гул|20.4|17|18

Времена хода грузовых поездов
Перегон|Длина, км|Чёт.|Нечёт.
Алты – Бор|12.5|21|18
Бор – Вир|9|14|16
Вир – Гул|20.4|30|33""",
    "the kind of train two lines above": """
Пассажирские поезда
Участок Алты – Гул
Перегон|Длина, км|Чёт.|Нечёт.
Алты – Бор|12.5|11|10
Бор – Вир|9|8|9
Вир – Гул|20.4|17|18

Участок Алты – Гул
Перегон|Длина, км|Чёт.|Нечёт.
Алты – Бор|12.5|21|18
Бор – Вир|9|14|16
Вир – Гул|20.4|30|33""",
    "lengths and times in two tables side by side": """
Перегон|Длина, км||Перегон|Чётное, мин|Нечётное, мин
Алты – Бор|12.5||Алты – Бор|21|18
Бор – Вир|9||Бор – Вир|14|16
Вир – Гул|20.4||Вир – Гул|30|33""",
    "a spacer column, blank rows, captions and notes": """
УТВЕРЖДАЮ:|||Главный инженер ________
Участок:|Алты – Гул
Перегон|Длина, км||Чётное|Нечётное
Участок Алты – Вир
Алты – Бор|12.5||21|18

Бор – Вир|9||14|16
Участок Вир – Гул
Вир – Гул|20.4||30|33
|41.9||65|67

Примечание: без учёта ограничений скорости
Инженер|Каримов А. А.""",
    "the headings again on the next page": """
Перегон|Длина, км|Чётное|Нечётное
Алты – Бор|12.5|21|18

Продолжение таблицы 2
Перегон|Длина, км|Чётное|Нечётное
Бор – Вир|9|14|16
Вир – Гул|20.4|30|33""",
    "no heading over the names": """
|Длина, км|Чётное|Нечётное
Алты – Бор|12.5|21|18
Бор – Вир|9|14|16
Вир – Гул|20.4|30|33""",
    "look-alike letters in the headings": """
Пepeгoн|Длинa, кm|Чeтнoe, мин|Heчeтнoe, мин
Алты – Бор|12.5|21|18
Бop – Вир|9|14|16
Bиp – Гул|20.4|30|33""",
    "the whole line first": """
Section|Length, km|Even|Odd
Alty-Gul|41.9|65|67
Alty-Bor|12.5|21|18
Bor-Vir|9|14|16
Vir-Gul|20.4|30|33""",
    "stations with the figures on the row of arrival": """
Раздельные пункты|Расстояние, км|Время хода|<
^|^|чет|нечет
Алты|-|-|-
Бор|12.5|21|18
Вир|9|14|16
Гул|20.4|30|33
Итого|41.9|65|67""",
    "stations with the figures on the row of departure": """
Station|Distance to next, km|Even, min|Odd, min
Alty|12.5|21|18
Bor|9|14|16
Vir|20.4|30|33
Gul

Prepared by A. Karimov""",
    "stations as in a working timetable, each time at its arrival": """
Чётное, мин|Км|Станция|Нечётное, мин
|100.5|Алты|18
21|113|Бор|16
14|122|Вир|33
30|142.4|Гул|""",
    "falling kilometre posts with pickets": """
Станция|Ось станции, км|Чётное|Нечётное
Алты|3542+400
||21|18
Бор|3529+900
||14|16
Вир|3520+900
||30|33
Гул|3500+500""",
    "distances from the first station": """
Stansiya|Boshidan masofa, km|Juft|Toq
Olti|0||
Bor|12.5|21|18
Vir|21.5|14|16
Gul|41.9|30|33""",
    "staggered merges": """
Станция|Длина перегона, км|Чётное|Нечётное
Алты
^|12.5|21|18
Бор|^|^|^
^|9|14|16
Вир|^|^|^
^|20.4|30|33
Гул|^|^|^
^""",
    "stations and sections in turn": """
Станции и перегоны|Длина, км|Чётное|Нечётное
ст. Алты
Алты – Бор|12.5|21|18
ст. Бор
Бор – Вир|9|14|16
ст. Вир
Вир – Гул|20.4|30|33
ст. Гул""",
    "sections as columns, with two levels of headings and a total": """
Времена хода на участке
Показатель|<|Алты – Бор|Бор – Вир|Вир – Гул|Итого
Длина, км|<|12.5|9|20.4|41.9
Пассажирские|нечет.|10|9|18|37
^|чет.|11|8|17|36
Грузовые|нечет.|18|16|33|67
^|чет.|21|14|30|65""",
    "sections as columns, with labels in rows of their own": """
Перегон|Алты – Бор|Бор – Вир|Вир – Гул
Длина, км|12.5|9|20.4
Пассажирские поезда
чётное|11|8|17
нечётное|10|9|18
Грузовые поезда
чётное|21|14|30
нечётное|18|16|33""",
    "stations as columns": """
Станция|Алты||Бор||Вир||Гул
Расстояние, км||12.5||9||20.4
Чётное, мин||21||14||30
Нечётное, мин||18||16||33""",
}


@pytest.mark.parametrize("merges", [True, False], ids=["merged", "unmerged"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_layout(tmp_path, layout, merges):
    loaded = read(tmp_path, LAYOUTS[layout], merges=merges, offset=(3, 2) if merges else (0, 0))
    assert times(loaded) == LINE
    assert len(loaded.project.line.station_names()) == 4
    assert not list(rejected_entries(loaded.project))
    assert not loaded.project.planning.scenarios
    assert "The total is" not in warnings(loaded)


def test_a_sheet_for_each_direction(tmp_path):
    sheets = {
        "Нечётное": "Перегон|Время хода\nВир – Бор|16\nБор – Алты|18",
        "Чётное": "Перегон|Время хода\nАлты – Бор|21\nБор – Вир|14",
    }
    loaded = read(tmp_path, sheets)
    assert values(loaded.project.line.sections, "from_station", "even_min", "odd_min") == [
        ("Алты", 21, 18),
        ("Бор", 14, 16),
    ]


def test_time_cells_are_durations(tmp_path):
    rows = [
        ["Перегон", "Чётное", "Нечётное, мин:сек"],
        ["А – Б", datetime.time(0, 21, 30), datetime.time(18, 30)],
        ["Б – В", datetime.timedelta(minutes=74), datetime.time(0, 16, 15)],
    ]
    assert times(read(tmp_path, rows)) == [(None, 21.5, 18.5), (None, 74, 16.25)]


def test_a_list_of_stations_gives_both_tables(tmp_path):
    loaded = read(
        tmp_path,
        """
Станция|Число путей|Полезная длина путей, м|Расстояние, км|Чётное|Нечётное|Разгон/замедление
Алты|5|850
|||12.5|21|18|3/2
Бор|3|1050""",
    )
    line = loaded.project.line
    assert values(line.stations, "name", "tracks", "useful_length_m") == [
        ("Алты", 5, 850),
        ("Бор", 3, 1050),
    ]
    assert values(line.sections, "accel_even_min", "accel_odd_min", "decel_odd_min") == [(3, 3, 2)]


@pytest.mark.parametrize(
    ("names", "stations"),
    [
        (["Каган-Бухара-1", "Бухара-1-Бухара-2"], ["Каган", "Бухара-1", "Бухара-2"]),
        (["Bukhara-1-Kagan"], ["Bukhara-1", "Kagan"]),
        (["Аблык-Янги-Ер", "Янги-Ер-Кызыл-Тепа"], ["Аблык", "Янги-Ер", "Кызыл-Тепа"]),
        (["Янги-Ер – Кызыл-Тепа"], ["Янги-Ер", "Кызыл-Тепа"]),
        (["Рзд 5-135 км", "135 км-Рзд 6"], ["Рзд 5", "135 км", "Рзд 6"]),
        (["A-1-B-1", "B-1-C-1", "C-1-D"], ["A-1", "B-1", "C-1", "D"]),
        (["Бухара - 1 - Каган", "Каган - Пап"], ["Бухара - 1", "Каган", "Пап"]),
        (["1. Ангрен – КУЛЬ", "2. Kуль – Орзу"], ["Ангрен", "КУЛЬ", "Орзу"]),
        (["Qo‘qon – Ko'l", "Koʻl – Jami", "Jami – Pop"], ["Qo‘qon", "Ko'l", "Jami", "Pop"]),
    ],
)
def test_names_with_hyphens_and_look_alikes(tmp_path, names, stations):
    rows = [["Перегон", "Чётное", "Нечётное"], *([name, 20, 21] for name in names)]
    assert read(tmp_path, rows).project.line.station_names() == stations


def test_sets_of_times_become_scenarios(tmp_path):
    loaded = read(
        tmp_path,
        """
Времена хода
Перегон|2ТЭ10М|<|ВЛ80С|<|3ЭС5К|<
^|чет|нечет|нечет|чет|чет|нечет
А – Б|30|31|26|25|20|21""",
    )
    assert times(loaded) == [(None, 30, 31)]
    assert values(loaded.project.planning.measures, "scenario", "even_min", "odd_min") == [
        ("ВЛ80С", 25, 26),
        ("3ЭС5К", 20, 21),
    ]
    assert "“2ТЭ10М” is the base" in warnings(loaded)


def test_the_same_sections_on_another_sheet_are_a_scenario(tmp_path):
    table = "Перегон|чет|нечет\nА – Б|{}|{}"
    loaded = read(tmp_path, {"Проект": table.format(20, 21), "Существующие": table.format(30, 31)})
    assert times(loaded) == [(None, 30, 31)]
    assert values(loaded.project.planning.measures, "scenario", "even_min") == [("Проект", 20)]


DOUBTFUL = {
    "whether odd or even comes first": "Перегон|Время хода, мин\nА – Б|26/27",
    "which direction": "Перегон|Длина, км|Время хода\nА – Б|12|26",
    "Several columns could be": "Перегон|чет|нечет|чет|нечет\nА – Б|1|2|3|4",
    "No running times of freight trains": "Перегон|Пассажирские|<\n^|чет|нечет\nА – Б|11|12",
    "where one station ends": "Перегон|чет|нечет\nЯнги-Ер-Кызыл-Тепа|20|21",
    "before it or after it": "Станция|чет|нечет\nА|20|21\nБ|22|23\nВ|24|25",
    "lengths or distances": "Станция|Расстояние, км|чет|нечет\nА|0\nБ|10|20|21\nВ|25|22|23",
    "minutes and seconds": "Перегон|чет|нечет\nА – Б|21:30|18:00",
    "which section this row": "Станция|чет|нечет\nА\n|20|21\n|22|23\nБ",
    "do not continue": {"1": "Перегон|чет|нечет\nА – Б|20|21", "2": "Перегон|чет|нечет\nГ – Д|9|8"},
    "not recognised": "Перегон|Левый|Правый\nА – Б|20|21",
}


@pytest.mark.parametrize("cause", DOUBTFUL)
def test_what_can_be_read_two_ways_is_refused(tmp_path, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(tmp_path, DOUBTFUL[cause])
    assert "book.xlsx, sheet" in str(refusal.value)


@pytest.mark.parametrize(
    "table",
    [
        "Перегон|Длина, км|Скорость|<\n^|^|чет|нечет\nА – Б|9|40|45",
        "Перегон|Длина, км|Интервал скрещения, мин|<\n^|^|чет|нечет\nА – Б|9|4|5",
        "Допускаемые скорости\nПерегон|Длина, км|чет|нечет\nА – Б|9|40|45",
        "Перегон|Длина, км|чет, км/ч|нечет, км/ч\nА – Б|9|40|45",
        "Перегон|Длина, км|Время хода с разгоном и замедлением|<\n^|^|чет|нечет\nА – Б|9|24|25",
        "Скорости движения\nПерегон|Длина, км|чет|нечет\nА – Б|9|40|45",
        "Перегон|Длина, км|Расход топлива|<\n^|^|чет|нечет\nА – Б|9|40|45",
        "Перегон|Длина, км|Поездов в сутки|<\n^|^|чет|нечет\nА – Б|9|20|21",
        "Время хода с учётом разгона\nПерегон|Длина, км|чет|нечет\nА – Б|9|24|25",
        "Время хода скорых поездов\nПерегон|Длина, км|чет|нечет\nА – Б|9|7|8",
    ],
)
@pytest.mark.parametrize("merges", [True, False])
def test_other_figures_are_never_taken_for_running_times(tmp_path, table, merges):
    try:
        found = times(read(tmp_path, table, merges=merges))
    except InputError:
        found = [(9, None, None)]
    assert found == [(9, None, None)]
