"""Compares the typed running times with the calculated ones."""

from collections.abc import Iterator

from railcap_engine.i18n import tr
from railcap_engine.model.line import RunningTimes
from railcap_engine.model.problems import Place, Problem, warning
from railcap_engine.model.project import Project

MOST_DIFFERENCE = 0.15


def differing_times(project: Project) -> Iterator[Problem]:
    """One warning for the whole line, which names the worst section. It runs the trains."""
    from railcap_engine.traction.run.running_times import run_trains  # numpy stays out of start-up

    line = project.line
    if line.running_times is RunningTimes.CALCULATED:
        return
    pairs = [
        (abs(section.pure_min.value / typed - 1), section, direction, typed)
        for direction, run in run_trains(project).by_direction.items()
        for section in run.sections
        if section.row is not None and (typed := line.sections[section.row].running_min(direction))
    ]
    if apart := [pair for pair in pairs if pair[0] > MOST_DIFFERENCE]:
        _, section, direction, typed = max(apart, key=lambda pair: pair[0])
        message = tr(
            "Typed and calculated times differ by over 15 % ({count} of {total}), most on "
            "{section}, {direction}: {typed} and {calculated:.1f} min. The capacity rests on the "
            "typed ones. Check them, the profile and the train.",
            count=len(apart),
            total=len(pairs),
            section=section.name,
            direction=direction.label,
            typed=float(typed),
            calculated=section.pure_min.value,
        )
        yield warning(message, Place("running_times"))
