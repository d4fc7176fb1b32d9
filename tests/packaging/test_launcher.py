"""The launcher's decisions. CI runs it for real, from a fresh clone."""

import re
import string
import subprocess
import sys

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import benchmarks
import environment
import launch
import system_libraries
from launcher_messages import MESSAGES, Stop

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="Linux's libraries")


def test_every_dependency_has_a_pin_and_no_pin_has_an_address():
    lines = [line for line in environment.PINS.read_text().splitlines() if line[0] != "#"]
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+", line) for line in lines)
    pins = {canonicalize_name(line.partition("==")[0]): line.partition("==")[2] for line in lines}
    for needed in map(Requirement, environment.requirements("dev")):
        assert pins[canonicalize_name(needed.name)] in needed.specifier


def test_every_message_has_three_languages_with_the_same_placeholders():
    for lines in MESSAGES.values():
        fields = [{part[1] for part in string.Formatter().parse(line)} - {None} for line in lines]
        assert fields[0] == fields[1] == fields[2]
        assert re.search("[а-я]", lines[1])


@pytest.fixture
def pip(tmp_path, monkeypatch):
    """An environment whose commands are noted, not run. Those with a word in `failing` fail."""
    pytest.importorskip("ensurepip", reason="the embeddable Python makes no environments")

    class Pip:
        def __init__(self):
            self.commands, self.failing = [], set()

        def succeeds(self, *command):
            self.commands.append(command)
            environment.FOLDER.mkdir(exist_ok=True)
            return not self.failing & set(command)

    pip, pins = Pip(), tmp_path / "pins.txt"
    pins.write_text("numpy==2.0")
    monkeypatch.setattr(environment, "FOLDER", tmp_path / ".venv")
    monkeypatch.setattr(environment, "PINS", pins)
    monkeypatch.setattr(environment, "_succeeds", pip.succeeds)
    monkeypatch.setattr(environment, "_runs", lambda *_: environment.FOLDER.exists())
    return pip


def test_the_environment_is_made_once_and_added_to_only_when_more_is_needed(pip):
    for extra in ("", "", "test", "", "test"):
        environment.prepare_environment(extra)
    made, product, tests = pip.commands
    assert "venv" in made and "pytest" not in product and "pytest" in tests
    environment.PINS.write_text("numpy==2.1")
    environment.prepare_environment()
    assert pip.commands[3:] == [product]


def test_pins_that_do_not_install_are_dropped_aloud(pip, capsys):
    pip.failing = {"--constraint"}
    environment.prepare_environment()
    assert "--constraint" not in pip.commands[-1]
    assert "The tested versions" in capsys.readouterr().err


def test_a_failed_installation_is_tried_again_next_time(pip):
    pip.failing = {"install"}
    with pytest.raises(Stop, match="no_packages"):
        environment.prepare_environment()
    pip.failing, pip.commands = set(), []
    environment.prepare_environment()
    assert len(pip.commands) == 1


@pytest.mark.parametrize("words", [["windows"], ["kit", "3.13"], ["pins"]])
def test_the_windows_commands_are_one_program(monkeypatch, words):
    monkeypatch.chdir(environment.ROOT)
    monkeypatch.setattr(launch, "ensure_libraries", lambda **_: None)
    monkeypatch.setattr(launch, "prepare_environment", lambda _: "python")
    monkeypatch.setattr(launch, "_hand_over", lambda command, _: command)
    assert launch.launch(words)[1].endswith("windows_delivery.py")


def test_an_old_python_is_told_so(monkeypatch):
    monkeypatch.setattr(launch, "OLDEST_PYTHON", (4, 0))
    with pytest.raises(Stop, match="old_python"):
        launch.launch([])


IN_THIS_ENVIRONMENT = """
import sys
sys.path.insert(0, sys.argv[1])
import launch
launch.prepare_environment = lambda: sys.executable
launch.ensure_libraries = lambda **_: None
sys.exit(launch.launch(sys.argv[2:]))
"""


@pytest.mark.parametrize(("setting", "status"), [("window_min=60", 0), ("window_min=x", 2)])
def test_arguments_reach_railcap_in_the_users_own_folder(study, setting, status):
    words = ["capacity", study.name, "--json", "--set", setting]
    command = [sys.executable, "-c", IN_THIS_ENVIRONMENT, environment.PINS.parent, *words]
    done = subprocess.run(command, cwd=study.parent, capture_output=True)
    assert done.returncode == status
    assert (b'"freight_pairs": 11' in done.stdout) == (status == 0)


@linux_only
@pytest.mark.parametrize(
    ("manager", "command"),
    [
        ("apt-get", "sudo apt-get install libegl1 libxcb-cursor0"),
        ("dnf", "sudo dnf install 'libEGL.so.1()(64bit)' 'libxcb-cursor.so.0()(64bit)'"),
        ("pacman", "libEGL.so.1 libxcb-cursor.so.0"),
    ],
)
def test_libraries_that_cannot_be_installed_are_named_exactly(monkeypatch, manager, command):
    lacking = {"libEGL.so.1", "libxcb-cursor.so.0"}
    monkeypatch.setattr(system_libraries, "_loads", lambda name: name not in lacking)
    monkeypatch.setattr(system_libraries.shutil, "which", lambda name: name == manager)
    monkeypatch.setattr(system_libraries.os, "geteuid", lambda: 1000)
    with pytest.raises(Stop) as stop:
        system_libraries.ensure_libraries(for_screen=True, required=True)
    assert stop.value.values == {"command": command}


def test_the_benchmark_table_has_each_size_its_figures_and_any_failure(
    tmp_path, monkeypatch, capsys
):
    def measure(_folder, test):
        extra = {"target": "50 ms", "peak_memory_mb": 91.4, "gap_share": 0.12345}
        results = {"benchmarks": [{"stats": {"median": 0.01234}, "extra_info": extra}]}
        return subprocess.CompletedProcess([], int("[70]" in test), "", ""), results

    listing = "a/test_line.py::test_an_edit[7]\na/test_line.py::test_an_edit[70]\n\n2 tests"
    monkeypatch.setattr(
        benchmarks, "_pytest", lambda *_: subprocess.CompletedProcess([], 0, listing)
    )
    monkeypatch.setattr(benchmarks, "_measure", measure)
    assert benchmarks.report(tmp_path) == 1
    assert capsys.readouterr().out.splitlines()[-2:] == [
        "| line | an edit | 7 | 12.3 ms | 91 MB | 50 ms | gap share: 0.123 |",
        "| line | an edit | 70 | FAILED |  |  |  |",
    ]
