from itertools import permutations

import pytest

from railcap_engine.files.inputs import read_inputs
from railcap_engine.model.problems import InputError
from railcap_engine.model.schema import tables
from tests.support.import_sheets import values
from tests.support.paths import TEST_DATA

TRAIN = "trains: [{formation: [unit, wagon, wagon]}]\n"
UNIT = """  - {id: unit, vehicle_type: traction unit, length: 15, mass: 80,
     tractive_effort: [[0, 90000], [80, 30000]]}\n"""
WAGON = "  - {id: wagon, vehicle_type: freight, length: 14, mass: 25, load_limit: 59}\n"


@pytest.fixture
def read(tmp_path):
    def read_texts(*texts):
        for number, text in enumerate(texts):
            (tmp_path / f"{number}.yaml").write_text(text)
        return read_inputs(tmp_path / f"{number}.yaml" for number in range(len(texts))).project

    return read_texts


def test_a_train_and_its_vehicles_in_separate_files_in_any_order(read):
    whole = read(f"{TRAIN}vehicles:\n{UNIT}{WAGON}")
    assert values(whole.rolling_stock.wagons, "name", "axle_load_t") == [("wagon", 21)]
    files = (TRAIN, f"vehicles:\n{UNIT}", f"schema_version: 2022.05\nvehicles:\n{WAGON}")
    assert all(read(*texts) == whole for texts in permutations(files))


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        ([f"vehicles:\n{UNIT}"], "0.yaml: It has only vehicles"),
        ([TRAIN, f"vehicles:\n{UNIT}"], "“wagon” is not among the vehicles"),
        (
            [TRAIN, f"vehicles:\n{UNIT}{WAGON}", f"vehicles:\n{WAGON.replace('59', '60')}"],
            "“wagon” is given differently in 1.yaml and 2.yaml",
        ),
        ([TRAIN, f"schema_version: '2031.01'\nvehicles:\n{UNIT}"], "1.yaml.*Version 2031.01"),
        (["schema_version: '2022.04'\npath: {}"], "Version 2022.04"),
        (["paths: [{characteristic_sections: [{position: 0}, {position: 9}]}]"], "is missing"),
    ],
)
def test_refusals(read, texts, cause):
    with pytest.raises(InputError, match=cause):
        read(*texts)


def test_a_path_of_named_values():
    project = read_inputs([TEST_DATA / "importing" / "faults" / "path-2024.yaml"]).project
    elements = tables()["profile_elements"].rows(project)
    assert values(elements, "length_m", "speed_limit_kmh", "grade") == [
        (2500, 70, 0),
        (3700, 60, 4),
    ]
