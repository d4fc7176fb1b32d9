import os

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if os.name == "nt":  # there the offscreen platform finds no fonts by itself
    os.environ.setdefault("QT_QPA_FONTDIR", f"{__file__}/../../resources/fonts")

from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings
from PySide6.QtCore import QSettings

from railcap_engine.files.examples import load_example
from railcap_engine.files.project_file import save_project
from railcap_gui import cli
from railcap_gui.shell.application import open_window
from railcap_gui.shell.language import use_language
from tests.support.jobs import finish_jobs

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_preferences(qapp, tmp_path_factory):
    """Every test starts in English, with preferences and recovery files of its own."""
    folder = tmp_path_factory.mktemp("preferences")
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    yield folder
    use_language("en")


def _let_go(window):
    """So that closing asks nothing, and no job runs on into the next test."""
    window.session.undo_stack.setClean()
    window.jobs.discard_all()
    finish_jobs(window)


@pytest.fixture
def window(qtbot):
    """The real main window on its start page."""
    window = open_window(language="en")
    window.showNormal()
    window.resize(1366, 705)
    qtbot.addWidget(window, before_close_func=_let_go)
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    return window


@dataclass
class Outcome:
    status: int
    out: str
    err: str


@pytest.fixture
def railcap(capsys):
    """Runs the command line: `railcap("capacity", path, "--json").out`."""

    def run(*words):
        status = cli.main([str(word) for word in words])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def study(tmp_path):
    """A saved project."""
    path = tmp_path / "Ангрен – Поп.railcap"
    save_project(load_example("angren-pop"), path)
    return path
