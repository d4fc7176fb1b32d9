"""What is said of some data must be said wherever a scenario carries that data."""

from railcap_engine.model.project import Project
from railcap_engine.planning.measures.line_stretch import updated


def passed_to_sections(project: Project, subject: str) -> Project:
    """The project with the notes on one table repeated for the sections."""
    caveats = project.description.caveats
    passed = (updated(one, subject="sections") for one in caveats if one.subject == subject)
    description = updated(
        project.description, caveats=(*caveats, *(p for p in passed if p not in caveats))
    )
    return project.model_copy(update={"description": description})
