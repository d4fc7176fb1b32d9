"""The two ways in which a test deals with the window's jobs. Neither rests on timing."""

import threading
from contextlib import contextmanager
from unittest.mock import patch

from PySide6.QtTest import QTest

from railcap_gui.shell.jobs import Job

HUNG_AFTER_S = 60
"""Only ends a test that would otherwise never end."""


def finish_jobs(window):
    """Runs every job to its end, with the jobs that they start, and delivers the results."""
    jobs = window.jobs
    while jobs.unfinished:
        for job in jobs.unfinished:
            job.begins_at = 0
            if job.thread.is_alive():
                job.thread.join(HUNG_AFTER_S)
                assert not job.thread.is_alive(), f"the job never ended: {job.title}"
        jobs.poll()
    QTest.qWait(0)


def all_problems(window):
    """The problems list, once the slow check is done too."""
    window.session.check()
    finish_jobs(window)
    return window.session.problems


@contextmanager
def held_jobs(window):
    """A job started inside the block shows as running, but does no work until the block ends."""
    released, run, start = threading.Event(), Job.run, window.jobs.start

    def run_when_released(job):
        released.wait(HUNG_AFTER_S)
        run(job)

    def start_in_sight(*args, **kwargs):
        job = start(*args, **kwargs)
        job.begins_at = 0
        window.jobs.changed.emit()
        window.jobs.changed.emit()  # the first makes its bar in the status bar, this shows it
        return job

    try:
        with (
            patch.object(Job, "run", run_when_released),
            patch.object(window.jobs, "start", start_in_sight),
        ):
            yield
    finally:
        released.set()
