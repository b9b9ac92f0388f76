"""What every function does around its run."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from numbers import Real
from pathlib import Path
from typing import Any

from icestools.api.in_memory import as_path
from icestools.api.signatures import keyword_name
from icestools.api.types import StrPath
from icestools.commands.delivery import Delivery, report_formats
from icestools.errors import InputError, UsageError, raise_warning
from icestools.parallel.workers import Workers


def delivery_of(
    *,
    call: str,
    out: StrPath | None,
    force: bool,
    templates: StrPath | None,
    report: str | Sequence[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    resume: bool = False,
    functions: Mapping[str, Callable[..., Any]] | None = None,
) -> Delivery:
    if not isinstance(workers, Real | None):
        raise UsageError(f"workers: expected a whole number, found {workers!r}.")
    if templates and not as_path(templates, "templates").is_dir():
        raise UsageError(f"templates: expected a folder, found none at {templates}.")
    return Delivery(
        out=as_path(out, "out") if out else None,
        consent=lambda folder, names: force,
        templates=as_path(templates, "templates") if templates else None,
        report=report_formats(report),
        workers=Workers(count=workers, scheduler=scheduler),
        resume=bool(resume),
        functions=functions or {},
        command_line=call,
    )


@contextmanager
def passing_on_warnings(messages: Sequence[str]) -> Iterator[None]:
    """Raise as `IcesWarning` what `messages` holds at the end, even after a failure.

    An error is worded for the command line, so one that names a flag gets a note on what that is in Python.
    """
    try:
        yield
    except InputError as error:
        flags = dict.fromkeys(re.findall(r"(?<![\w-])--([a-z][a-z0-9-]*)", str(error)))
        if flags:
            keywords = [f"--{flag} is {keyword_name(flag.replace('-', '_'))}=" for flag in flags]
            error.add_note(f"In Python, {' and '.join(keywords)}".replace("force=", "force=True"))
        raise
    finally:
        for message in messages:
            raise_warning(message)


def call_text(name: str, paths: Sequence[Path], values: Mapping[str, Any]) -> str:
    """The call as the log shows it."""
    arguments = [repr(path.as_posix()) for path in paths]
    for key, value in values.items():
        arguments.append(f"{key}={value.as_posix() if isinstance(value, Path) else value!r}")
    return f"icestools.{name}({', '.join(arguments)})"
