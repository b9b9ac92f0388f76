"""How the results of a run are handed over."""

import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from icestools.parallel.workers import Workers
from icestools.runs.output import Consent, Output
from icestools.settings import values
from icestools.settings.model import Setting

RUNS_FOLDER = Path("runs")
FORMAT_NAMES = ("html", "docx", "xlsx", "md", "tex", "txt")
FORMATS = replace(values.list_of(values.choice(*FORMAT_NAMES)), expected=f"any of {', '.join(FORMAT_NAMES)}")


def report_formats(given: str | Sequence[str] | None) -> tuple[str, ...]:
    """What --report asks for, checked."""
    if not given:
        return ()
    return FORMATS.parse(Setting("report", "report", FORMATS, "").checked(given))


def _print_note(message: str) -> None:
    print(message, file=sys.stderr)


@dataclass(frozen=True)
class Delivery:
    """None of this changes a figure, so none of it is replayed from a log.

    With `keep` and no `out`, files go to a new folder under runs/. `warnings` fills as the run goes,
    so that the caller has them even if it fails. `report` holds the formats of a report to write.
    With `resume`, saved blocks are used. `say` prints a line about them at once.
    A step of another run writes `within` that run's output.
    `functions` are the exception: they stand behind settings given as "python", and a log cannot hold them.
    """

    out: Path | None = None
    keep: bool = False
    within: Output | None = None
    consent: Consent = lambda folder, names: False
    templates: Path | None = None
    report: tuple[str, ...] = ()
    workers: Workers = field(default_factory=Workers)
    resume: bool = False
    how_to_resume: str = "To go on, make the same call with resume=True."
    say: Callable[[str], None] = _print_note
    functions: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    command_line: str = ""
    warnings: list[str] = field(default_factory=list)
    _outputs: list[Output] = field(default_factory=list, init=False, repr=False)

    def output(self, run_id: str) -> Output | None:
        """Where the files of a run go; None if nothing is to be written."""
        if self.within:
            return self.within
        if not self.out and not self.keep:
            return None
        output = Output(self.out or RUNS_FOLDER / run_id, self.consent)
        self._outputs.append(output)
        return output

    @property
    def saved_in(self) -> Path | None:
        """The folder that holds the results, once they have been moved there."""
        return next((output.folder for output in self._outputs if output.is_published), None)
