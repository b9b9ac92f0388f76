"""What every function does around its run."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from icestools.api.types import StrPath
from icestools.commands.delivery import Delivery, report_formats
from icestools.errors import UsageError, raise_warning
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
    functions: Mapping[str, Callable[..., Any]] | None = None,
) -> Delivery:
    if templates and not Path(templates).is_dir():
        raise UsageError(f"templates: expected a folder, found none at {templates}.")
    return Delivery(
        out=Path(out) if out else None,
        consent=lambda folder, names: force,
        templates=Path(templates) if templates else None,
        report=report_formats(report),
        workers=Workers(count=workers, scheduler=scheduler),
        functions=functions or {},
        command_line=call,
    )


@contextmanager
def passing_on_warnings(messages: Sequence[str]) -> Iterator[None]:
    """Raise as `IcesWarning` what `messages` holds at the end, even after a failure."""
    try:
        yield
    finally:
        for message in messages:
            raise_warning(message)


def call_text(name: str, paths: Sequence[Path], values: Mapping[str, Any]) -> str:
    """The call as the log shows it."""
    arguments = [repr(path.as_posix()) for path in paths]
    for key, value in values.items():
        arguments.append(f"{key}={value.as_posix() if isinstance(value, Path) else value!r}")
    return f"icestools.{name}({', '.join(arguments)})"
