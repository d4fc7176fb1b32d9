"""Words that change what a table's figures mean, and the tables that each bears on."""

import re
from enum import Enum
from functools import lru_cache

from railcap_engine.files.importing.headings.table_kinds import (
    PROFILE,
    SECTIONS,
    SETTINGS,
    TIMETABLE,
    TRAIN_LOG,
)
from railcap_engine.files.importing.headings.words import one_script
from railcap_engine.i18n import Text, tr
from railcap_engine.model.fields.values import fold

_IN_HEADINGS = ("headings",)
_RISE = r"(?:подъем|ko'taril|кўтарил|uphill|ascent|\brise)"
_FALL = r"(?:спуск|tushish|тушиш|downhill|descent|\bfall)"
_PLUS, _MINUS = (
    r"(?:\+|плюс|положительн|plus|positive|musbat)",
    r"(?:минус|отрицательн|minus|negative|manfiy)",
)
_LONGEST_TEXT = 400


def _in_one_clause(first: str, second: str, but_not: str) -> str:
    return rf"(?:^|[,;])(?=[^,;]*{first})(?=[^,;]*{second})(?![^,;]*{but_not})"


class Topic(Enum):
    """The words, the tables that they bear on, and what to say if they are not understood."""

    DIRECTION = (
        r"\b(?:не)?чет(?:н\w*|\b)|\bнеч\b|\b(?:even|odd|toq|то[қк])\b|\b(?:juft|жуфт) (?:yo|й)"
        r"|\bобратн|\bteskari|\bqaytish|\breverse",
        (PROFILE, "wagons", "flows", SETTINGS),
        tr("this names a direction, and the figures are not read as of that direction."),
    )
    SLOPE = (
        rf"^\W*(?:{_FALL}\w*|{_RISE}\w*)\W*$|^(?!.*{_RISE})(?!.*(?:{_MINUS}|-|знак|sign)).*{_FALL}",
        (PROFILE,),
        tr("this tells a rise from a fall, but the grades are read by their signs alone."),
    )
    REVERSED_SIGN = (
        f"{_in_one_clause(_PLUS, _FALL, _RISE)}|{_in_one_clause(_MINUS, _RISE, _FALL)}",
        (PROFILE,),
        tr("here a plus seems to be a fall, but it is read as a rise."),
    )
    MULTIPLIER = (
        r"^(?!уклон|крутизн).*\bтыс|\b(?:млн|сотн|сотен|десятк|ming\b|минг\b|mln|thousand|million|hundred)"
        r"|[×xх*·] ?10|\b10 ?(?:\^|[²³⁴⁻])|, ?10+ ?[^\W\d]|\bдан\b(?<=, дан)",
        _IN_HEADINGS,
        tr("the figures are read without this multiplier."),
    )
    PER_SECTION = (
        r"(?:одн\w+|на|\b1|кажд\w+) секци|(?:per|one|each) (?:section|unit)|bir seksiya",
        ("locomotives", "efforts"),
        tr("the figures are read as of the whole locomotive, not of one section."),
    )
    NET_MASS = (
        r"нетто|netto|\bnet\b",
        ("speed_by_mass", "fleet"),
        tr("the masses are read as gross."),
    )
    BY_MASS = (
        r"\bпо (?:масс|вес)|\bby (?:mass|weight)|(?:massa|og'irli)\w* bo'yicha|\bвесов\w+ дол",
        ("wagons",),
        tr("the shares are read as by the number of wagons."),
    )
    OTHER_PERIOD = (
        r"(?:\bв|\bза|/) ?(?:год|месяц|мес\b|недел|час\b)|\b(?:a|per) (?:year|month|week|hour)"
        r"|\b(?:yiliga|oyiga|haftasiga|haftada)|через день",
        ("flows",),
        tr("the figures are read as pairs of trains a day."),
    )
    SINGLE_TRAINS = (
        r"^(?!.*(?:\bпар|pair|juft|жуфт|чет|even|odd|toq|съем|displ)).*"
        r"(?:поездов|poyezdlar soni|поездлар сони|trains)",
        ("flows", *_IN_HEADINGS),
        tr("these may be single trains, but they are read as pairs."),
    )
    ONE_WAY = (
        r"одном направлени|грузовом направлени|one direction|bir yo'nalish",
        ("forecast",),
        tr("the tonnes are read as of both directions together."),
    )
    WITH_ADDITIONS = (
        r"^(?!.*(?:интервал|interval|период)).*"
        r"(?<!без )(?:с учетом|включа\w+|\bс) (?:времени )?(?:на )?(?:разгон|замедлен|стоянк)"
        r"|includ\w+ (?:start|stop|accel)",
        (SECTIONS,),
        tr("the times are read as pure, and starts and stops will be added to them."),
    )
    REDUCED = (
        r"приведен|эквивалентн|keltirilgan|equivalent|compensated",
        (PROFILE, *_IN_HEADINGS),
        tr("this grade seems to include the curves, which will be counted again."),
    )
    CANCELLED = (
        r"отмен[её]н|\bотмена|\bзакрыт|демонтир|cancel|closed|bekor qil|yopil",
        (TIMETABLE, TRAIN_LOG, "station_tracks", "stations", "processing_log"),
        tr("the row is read like the others."),
    )
    DATE = (
        r"(?<![\d.])\d\d?[./]\d\d[./](?:20)?\d\d\b|\b20\d\d-\d\d-\d\d"
        r"|след\w*\.? (?:сут|день|дня)|next day|\+ ?\d ?(?:сут|д|d)|ertasi",
        (TRAIN_LOG,),
        tr("the times are read without this date."),
    )
    DAYS_OF_RUNNING = (
        r"\bпо (?:не)?четным|\bпо (?:будн|выходн|рабоч)"
        r"|\bкроме (?:пн|вт|ср|чт|пт|сб|вс|суб|воскр|вых)"
        r"|через день|\b(?:пн|вт|ср|чт|пт|сб|вс)\b|\b(?:weekdays|weekends)|\b(?:mon|sat|sun)\b"
        r"|\b(?:toq|juft|ish|dam olish) kunlar|kunora|shanba|\b(?:odd|even) days",
        (TIMETABLE,),
        tr("days of running are not read, so all the trains are put on one day's graph."),
    )
    TIMES = (
        r"^\d\d?[:.][0-5]\d(?::\d\d)?$",
        (TIMETABLE,),
        tr("this time is of no train, so it is not read. Head its column with a train's number."),
    )

    def __init__(self, pattern: str, tables: tuple[str, ...], doubt: Text) -> None:
        self.pattern, self.doubt = re.compile(pattern), doubt
        self.tables = frozenset(tables) - set(_IN_HEADINGS)
        self.only_in_headings = _IN_HEADINGS[0] in tables


@lru_cache(maxsize=4096)
def topics_in(text: str, table: str, is_heading: bool) -> tuple[Topic, ...]:
    folded = fold(one_script(text[:_LONGEST_TEXT]))
    return tuple(
        topic
        for topic in Topic
        if (table in topic.tables or not topic.tables)
        and (is_heading or not topic.only_in_headings)
        and topic.pattern.search(folded)
    )
