"""A progress bar for runs that take long enough to need one."""

import time
from contextlib import ExitStack
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

_QUIET_SECONDS = 0.5


class ProgressBar:
    """A `Progress` on standard error. Closing `stack` takes it off the screen."""

    def __init__(self, stack: ExitStack) -> None:
        self._stack = stack
        self._since = time.monotonic()
        self._shown: tuple[Progress, TaskID] | None = None

    def __call__(self, stage: str, done: int, total: int) -> None:
        if self._shown is None:
            if time.monotonic() - self._since < _QUIET_SECONDS:
                return
            from rich.console import Console
            from rich.progress import Progress

            progress = self._stack.enter_context(Progress(console=Console(stderr=True), transient=True))
            self._shown = progress, progress.add_task(stage)
        progress, task = self._shown
        progress.update(task, description=stage, completed=done, total=total)
        if done == total:  # Off the screen before anything else is printed or asked.
            self._stack.close()
            self._shown = None
