"""Saving and opening a project with a whole timetable in it. Autosave costs one save."""

import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.files.project_file import open_project, save_project
from railcap_engine.model.edits import with_rows
from railcap_engine.model.graph import TimetableRow


@pytest.fixture(params=[60, 600], ids="{} trains at 20 stations".format)
def project(request):
    rows = (
        TimetableRow(train=str(train), station=f"S{stop}", arrival=stop, departure=stop + 1)
        for train in range(request.param)
        for stop in range(20)
    )
    return with_rows(load_example("angren-pop"), "timetable", rows)


def test_save(benchmark, project, tmp_path):
    path = tmp_path / "study.railcap"
    benchmark.pedantic(save_project, (project, path), rounds=5, warmup_rounds=1)
    assert open_project(path) == project
    benchmark.extra_info.update(
        target="50 ms at the usual size", file_kb=path.stat().st_size // 1000
    )


def test_open(benchmark, project, tmp_path):
    path = tmp_path / "study.railcap"
    save_project(project, path)
    assert benchmark.pedantic(open_project, (path,), rounds=5, warmup_rounds=1) == project
    benchmark.extra_info["target"] = "50 ms at the usual size"
