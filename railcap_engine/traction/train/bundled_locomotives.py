"""The bundled list of locomotives."""

import json
from functools import cache

from railcap_engine.model.fields.values import fold
from railcap_engine.model.rolling_stock import Locomotive
from railcap_engine.resources import resource_path

_LATIN = str.maketrans("бвеклмпстэ", "bveklmpste")  # ВЛ80С is VL80S


@cache
def bundled_locomotives() -> tuple[Locomotive, ...]:
    """Each `status` is English that stands in the catalogues: show it as `Text(status)`."""
    rows = json.loads(resource_path("locomotives.json").read_bytes())
    return tuple(Locomotive(**{**row, "status": row["status"].removeprefix("_:")}) for row in rows)


def name_key(name: str) -> str:
    """What two spellings of one locomotive's name have in common."""
    return fold(name).translate(_LATIN).replace(" ", "")
