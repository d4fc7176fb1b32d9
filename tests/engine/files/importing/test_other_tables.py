"""Untidy forms of the tables besides the sections."""

import datetime

import openpyxl
import pytest

from railcap_engine.files.inputs import read_inputs
from railcap_engine.i18n import LANGUAGES, in_language
from railcap_engine.model.problems import InputError, rejected_entries
from railcap_engine.model.schema import settings, tables
from tests.support.import_sheets import read, values, warnings, write_workbook


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_table_is_known_by_its_own_headings(tmp_path, language):
    """With all its columns in reverse and in capitals, or with its key columns alone."""
    for key, table in tables().items():
        fields = list(table.fields.values())
        keys = [f for f in fields if f.about.key]
        for chosen in (fields[::-1], keys if len(keys) > 1 else fields[:2], keys):
            with in_language(language):
                headings = [str(field.heading).upper() for field in chosen]
            path = tmp_path / "table.csv"
            path.write_text(f"{';'.join(headings)}\n{';'.join('7' * len(chosen))}", "utf-8")
            loaded = read_inputs([path])
            assert len(table.rows(loaded.project)) == 1, headings
            assert not loaded.warnings, (key, warnings(loaded))


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_setting_is_known_by_its_heading(tmp_path, language):
    with in_language(language):
        headings = {key: str(setting.field.heading) for key, setting in settings().items()}
    rows = [[heading, "?"] for heading in headings.values()]
    project = read(tmp_path, [["Параметр", "Значение"], *rows]).project
    entered = {problem.place.key for problem in rejected_entries(project)}
    entered |= {key for key, setting in settings().items() if setting.value(project) == "?"}
    assert entered == {key for key, heading in headings.items() if rows.count([heading, "?"]) == 1}


@pytest.mark.parametrize("rows", ["Loop|", "Loop|\nDouble track|Loop", "A|\nB|\nC|A"])
def test_a_table_of_words_may_have_rows_of_one_cell(tmp_path, rows):
    scenarios = read(tmp_path, f"Scenario|Based on\n{rows}").project.planning.scenarios
    assert ["|".join(row) for row in values(scenarios, "name", "based_on")] == rows.split("\n")


def test_several_tables_and_settings_on_one_sheet(tmp_path):
    loaded = read(
        tmp_path,
        """
Исходные данные

Перегон|Длина, км|Чётное|Нечётное||Категория поездов|Размеры движения, пар|Коэф. съёма
А – Б|12.5|21|18||Пассажирские поезда|5|1,08
Б – В|9|14|16||пригородные|1|1
В – Г|20|30|33||Всего|6

Наименование станции|Кол-во путей|Полезн. длина, м
А|5|850
Б|3|1 050
В

Технологическое окно|2|ч
Масса поезда чет./нечет., т|2 900/2 700
Коэффициент надёжности:|0,95""",
    )
    project = loaded.project
    assert len(project.line.sections) == 3
    assert values(project.traffic.flows, "category", "pairs", "displacement") == [
        ("passenger", 5, 1.08),
        ("suburban", 1, 1),
    ]
    assert values(project.line.stations, "tracks", "useful_length_m")[:3] == [
        (5, 850),
        (3, 1050),
        (None, None),
    ]
    assert (project.line.window_min, project.line.reliability) == (120, 0.95)
    assert (project.traffic.mass_even_t, project.traffic.mass_odd_t) == (2900, 2700)
    assert not loaded.warnings


def test_a_table_of_settings_warns_of_an_unknown_one(tmp_path):
    table = """
№|Наименование показателя|Ед. изм.|Значение
1|Интервал скрещения|с|90
2|headway_min||8
3|Блокировка||АБ
4|Цвет вокзала||синий"""
    loaded = read(tmp_path, table)
    line = loaded.project.line
    assert (line.crossing_interval_min, line.headway_min, line.block) == (1.5, 8, "automatic")
    assert "cell A5: “Цвет вокзала” is not read" in warnings(loaded)


def test_locomotive_in_old_units(tmp_path):
    table = """
Серия|Расчётная масса, т|Год|Расч. скорость, км/ч|Сила тяги, кгс|<|Мощность, л.с.
^|^|^|^|расчётная|при трогании|^
2ТЭ10М|276|1|23,4|50 600|81 300|6000"""
    (locomotive,) = read(tmp_path, table).project.rolling_stock.locomotives
    assert (locomotive.name, locomotive.mass_t, locomotive.design_speed_kmh) == (
        "2ТЭ10М",
        276,
        23.4,
    )
    assert locomotive.design_effort_kn == pytest.approx(496.216, abs=0.001)
    assert locomotive.starting_effort_kn == pytest.approx(797.281, abs=0.001)
    assert locomotive.power_kw == pytest.approx(4413, abs=0.01)


def test_a_locomotive_by_its_symbols(tmp_path):
    table = "Серия локомотива|Сцепной вес, т|Vр, км/ч|Fкр, кН|Fтр, кН\nВЛ10|184|46.7|451|614"
    found = read(tmp_path, table).project.rolling_stock.locomotives
    assert values(found, "design_speed_kmh", "design_effort_kn", "starting_effort_kn") == [
        (46.7, 451, 614)
    ]


def test_traffic_in_other_words(tmp_path):
    table = "Вид движения|Количество пар поездов в сутки\nСкоростные (Афросиёб)|2\nЗа сутки|2"
    loaded = read(tmp_path, table)
    assert values(loaded.project.traffic.flows, "category", "pairs") == [("high-speed", 2)]


def test_a_locomotive_down_a_column(tmp_path):
    table = "Локомотив|ВЛ80С\nМасса, т|192\nДлина, м|33\nРасчётная сила тяги, тс|51,2"
    (locomotive,) = read(tmp_path, table).project.rolling_stock.locomotives
    assert (locomotive.mass_t, round(locomotive.design_effort_kn)) == (192, 502)


