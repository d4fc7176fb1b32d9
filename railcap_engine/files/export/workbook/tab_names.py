"""Names for tabs, which Excel holds to 31 letters."""

from collections.abc import Callable

from railcap_engine.i18n import Label, tr

LONGEST_NAME = 31

_NUMBER_LENGTH = len(" (10)")
_SHORT_NAMES = {
    "capacity": tr("Capacity"),
    "mixed_traffic": tr("High-speed trains"),
    "stations": tr("Station"),
    "processing_log": tr("Hump log"),
    "category_times": tr("Times by category"),
}
_FURTHER_ANSWERS = {"mass": tr("Best mass")}


def tab_name(
    key: str, *titles: Label, is_taken: Callable[[Label], bool] = lambda _: False
) -> Label:
    """The first title that fits whole, or else the short name of the part or table `key`."""
    fitting = (
        title
        for title in titles
        if 0 < len(str(title)) <= LONGEST_NAME - _NUMBER_LENGTH * is_taken(title)
    )
    return next(fitting, _SHORT_NAMES.get(key, titles[-1]))


def further_title(key: str, title: Label) -> Label:
    """For a part's later answer that has no heading of its own."""
    return _FURTHER_ANSWERS.get(key, title)
