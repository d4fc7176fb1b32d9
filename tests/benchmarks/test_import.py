"""Reading long tables in every format, and a sheet with a million formatted empty rows."""

import zipfile

import pytest

from railcap_engine.files.inputs import read_inputs
from tests.support.file_formats import WRITERS, write_table


def section_rows(count):
    yield ["№", "Перегон", "Расстояние, км", "Время хода, нечет., мин", "Время хода, чет., мин"]
    for n in range(count):
        yield [n + 1, f"Разъезд {n} – Разъезд {n + 1}", f"{10 + n % 9},5", 20 + n % 7, 21 + n % 5]


def log_rows(count):
    yield ["Park", "Train", "Arrival", "Track", "Dwell, min", "Departure", "Train type"]
    for n in range(count):
        arrival, departure = (f"{(n + later) % 24}:{n % 60:02d}" for later in (0, 2))
        yield [f"Park {n % 3}", 2000 + n, arrival, 1 + n % 30, 120, departure, "Passing"]


@pytest.mark.parametrize("count", [1_000, 10_000])
@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("rows", [section_rows, log_rows])
def test_import(benchmark, tmp_path, rows, name, count):
    path = write_table(tmp_path, name, rows(count))
    benchmark.extra_info["target"] = "10,000 rows within 2 s"
    project = benchmark.pedantic(read_inputs, ([path],), rounds=3).project
    assert len(project.line.sections or project.station_studies.train_log) == count


@pytest.mark.parametrize("empty_rows", [100_000, 1_000_000])
def test_formatted_empty_rows(benchmark, tmp_path, empty_rows):
    cells = "".join(f'<c r="{column}{{0}}" s="0"/>' for column in "ABCDE")
    padding = "".join(f'<row r="{{0}}">{cells}</row>'.format(n + 20) for n in range(empty_rows))
    path = tmp_path / "formatted.xlsx"
    with (
        zipfile.ZipFile(write_table(tmp_path, "table.xlsx", section_rows(7))) as small,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as padded,
    ):
        for name in small.namelist():
            end = b"</sheetData>"
            padded.writestr(name, small.read(name).replace(end, padding.encode() + end))
    benchmark.extra_info["target"] = "a million formatted empty rows within 3 s"
    assert len(benchmark.pedantic(read_inputs, ([path],), rounds=2).project.line.sections) == 7
