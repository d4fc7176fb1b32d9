"""Builds the graph as a job of the window, so that it goes on whatever becomes of the page."""

from functools import partial

from railcap_engine.i18n import tr
from railcap_engine.model.project import Project
from railcap_engine.progress import checkpoint
from railcap_gui.shell.jobs import Job
from railcap_gui.shell.session import Session

BUILD = "graph build"
"""The job's key. Its `best_so_far` is a project."""


def start_build(session: Session, pairs: int | None = None, seed: int | None = None) -> None:
    """With no `pairs`, it lays what the settings ask for, or else the most possible."""
    given_up = tr("The data changed, so the build was given up.")
    session.jobs.start(
        tr("Building: first the most trains, then shorter waits…"),
        partial(_build, session.project, pairs, seed),
        lambda built: session.edit(built, tr("Build the graph")),
        on_cancelled=lambda: session.status.emit(str(given_up)),
        key=BUILD,
        basis=lambda: (session.scenario, session.project),
        stop_text=tr("Stop and keep"),
    )


def _build(project: Project, pairs: int | None, seed: int | None, job: Job) -> Project:
    from railcap_engine.graph.builder import build_graph

    keep_best = partial(setattr, job, "best_so_far")
    return build_graph(
        project, stop=job.stop, on_better=keep_best, on_progress=checkpoint, pairs=pairs, seed=seed
    )
