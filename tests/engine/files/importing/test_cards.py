"""Cards of locomotives and wagons, textbook symbols, and lists of an assignment's figures."""

import pytest

from tests.support.import_sheets import imported, unasked, values

LOCOMOTIVE = "name traction mass_t length_m design_speed_kmh design_effort_kn starting_effort_kn"


@pytest.mark.parametrize(
    "text",
    [
        """Технические данные тепловоза 2ТЭ116
№|Наименование параметра|Обозначение|Ед. изм.|Значение
1|Расчётная масса|P|т|276
2|Длина по осям автосцепок|lл|м|36
3|Расчётная сила тяги|Fкр|Н|496000
4|Расчётная скорость|Vр|км/ч|24,2
5|Сила тяги при трогании с места|Fк тр|кН|797
6|Осевая формула||-|2(3о-3о)""",
        """Lokomotiv seriyasi|2ТЭ116|
Og'irligi|276|t|xizmat og'irligi
Uzunligi|36|m
Hisobiy tortish kuchi, kN|496||pasport bo'yicha
Hisobiy tezlik, km/soat|24,2|
Joyidan qo'zg'alishdagi tortish kuchi, kN|797|""",
        "Серия|P, т|lл, м|Vр, км/ч|Fкр, кН|Fк.тр, кН\n2ТЭ116|276|36|24,2|496|797",
    ],
)
def test_one_locomotive_in_many_forms(text):
    found = values(unasked(text).rolling_stock.locomotives, *LOCOMOTIVE.split())
    assert found == [("2ТЭ116", "diesel", 276, 36, 24.2, 496, 797)]


@pytest.mark.parametrize(
    ("heading", "name", "traction"),
    [
        *(("Серия", name, "diesel") for name in ("2TE10M", "ТЭП70БС", "UzTE16M", "2М62", "ЧМЭ3")),
        *(("Серия", name, "electric") for name in ("3ВЛ80С", "2ЭС5К", "O'zbekiston", "2UZ-ELR")),
        ("Teplovoz", "Evolution", "diesel"),
        ("Электровоз", "Синара", "electric"),
    ],
)
def test_traction_is_told_by_the_series_or_the_heading(heading, name, traction):
    outcome = imported(f"{heading}|Масса, т|Fкр, кН\n{name}|200|450")
    assert outcome.project.rolling_stock.locomotives[0].traction == traction
    assert not outcome.remarks


def test_traction_that_nothing_tells_is_pointed_out():
    [remark] = imported("Серия|Масса, т|Fкр, кН\nСинара|200|450").remarks
    assert "electric or diesel" in str(remark.message)


def test_a_wagons_card():
    card = "Полувагон 12-132\nГрузоподъёмность, т|69,5|по паспорту\nТара, т|24\nЧисло осей|4"
    types = unasked(card).rolling_stock.wagon_types
    assert values(types, "name", "capacity_t", "tare_t") == [("Полувагон 12-132", 69.5, 24)]
    mix = unasked(f"{card}\nМасса брутто, т|92").rolling_stock.wagons
    assert values(mix, "share_percent", "axle_load_t") == [(100, 23)]


def test_shares_by_mass_and_from_counts():
    stock = unasked("Состав, % по массе\nТип вагона|Доля, %\n4-осные|100").rolling_stock
    assert stock.wagon_shares == "mass"
    stock = unasked(
        "Род вагона|Кол-во вагонов|Число осей\nкрытый|20|4\nцистерна|30|4"
    ).rolling_stock
    assert values(stock.wagons, "share_percent") == [(40,), (60,)]


def test_efforts_go_to_the_locomotive_that_is_named():
    locomotives = "Серия|Масса, т\n2TE10M|276\nVL80S|192"
    efforts = "Тяговая характеристика {}\nV, км/ч|0|50\nFк, кН|678|480"
    found = unasked(locomotives, efforts.format("ВЛ80С")).rolling_stock.efforts
    assert values(found, "locomotive", "effort_kn") == [("VL80S", 678), ("VL80S", 480)]
    [question] = imported(locomotives, efforts.format("ВЛ10")).blocking
    assert "none of the project's locomotives" in str(question.message)


def test_an_assignment_gives_settings_trains_and_a_locomotive():
    project = unasked("""Исходные данные
Серия локомотива|ВЛ10
Масса локомотива, т|184
Расчётная сила тяги, кН|451
Расчётная скорость, км/ч|46,7
Руководящий уклон iр, ‰|9
Масса состава, т|3800
Число пар пассажирских поездов|5""")
    assert values(project.rolling_stock.locomotives, "name", "mass_t") == [("ВЛ10", 184)]
    assert (project.profile.grade_even, project.profile.grade_odd) == (9, 9)
    assert (project.traffic.mass_even_t, project.traffic.mass_odd_t) == (3800, 3800)
    assert values(project.traffic.flows, "category", "pairs") == [("passenger", 5)]


def test_a_forecast_in_thousands_of_tonnes():
    forecast = unasked("Годы|2026|2030\nГрузопоток, тыс. т|9500|12000").planning.forecast
    assert values(forecast, "year", "demand_mt") == [(2026, 9.5), (2030, 12)]
