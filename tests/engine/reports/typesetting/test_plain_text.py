from railcap_engine import Project, Section, in_language, line_capacity, with_rows
from railcap_engine.reports.typesetting.plain_text import running_name
from railcap_engine.reports.typesetting.statement import Meaning


def test_a_station_keeps_its_capital_where_it_opens_a_name():
    section = Section(from_station="Jayhun", to_station="Turon", even_min=20, odd_min=20)
    period = line_capacity(with_rows(Project(), "sections", [section])).period_min
    end = period.inputs["start"]
    for language, opening in (("uz", "Jayhun stansiyasida"), ("en", "crossing at Jayhun")):
        with in_language(language):
            assert running_name(Meaning((), str(end.name), figure=end)).startswith(opening)
