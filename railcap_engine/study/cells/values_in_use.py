"""The value that stands in for an empty cell, and where it comes from."""

from railcap_engine.i18n import Text
from railcap_engine.model.fields.declaration import AUTO, Field, Record
from railcap_engine.model.fields.values import value_label
from railcap_engine.model.problems import Place
from railcap_engine.model.project import Project
from railcap_engine.model.schema import settings
from railcap_engine.study.cells import line_values, study_values, train_values
from railcap_engine.study.cells.origins import InUse

_SETTINGS = {**line_values.SETTINGS, **train_values.SETTINGS, **study_values.SETTINGS}
_CELLS = {**line_values.CELLS, **train_values.CELLS, **study_values.CELLS}


def value_in_use(project: Project, place: Place, record: Record, field: Field) -> InUse | None:
    """For the empty cell of `record` at this place. None where nothing stands in for it."""
    if place.row is None:
        if of_setting := _SETTINGS.get(place.key):
            return of_setting(project)
    elif record.is_blank:
        return InUse("", "") if field.about.fallback else None
    elif (rule := _CELLS.get((place.key, field.name))) and (
        found := rule(project, place.row, record)
    ):
        return found
    fallback = field.about.fallback
    if isinstance(fallback, Text):
        return None if fallback == AUTO else InUse(fallback, "")
    if not fallback:
        return None
    setting = settings()[fallback]
    return InUse(value_label(setting.field, setting.value(project)), line_values.AS_THE_LINE)
