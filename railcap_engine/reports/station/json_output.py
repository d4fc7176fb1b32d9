"""A station study as `railcap station --json` prints it."""

from typing import Any

from railcap_engine.model.station import Basis
from railcap_engine.station.capacity import Limit, StationCapacity
from railcap_engine.station.logs.train_log import Dwell, TrainLog
from railcap_engine.station.results import StationResult
from railcap_engine.working import value_of


def study_json(result: StationResult) -> dict[str, Any]:
    return {
        "study": result.study.name,
        **_capacity_json(result.capacity),
        "variants": [{"name": v.name, **_capacity_json(v.capacity)} for v in result.variants],
        **(_log_json(result.log) if result.log.stays else {}),
        "log_means": [
            {"facility": logged.facility, **{key: m.value for key, m in logged.means.items()}}
            for logged in result.means
        ],
    }


def _name(limit: Limit | None) -> str | None:
    return limit.facilities[0].name if limit else None


def _capacity_json(capacity: StationCapacity) -> dict[str, Any]:
    limits = capacity.limits()
    return {
        "facilities": [
            {
                "name": facility.name,
                "kind": facility.kind,
                **{f"{basis}_wagons": value_of(facility.wagons(basis)) for basis in Basis},
                "load_wagons": value_of(facility.load),
                "utilisation_percent": value_of(facility.utilisation),
            }
            for facility in capacity.facilities
        ],
        "bottleneck": _name(capacity.weak_spot()),
        "normative_bottleneck": _name(capacity.weak_spot(Basis.NORMATIVE)),
        "limits": [
            {"names": [f.name for f in limit.facilities], "wagons": limit.wagons.value}
            for limit in limits
        ],
    }


def _log_json(log: TrainLog) -> dict[str, Any]:
    return {
        "dwell_total_min": log.dwell_total.value,
        "dwell": [
            {
                "park": park.name,
                **_dwell_json(park),
                "kinds": [{"kind": kind.name, **_dwell_json(kind)} for kind in park.kinds],
            }
            for park in log.parks
        ],
        "faults": [
            {
                "kind": fault.kind,
                "row": fault.stay.entry.row + 1,
                "train": fault.stay.record.train,
                "track": fault.stay.record.track,
                **({"other_train": fault.other.record.train} if fault.other else {}),
            }
            for fault in log.faults
        ],
    }


def _dwell_json(dwell: Dwell) -> dict[str, Any]:
    return {
        "trains": len(dwell.stays),
        "total_min": value_of(dwell.total),
        "mean_min": value_of(dwell.mean),
    }
