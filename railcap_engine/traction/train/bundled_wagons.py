"""The bundled wagon types and ready mixes.

Their names and statuses are English that stands in the catalogues: show each as `Text(name)`.
"""

import json
from functools import cache
from typing import Any, NamedTuple

from railcap_engine.i18n import Text
from railcap_engine.model.rolling_stock import ReadyMix, WagonShare, WagonType
from railcap_engine.resources import resource_path


class BundledMix(NamedTuple):
    status: Text
    wagons: tuple[WagonShare, ...]
    """Shares are by count."""


def _read(part: str) -> Any:
    return json.loads(resource_path("wagons.json").read_bytes().replace(b'"_:', b'"'))[part]


@cache
def bundled_wagon_types() -> tuple[WagonType, ...]:
    return tuple(WagonType(**row) for row in _read("types"))


@cache
def bundled_mix(choice: ReadyMix) -> BundledMix:
    entry = _read("mixes")[choice]
    return BundledMix(Text(entry["status"]), tuple(WagonShare(**row) for row in entry["wagons"]))
