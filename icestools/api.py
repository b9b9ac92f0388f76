"""The commands as Python functions.

Each takes its input, then any of the command's settings as keyword arguments, with the values that
icestools.toml would hold. Nothing is written unless `out` names a folder; `report="html,docx"`
adds a report there, from one's own `templates` if given. Bad input raises
`InputError`; warnings are raised as `IcesWarning` and kept in the result.
"""

import warnings
from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, Protocol, TypeVar

from icestools.commands import execution
from icestools.commands.base import load
from icestools.commands.delivery import Delivery, report_formats
from icestools.commands.result import Result
from icestools.errors import IcesWarning, UsageError
from icestools.parallel.workers import Workers

StrPath = str | PathLike[str]
Formats = str | Sequence[str] | None
T = TypeVar("T")


class CommandFunction(Protocol):
    def __call__(
        self,
        *inputs: StrPath,
        settings: StrPath | None = None,
        out: StrPath | None = None,
        force: bool = False,
        report: Formats = None,
        templates: StrPath | None = None,
        **values: Any,
    ) -> Result: ...


def _delivered(
    call: str,
    out: StrPath | None,
    force: bool,
    report: Formats,
    templates: StrPath | None,
    work: Callable[[Delivery], T],
    workers: Workers | None = None,
    functions: Mapping[str, Callable[..., Any]] | None = None,
) -> T:
    if templates and not Path(templates).is_dir():
        raise UsageError(f"templates: expected a folder, found none at {templates}.")
    delivery = Delivery(
        Path(out) if out else None,
        consent=lambda *_: force,
        templates=Path(templates) if templates else None,
        report=report_formats(report),
        workers=workers or Workers(),
        functions=functions or {},
        command_line=call,
    )
    try:
        return work(delivery)
    finally:
        for message in delivery.warnings:
            warnings.warn(message, IcesWarning, stacklevel=3)


def _call_text(name: str, inputs: Sequence[StrPath], values: dict[str, Any]) -> str:
    arguments = [*(repr(str(path)) for path in inputs), *(f"{key}={value!r}" for key, value in values.items())]
    return f"icestools.{name}({', '.join(arguments)})"


def _function(name: str, summary: str) -> CommandFunction:
    def function(
        *inputs: StrPath,
        settings: StrPath | None = None,
        out: StrPath | None = None,
        force: bool = False,
        report: Formats = None,
        templates: StrPath | None = None,
        **values: Any,
    ) -> Result:
        workers = Workers(values.pop("workers", None), scheduler=values.pop("scheduler", None))
        # Settings and logs hold only plain values, so a function travels beside them.
        functions = {key: value for key, value in values.items() if callable(value)}
        values |= dict.fromkeys(functions, "python")
        paths, settings_file = [Path(path) for path in inputs], Path(settings) if settings else None
        return _delivered(
            _call_text(name, inputs, values),
            out,
            force,
            report,
            templates,
            lambda delivery: execution.execute(load(name), paths, values, settings_file, delivery).result,
            workers,
            functions,
        )

    function.__name__ = function.__qualname__ = name
    function.__doc__ = f"{summary} `icestools {name} --help` lists the settings."
    return function


check = _function("check", "Read input files and report what looks wrong.")
hcr = _function("hcr", "Simulate a harvest rule; `rule` may be a function. It also takes `workers` or `scheduler`.")
mtp = _function("mtp", "Run a stochastic medium-term projection. It also takes `workers` or `scheduler`.")
eqsim = _function("eqsim", "Run one equilibrium simulation. It also takes `workers` or `scheduler`.")
refpts = _function("refpts", "Work out the ICES reference points. It also takes `workers` or `scheduler`.")
multispecies = _function("multispecies", "Run a Bormicon model. It also takes `workers` or `scheduler`.")
vpa = _function("vpa", "Run an untuned or a separable VPA.")
xsa = _function("xsa", "Run an Extended Survivors Analysis.")
prepare = _function("prepare", "Average a stock's history into prediction inputs.")
rct3 = _function("rct3", "Predict recruitment from survey indices.")
sr = _function("sr", "Fit stock-recruit curves, and bootstrap their parameters.")
stf = _function("stf", "Run a short-term forecast.")
ypr = _function("ypr", "Work out yield and biomass per recruit, and the reference points that follow.")


# Not `report`: icestools.report is a package, and would hide a function of that name.
def write_report(
    *runs: StrPath,
    out: StrPath,
    format: Formats = None,
    title: str | None = None,
    templates: StrPath | None = None,
    force: bool = False,
) -> Result:
    """Write the tables and figures of stored runs as one document in `out`; HTML unless `format` says otherwise."""
    paths, values = [Path(path) for path in runs], {"format": format, "title": title}
    call = _call_text("write_report", runs, values)
    return _delivered(
        call, out, force, None, templates, lambda delivery: execution.report(paths, values, delivery).result
    )


def rerun(
    log: StrPath,
    *,
    out: StrPath | None = None,
    force: bool = False,
    report: Formats = None,
    templates: StrPath | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> tuple[Result, bool]:
    """Repeat a run from its log alone. Returns the new result, and whether its figures agree with the log's."""
    finished, agree, _ = _delivered(
        _call_text("rerun", [log], {}),
        out,
        force,
        report,
        templates,
        lambda delivery: execution.repeat(Path(log), delivery),
        Workers(workers, scheduler=scheduler),
    )
    return finished.result, agree
