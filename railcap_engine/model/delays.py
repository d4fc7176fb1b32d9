"""How late trains enter the line, and how the dispatcher deals with them."""

from typing import Annotated

from railcap_engine.i18n import tr
from railcap_engine.model.fields.declaration import AUTO, About, AboutTable, Choice, Record
from railcap_engine.model.fields.units import MIN
from railcap_engine.model.traffic import Category


class Dispatching(Choice):
    PRIORITY = "priority", tr("passenger trains first")
    KEEP_ORDER = "keep-order", tr("the timetable's order")


class EntryDelay(Record):
    """A train of the category is late with this probability, by an exponential delay."""

    category: Annotated[Category | None, About(tr("Category"), key=True)] = None
    late_share: Annotated[
        float | None,
        About(
            tr("Share of late trains"),
            symbol=tr("p_late"),
            at_least=0,
            at_most=1,
            key=True,
            hint=tr("From 0 to 1: the trains that enter the line late. Empty: an assumed share."),
            fallback=AUTO,
        ),
    ] = None
    mean_delay_min: Annotated[
        float | None,
        About(
            tr("Mean delay"),
            MIN,
            tr("d_late"),
            at_least=0,
            at_most=600,
            key=True,
            hint=tr("The mean over the late trains only. Empty: an assumed delay."),
            fallback=AUTO,
        ),
    ] = None


class Delays(Record):
    dispatching: Annotated[
        Dispatching,
        About(
            tr("Dispatching"),
            hint=tr(
                "Either crossings and overtakings are moved so that passenger trains go first, "
                "or every section and station keeps the timetable's order of trains."
            ),
        ),
    ] = Dispatching.PRIORITY
    delay_days: Annotated[
        int | None,
        About(
            tr("Random days"),
            at_least=1,
            at_most=100_000,
            hint=tr("More days give surer means. Empty: as many as take a second or two."),
            fallback=AUTO,
        ),
    ] = None
    delay_seed: Annotated[
        int,
        About(
            tr("Seed of the delays"),
            at_least=0,
            at_most=2**32 - 1,
            hint=tr("The same seed gives the same random days."),
        ),
    ] = 1

    entry_delays: Annotated[
        tuple[EntryDelay, ...], AboutTable(tr("Entry delays"), ("delays", "опоздания"))
    ] = ()
