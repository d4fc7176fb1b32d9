"""Units as they stand in headings and workings."""

from railcap_engine.i18n import tr

MINUTES_PER_DAY = 1440

MIN = tr("min")
HOURS = tr("h")
SECONDS = tr("s")
METRES = tr("m")
KM = tr("km")
KMH = tr("km/h")
TONNES = tr("t")
TONNES_PER_METRE = tr("t/m")
KN = tr("kN")
KW = tr("kW")
N_PER_KN = tr("N/kN")
PERCENT = "%"
PER_MILLE = "‰"
PAIRS_A_DAY = tr("pairs/day")
TRAINS_A_DAY = tr("trains/day")
WAGONS_A_DAY = tr("wagons/day")
MT_A_YEAR = tr("Mt/year")
