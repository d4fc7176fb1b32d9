"""What can limit a line besides its sections: stations, power supply and depots."""

from typing import Annotated

from railcap_engine.i18n import tr
from railcap_engine.model.fields.declaration import About, AboutTable, Choice, Record
from railcap_engine.model.fields.units import PERCENT
from railcap_engine.model.station_logs import FACILITY, STUDY


class LimitKind(Choice):
    STATION = "station", tr("station"), "станции", "bekat"
    THROAT = "throat", tr("throat"), "горловины", "стрелочная горловина"
    POWER_SUPPLY = (
        "power supply",
        tr("power supply"),
        "power",
        "энергоснабжение",
        "тяговое электроснабжение",
        "устройства электроснабжения",
    )
    DEPOT = "depot", tr("depot"), "деповское хозяйство", "локомотивное депо"
    OTHER = "other", tr("other"), "прочие", "другое"


class OtherLimit(Record):
    """Either pairs from another study, or a facility of one of the project's station studies."""

    name: Annotated[
        str,
        About(tr("Limit"), key=True, names="limit", aliases=("ограничение", "элемент", "cheklov")),
    ] = ""
    kind: Annotated[
        LimitKind | None, About(tr("Kind"), key=True, aliases=("вид", "тип", "turi"))
    ] = None
    pairs: Annotated[
        float | None,
        About(
            tr("Pairs"),
            symbol=tr("N_lim"),
            above=0,
            at_most=2000,
            hint=tr("The pairs a day of all trains that it allows, from another study."),
            aliases=("пар",),
        ),
    ] = None
    facility: Annotated[
        str,
        About(
            FACILITY.label,
            refers_to="facility",
            hint=tr("In place of the pairs: a facility of a station study. It caps freight only."),
            aliases=FACILITY.aliases,
        ),
    ] = ""
    share_percent: Annotated[
        float,
        About(
            tr("Share for this line"),
            PERCENT,
            tr("s_line"),
            above=0,
            at_most=100,
            hint=tr("The share of the facility's trains that run on this line."),
        ),
    ] = 100
    study: Annotated[
        str,
        About(
            STUDY.label,
            hint=tr("Needed only where several station studies have a facility of this name."),
            aliases=STUDY.aliases,
        ),
    ] = ""


class Limits(Record):
    other_limits: Annotated[
        tuple[OtherLimit, ...], AboutTable(tr("Other limits"), ("limits", "ограничения"))
    ] = ()
