import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.files.project_file import save_project


@pytest.fixture
def study(tmp_path):
    """A saved project."""
    path = tmp_path / "Ангрен – Поп.railcap"
    save_project(load_example("angren-pop"), path)
    return path
