"""Declarations that locomotives, wagons and the train share."""

from railcap_engine.i18n import Text, tr
from railcap_engine.model.fields.declaration import About
from railcap_engine.model.fields.units import (
    KMH,
    KN,
    METRES,
    N_PER_KN,
)


def force_field(label: Text, symbol: Text | str, *aliases: str) -> About:
    return About(label, KN, symbol, at_least=1, at_most=10_000, aliases=aliases)


def speed_field(label: Text, symbol: Text | str = "v", *aliases: str) -> About:
    return About(label, KMH, symbol, at_least=1, at_most=400, aliases=aliases)


def factor_field(label: Text, symbol: Text | str, low: float, high: float, hint: Text) -> About:
    return About(label, symbol=symbol, at_least=low, at_most=high, hint=hint)


_OWN = tr("Its own resistance A + B·v + C·v² in N/kN, v in km/h. Empty: the usual formula.")
OWN_A = About(tr("Resistance A"), N_PER_KN, "w_A", at_least=0, at_most=50, hint=_OWN)
OWN_B = About(tr("Resistance B"), symbol="w_B", at_least=0, at_most=1, hint=_OWN)
OWN_C = About(tr("Resistance C"), symbol="w_C", at_least=0, at_most=0.02, hint=_OWN)
LENGTH = About(
    tr("Length"), METRES, tr("l_wagon"), at_least=2, at_most=500, aliases=("длина вагона",)
)
