"""Times ALTRIOS 1.1's speed-limited run, with history, on its bundled route; prints JSON.

ALTRIOS needs numpy 1.x, so test_traction.py starts this with an interpreter of its own.
"""

import json
import time

import altrios as alt

ROUNDS = 5
SAVE_EVERY_STEP = 1


def simulation():
    root = alt.resources_root()
    names = ("Manifest_Loaded", "Manifest_Empty")
    wagons = alt.TrainConfig(
        rail_vehicles=[alt.RailVehicle.from_file(root / f"rolling_stock/{n}.yaml") for n in names],
        n_cars_by_type=dict.fromkeys(names, 50),
        train_length_meters=None,
        train_mass_kilograms=None,
    )
    builder = alt.TrainSimBuilder(
        train_id="0",
        origin_id="Minneapolis",
        destination_id="Superior",
        train_config=wagons,
        loco_con=alt.Consist([alt.Locomotive.default()] * 2, SAVE_EVERY_STEP),
    )
    places = alt.import_locations(root / "networks/default_locations.csv")
    return builder.make_speed_limit_train_sim(location_map=places, save_interval=SAVE_EVERY_STEP)


def main():
    network = alt.Network.from_file(alt.resources_root() / "networks/Taconite-NoBalloon.yaml")
    train = simulation()
    times, _ = alt.make_est_times(train, network)
    (path,) = alt.run_dispatch(network, alt.SpeedLimitTrainSimVec([train]), [times], False, False)
    seconds = []
    for _ in range(ROUNDS):
        train = simulation()
        start = time.perf_counter()
        train.walk_timed_path(network=network, timed_path=path)
        seconds.append(time.perf_counter() - start)
    result = train.to_pydict()
    km, points = result["state"]["total_dist_meters"] / 1000, len(result["history"]["time_seconds"])
    print(json.dumps({"seconds": min(seconds), "km": km, "points": points}))


if __name__ == "__main__":
    main()
