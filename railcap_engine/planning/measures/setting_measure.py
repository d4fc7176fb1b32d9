"""The measure that changes any one setting."""

from railcap_engine.i18n import Label, tr
from railcap_engine.model.fields.values import BadValue, parse_value
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Change, Measure
from railcap_engine.model.schema import Setting, settings
from railcap_engine.planning.measures.declaration import NotApplicable
from railcap_engine.planning.measures.value_text import assignment_text

BASE_GROUPS = frozenset({"description", "planning", "report"})
"""The groups of a project that no scenario changes."""


def scenario_setting(key: str, field: str) -> Setting:
    """The setting that a scenario may change under this key. `field` is the column naming it."""
    setting = settings().get(key)
    if setting is None or setting.group in BASE_GROUPS:
        message = tr("A scenario has no setting “{key}”. Choose one from the list.", key=key)
        raise NotApplicable(message, field)
    return setting


def changed_setting(project: Project, measure: Measure) -> Project:
    setting = scenario_setting(measure.setting, "setting")
    try:
        value = parse_value(setting.field, measure.value)
    except BadValue as bad:
        raise NotApplicable(bad.reason, "value") from bad
    group = setting.owner(project)
    rejected = tuple(pair for pair in group.rejected if pair[0] != setting.key)
    group = group.model_copy(update={setting.key: value, "rejected": rejected})
    return project.model_copy(update={setting.group: group})


def setting_text(measure: Measure) -> Label:
    setting = settings().get(measure.setting)
    return assignment_text(setting.field if setting else None, measure.setting, measure.value)


def with_typed_setting(measure: Measure, change: Change) -> Measure | None:
    return measure.replace(value=change.value) if measure.setting == change.key else None
