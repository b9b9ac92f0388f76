"""Progress on standard error, for runs that take long enough to need it: a bar, or lines for a job's log."""

import threading
import time
from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

_BAR_SECONDS = 0.5
_FIRST_LINE_SECONDS = 10.0
_LINE_SECONDS = 60.0


def duration(seconds: float) -> str:
    """Like 40 s, 12 min or 3 h 05 min."""
    if seconds < 100:
        return f"{seconds:.0f} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes:02} min" if hours else f"{minutes} min"


@dataclass(frozen=True, kw_only=True)
class Stage:
    """How far a stage has come. Parts that were `done_at_start`, as in a resumed run, say nothing of its speed."""

    name: str
    done: int
    total: int
    done_at_start: int
    started_at: float
    reported_at: float

    def times(self, now: float) -> str:
        """The time so far and, once a part is done, the time left at the mean speed."""
        text = f"{duration(now - self.started_at)} so far"
        if self.done == self.done_at_start:
            return f"{text}, time left not yet known"
        each = (self.reported_at - self.started_at) / (self.done - self.done_at_start)
        left = each * (self.total - self.done) - (now - self.reported_at)
        return f"{text}, about {duration(left)} left" if left >= 1 else f"{text}, nearly done"


class Display(ABC):
    """A `Progress`. A thread of its own shows it, since one part can take minutes. End it with `close`."""

    def __init__(self, *, first_after: float, every: float) -> None:
        self._first_after, self._every = first_after, every
        self._stage: Stage | None = None
        self._lock = threading.Lock()
        self._closed = threading.Event()
        self._has_started = False

    def __call__(self, stage: str, done: int, total: int) -> None:
        now = time.monotonic()
        with self._lock, suppress(OSError):
            if done >= total:  # Off the screen before anything else is printed or asked.
                self._stage = None
                self._hide()
            elif self._stage is None or done < self._stage.done:
                self._stage = Stage(
                    name=stage, done=done, total=total, done_at_start=done, started_at=now, reported_at=now
                )
            else:
                self._stage = replace(self._stage, name=stage, done=done, total=total, reported_at=now)
        if not self._has_started:
            self._has_started = True
            threading.Thread(target=self._keep_showing, daemon=True).start()

    def say(self, message: str) -> None:
        """Print a line that stays. A terminal that has gone must not stop the run."""
        with self._lock, suppress(OSError):
            self._hide()
            click.echo(message, err=True)

    def close(self) -> None:
        self._closed.set()
        with self._lock, suppress(OSError):
            self._stage = None
            self._hide()

    def _keep_showing(self) -> None:
        seconds = self._first_after
        while not self._closed.wait(seconds):
            with self._lock, suppress(OSError):
                if self._stage:
                    self._show(self._stage)
            seconds = self._every

    @abstractmethod
    def _show(self, stage: Stage) -> None: ...

    def _hide(self) -> None:  # noqa: B027 (lines stay)
        """Take back what was shown."""


class ProgressLines(Display):
    """For standard error that is no terminal."""

    def __init__(self) -> None:
        super().__init__(first_after=_FIRST_LINE_SECONDS, every=_LINE_SECONDS)

    def _show(self, stage: Stage) -> None:
        click.echo(f"{stage.name}: {stage.done} of {stage.total} done, {stage.times(time.monotonic())}.", err=True)


class ProgressBar(Display):
    """For a terminal."""

    def __init__(self) -> None:
        super().__init__(first_after=_BAR_SECONDS, every=_BAR_SECONDS / 2)
        self._shown: tuple[Progress, TaskID] | None = None

    def _show(self, stage: Stage) -> None:
        if self._shown is None:
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TaskProgressColumn

            columns = ("{task.description}", BarColumn(bar_width=20), TaskProgressColumn(), "{task.fields[times]}")
            bar = Progress(*columns, console=Console(stderr=True), transient=True, auto_refresh=False)
            self._shown = bar, bar.add_task(stage.name, completed=stage.done, total=stage.total, times="")
            bar.start()
        bar, task = self._shown
        times = stage.times(time.monotonic())
        bar.update(task, description=stage.name, completed=stage.done, total=stage.total, times=times, refresh=True)

    def _hide(self) -> None:
        if self._shown:
            self._shown[0].stop()
            self._shown = None
