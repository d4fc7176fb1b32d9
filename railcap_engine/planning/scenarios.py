"""A scenario applied to the base."""

from railcap_engine.i18n import tr
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project


def apply_scenario(project: Project, name: str) -> Project:
    """The project as the named scenario has it."""
    raise InputError(tr("The project has no scenario “{name}”.", name=name))
