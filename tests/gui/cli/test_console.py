import io
import sys

import pytest

from railcap_gui.cli.console import prepare_streams


@pytest.mark.parametrize("code_page", ["cp1252", "cp437", "ascii"])
def test_redirected_output_keeps_its_russian(monkeypatch, code_page):
    file = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(file, code_page))
    prepare_streams()
    print("17,83 пары, α ≥ 0,9", end="", flush=True)
    assert file.getvalue().decode("utf-8") == "17,83 пары, α ≥ 0,9"
