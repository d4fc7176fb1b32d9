import gc

import pytest


@pytest.fixture(scope="module", autouse=True)
def _fewer_collections():
    """A workbook is a great many small objects; looking for garbage took a tenth of the time."""
    usual = gc.get_threshold()
    gc.set_threshold(200_000)
    yield
    gc.set_threshold(*usual)
