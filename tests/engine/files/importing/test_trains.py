"""Printed timetables, and logs of several days."""

import csv
import json
from itertools import pairwise

import pytest

from tests.support.import_sheets import answered, imported, read, unasked, values
from tests.support.paths import SHARED

LINE = "Перегон|Чет|Нечет\nАлмазар – Бешкент|17|19\nБешкент – Гулбог|22|21"
DOWN = [("Алмазар", None, 1420), ("Бешкент", 1435, 7), ("Гулбог", 28, None)]
MOSCOW = SHARED / "public" / "timetables" / "moscow-golitsyno-timetable.csv"


def calls(project):
    return values(project.graph.timetable, "station", "arrival", "departure")


@pytest.mark.parametrize(
    "text",
    [
        "Станция||6002/6001\nАлмазар|отпр.|23.40\nБешкент|приб.|23.55\n|отпр.|0.07\nГулбог|приб.|0.28",
        "Станция||6001\nГулбог|отпр.|0:28\nБешкент|приб.|0:07\n|отпр.|23:55\nАлмазар|приб.|23:40",
        "Станция|54\n\nАлмазар|23:40\nБешкент|23:55/0:07\n\nГулбог|0:28",
        "Станция|54\nАлмазар отпр.|23:40\nБешкент приб.|23:55\nБешкент отпр.|0:07\nГулбог|0:28",
        "№ поезда|54|\nСтанция|приб.|отпр.\nАлмазар||23-40\nБешкент|23-55|0-07\nГулбог|0-28|",
        "Станция|№ 54|\n|приб.|стоянка\nАлмазар|23:40|\nБешкент|23:55|12\nГулбог|0:28|",
        "№ поезда|Алмазар|Бешкент||Гулбог\n|отпр.|приб.|отпр.|приб.\n54|23:40|23:55|0:07|0:28",
        "Поезд № 54\nСтанция|Прибытие|Отправление\n"
        "Алмазар||23:40\nБешкент|23:55|0:07\nГулбог|0:28|",
        "Остановочные пункты|6002\nДарё|23:20\nст. Алмазар|23:40\nо.п. 5 км|-\n"
        "рзд. Бешкент|23:55/0:07\nпл. Сад|0:15\nГулбог|0:28\nЁнгок|0:50\nВремя в пути|1:30",
    ],
)
def test_one_train_in_many_forms(text):
    project = unasked(LINE, text)
    assert calls(project) == DOWN
    assert project.graph.timetable[0].category in ("suburban", "passenger")


def test_what_is_beyond_the_line_is_counted():
    text = "Станция|6002|6004\nБешкент|7:40|\nГулбог|7:55|8:55\nДарё|8:10|9:10\nЁнгок|8:20|9:20"
    said = " ".join(str(remark.message) for remark in imported(LINE, text).remarks)
    assert "passed over (2): Дарё, Ёнгок" in said and "passed over (1): 6004" in said


def test_a_misspelt_station_is_no_halt():
    text = f"{LINE}\n\nСтанция|54\nАлмазар|7:40\nБишкент|7:55\nГулбог|8:28"
    assert len(calls(answered(text, "They are the same stations"))) == 3
    assert len(calls(answered(text, "They are other places"))) == 2


def test_a_number_that_comes_again_is_another_train():
    rows = unasked("Станция|6002|6002\nА|7:40|9:40\nБ|7:55|9:55").graph.timetable
    assert [row.train for row in rows] == ["6002", "6002", "6002 (2)", "6002 (2)"]


@pytest.mark.skipif(not MOSCOW.exists(), reason="the public timetable is absent")
def test_a_published_suburban_timetable(tmp_path, railcap):
    stations = ["Москва-Белорусская", "Фили", "Кунцево-1", "Одинцово", "Голицыно", "Кубинка-1"]
    line = tmp_path / "line.csv"
    rows = "".join(f"{a},{b},6,6,2,automatic\n" for a, b in pairwise(stations))
    line.write_text(f"From,To,Even,Odd,Main tracks,Block\n{rows}", encoding="utf-8")
    outcome = railcap("graph", line, MOSCOW, "--no-build", "--json")
    assert outcome.status == 0, outcome.err
    trains = json.loads(outcome.out)["trains"]
    found = {train["number"].split("/")[0]: train["calls"] for train in trains}
    _, numbers, _, *printed = csv.reader(MOSCOW.read_text(encoding="utf-8").splitlines())
    for column, number in enumerate(numbers[1:], 1):
        times = {
            row[0].removesuffix(" отпр."): int(clock[0]) * 60 + int(clock[1])
            for row in printed
            if len(clock := row[column].split(".")) == 2 and clock[0].isdigit()
        }
        right = {station: times[station] for station in stations if station in times}
        own = found.pop(number.split()[0], [])
        got = {c["station"]: (c["departure"] or c["arrival"]) % 1440 for c in own}
        assert len(right) < 2 or right.items() <= got.items(), number
    assert not found


def stays(project):
    return values(project.station_studies.train_log, "arrival", "departure")


TWO_DAYS = [(1350, 1500), (1560, 3120)]


@pytest.mark.parametrize(
    "rows",
    [
        "Дата|Поезд|Прибытие|Отправление|Простой, ч\n"
        "31.12.25|1|22:30|1:00|2,5\n01.01.26|2|2:00|4:00|26",
        "Поезд|Прибытие||Отправление|\n|дата|время|дата|время\n"
        "1|09.12|22:30|10.12|01:00\n2|10.12|2:00|11.12|4:00",
        "Поезд|Прибытие|Отправление\n9 декабря 2025 г.\n1|22:30|1:00\n"
        "10 декабря 2025 г.\n2|2:00|11.12.2025 4:00",
        "Train|Arrival|Departure\n1|2025-12-09 22:30|2025-12-10 01:00\n"
        "2|2025-12-10 02:00|2025-12-11 04:00",
    ],
)
def test_a_log_of_several_days(rows):
    assert stays(unasked(rows)) == TWO_DAYS


def test_a_sheet_for_each_day(tmp_path):
    day = "Поезд|Прибытие|Путь\n2401|9:40|2"
    loaded = read(tmp_path, {"07.05.2025": day, "08.05.2025": day})
    assert stays(loaded.project) == [(580, None), (2020, None)]


@pytest.mark.parametrize(
    ("left", "cause"), [("08.12.2025", "left before it arrived"), ("09.02.2026", "31 days")]
)
def test_dates_that_cannot_be_are_refused(left, cause):
    [refusal] = imported(f"Поезд|Прибытие|Отправление\n1|09.12.2025 7:30|{left} 9:00").blocking
    assert cause in str(refusal.message)