@pytest.mark.parametrize(
    "table",
    [
        """
Тип вагона|Доля, %|<|Осевая нагрузка, кН
^|чётное|нечётное|^
Полувагон 4-х осный|60|70|196.133
Цистерна восьмиосная|40|30|196.133
Итого|100|100""",
        """
Vagon turi|Ulushi (juft/toq), %|O‘qlar soni|O‘qqa tushadigan yuk, t
yarim vagon|60/70|4|20
sisterna|40/30|8|20""",
        """
Wagon type|Share|Axle load, t
Even direction
4-axle open|0.6|20
8-axle tank|0.4|20
Odd direction
4-axle open|0.7|20
8-axle tank|0.3|"
""",
    ],
)
def test_wagon_mix(tmp_path, table):
    loaded = read(tmp_path, table)
    rows = values(
        loaded.project.rolling_stock.wagons, "direction", "share_percent", "axles", "axle_load_t"
    )
    assert sorted(rows) == [
        ("even", 40, 8, 20),
        ("even", 60, 4, 20),
        ("odd", 30, 8, 20),
        ("odd", 70, 4, 20),
    ]
    assert "The total" not in warnings(loaded)


def test_cells_shown_in_per_cent(tmp_path):
    path = write_workbook(tmp_path / "mix.xlsx", "Wagon type|Share, %\nopen|0.211\ntank|0.3")
    book = openpyxl.load_workbook(path)
    for cell in book.active["B"][1:]:
        cell.number_format = "0.0%"
    book.save(path)
    assert values(read_inputs([path]).project.rolling_stock.wagons, "share_percent") == [
        (21.1,),
        (30,),
    ]


def test_facilities_with_a_column_for_each_basis(tmp_path):
    table = """
Устройство|Вид|Число путей|Время на поезд, мин|<
^|^|^|норматив|факт
Парк А|парк|10|130|160"""
    rows = read(tmp_path, table).project.station_studies.facilities
    assert values(rows, "name", "basis", "tracks", "time_per_train_min") == [
        ("Парк А", "normative", 10, 130),
        ("Парк А", "actual", 10, 160),
    ]


def test_a_russian_log_with_dates_and_durations(tmp_path):
    day = datetime.datetime(2025, 5, 7)
    rows = [
        ["Сортировочный парк"],
        ["№ п/п", "№ поезда", "№ пути", "Время", "<", "Простой, ч-мин", "Кол-во ваг."],
        ["^", "^", "^", "приб.", "отпр.", "^", "^"],
        [1, 2401, "3а", day.replace(hour=9, minute=39, second=59), "10-15", "0:35", 57],
        [2, "0052", 4, "23.50", "1ч20м", datetime.time(1, 30), "-"],
        [None, "Итого", None, None, None, datetime.timedelta(minutes=125), 57],
    ]
    loaded = read(tmp_path, rows)
    log = loaded.project.station_studies.train_log
    assert values(log, "park", "train", "track", "arrival", "departure", "dwell_min", "wagons") == [
        ("Сортировочный парк", "2401", "3а", 580, 615, 35, 57),
        ("Сортировочный парк", "0052", "4", 1430, 80, 90, None),
    ]
    assert not loaded.warnings


def test_tracks_by_park(tmp_path):
    table = "Парк|№ пути|Полезная длина, м\nА|I|900\n|3|850\nБ|5|1050"
    tracks = read(tmp_path, table).project.station_studies.station_tracks
    assert values(tracks, "park", "track") == [("А", "I"), ("А", "3"), ("Б", "5")]


def test_a_profile_in_kilometres(tmp_path):
    table = """
№ элемента|Длина элемента, км|Уклон, %о|Кривые|<
^|^|^|радиус, м|длина, м
1|1,2|−4,5|600|350
2|0.8|+9|–|–
|2"""
    elements = read(tmp_path, table).project.profile.profile_elements
    assert values(elements, "length_m", "grade", "curve_radius_m", "curve_length_m") == [
        (1200, -4.5, 600, 350),
        (800, 9, None, None),
    ]


def test_speed_by_mass_across_the_page(tmp_path):
    table = """
Вес поезда, т|2,200|2,400
Скорость в чётном направлении|47|46.6
Скорость в нечётном|52.8|50"""
    rows = read(tmp_path, table).project.rolling_stock.speed_by_mass
    assert values(rows, "mass_t", "even_kmh", "odd_kmh") == [(2200, 47, 52.8), (2400, 46.6, 50)]


@pytest.mark.parametrize(
    ("rows", "length_m"),
    [("1,250|4.5", 1250), ("1.250|4,5", 1250), ("1,250.5|4", 1250.5), ("1 250|4", 1250)],
)
def test_the_other_numbers_show_what_a_mark_means(tmp_path, rows, length_m):
    table = [["Length, m", "Grade, ‰"], rows.split("|")]
    assert read(tmp_path, table).project.profile.profile_elements[0].length_m == length_m


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("Length, m|Grade, ‰\n1,250|4", "cell A2: “1,250” can be 1.25 or 1250"),
        ("Length, m|Grade, %\n1250|4", "often typed for ‰"),
        ("Category|Displacement\npassenger|1.1", "“Trains a day” it needs these columns: “Pairs”"),
    ],
)
def test_refusals_name_the_cause(tmp_path, table, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, table)


def test_undated_logs_of_two_days_are_not_added_up(tmp_path):
    day = "Поезд|Прибытие|Путь\n{}|9:40|2"
    with pytest.raises(InputError, match="only one of the two"):
        read(tmp_path, {"first": day.format(2401), "second": day.format(2403)})
