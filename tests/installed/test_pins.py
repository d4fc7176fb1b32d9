from importlib.metadata import distributions

from dependencies import follow
from environment import PINS, requirements


def test_the_checks_run_on_exactly_the_pinned_versions():
    used, unmet = follow(requirements("dev"), distributions(), {})
    pins = {*PINS.read_text().splitlines(), "setuptools"}  # which comes with the environment
    assert unmet == []
    assert [d.name for d in used if not {d.name, f"{d.name}=={d.version}"} & pins] == []
