from railcap_engine import line_capacity, with_rows
from railcap_engine.model import Facility, OtherLimit
from railcap_engine.station.edits import rename_facility, rename_study
from tests.support.lines import line_of


def limited_by_a_park(limit_study):
    park = {"name": "Park", "kind": "park", "tracks": 1, "breaks_min": 0, "wagons_per_train": 50}
    rows = [Facility(**park, study="North", time_per_train_min=120)]
    if limit_study:
        rows.append(Facility(**park, study="South", time_per_train_min=60))
    limit = OtherLimit(name="Yard", kind="station", facility="Park", study=limit_study)
    project = with_rows(line_of([(10, 10)]), "facilities", rows)
    return with_rows(project, "other_limits", [limit])


def freight_pairs(project):
    return line_capacity(project).figures.freight_pairs.value


def test_a_limit_follows_its_facility_through_a_rename():
    project = rename_facility(limited_by_a_park(""), "North", "Park", "Reception")
    assert freight_pairs(project) == 1440 / 120 / 2


def test_a_limit_follows_its_own_study_and_no_other():
    project = rename_facility(limited_by_a_park("North"), "South", "Park", "Transit")
    assert freight_pairs(rename_study(project, "North", "East")) == 1440 / 120 / 2
