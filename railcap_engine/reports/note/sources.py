"""The works that formulas cite, and where an example departs from their figures."""

from collections.abc import Mapping, Sequence

from railcap_engine.i18n import Label, Text, tr
from railcap_engine.model.project import Project
from railcap_engine.reports.note.structure import Prose, Voice
from railcap_engine.working import (
    BUTUNOV_STATION_Q,
    KHUSENOV_ANGREN_POP,
    KHUSENOV_MASS_STANDARDS,
    KHUSENOV_NON_STOP,
    RASULOV_MIXED_TRAFFIC,
    TEXTBOOK,
)

PUBLISHED = "published"
"""The subject of a caveat that sets a result beside a published one. Only the note prints it."""

# A paper is cited in the language of its title.
REFERENCES: Mapping[Label, Label] = {
    KHUSENOV_ANGREN_POP: (
        "Khusenov U., Masharipov M., Suyunbayev Sh., Toychiyev J. Methods to increase the "
        "throughput and carrying capacity of the “Angren-Pop” railway section in line with "
        "expected transit freight flows from the “China-Uzbekistan-Kyrgyzstan” railway project. "
        "2025. doi:10.21595/mme.2025.25567."
    ),
    KHUSENOV_MASS_STANDARDS: (
        "Khusenov U., Masharipov M., Bozorov R., Umirzakov D. Enhancing the carrying capacity of "
        "complex mountain railway sections through the optimization of train mass standards. 2025."
    ),
    KHUSENOV_NON_STOP: (
        "Khusenov U., Bakoev A., Bakhtiyorov M. Assessment of the impact of non-stop train "
        "crossing on the line capacity of single-track railway sections. Journal of Transport, "
        "3(2), 2026."
    ),
    RASULOV_MIXED_TRAFFIC: (
        "Rasulov M., Masharipov M., Sattorov S., Bozorov R. Study of specific aspects of "
        "calculating the throughput of freight trains on two-track railway sections with mixed "
        "traffic."
    ),
    BUTUNOV_STATION_Q: (
        "Butunov D. B., Jonuzokov Ch. B. Calculation of the throughput and processing capacities "
        "of the “Q” station."
    ),
    TEXTBOOK: tr("Teaching material on railway operation and traction calculations."),
}


def source_list(sources: Sequence[Label]) -> list[Prose]:
    return [Prose(REFERENCES[one], Voice.REMARK, f"{n}.") for n, one in enumerate(sources, 1)]


def departures(project: Project) -> list[Prose]:
    caveats = project.description.caveats
    return [Prose(Text(c.text), marker="–") for c in caveats if c.subject == PUBLISHED and c.text]
