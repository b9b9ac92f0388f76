"""`icestools verify`."""

import contextlib
import io
import tempfile
from pathlib import Path

import click

from icestools.cli import terminal
from icestools.cli.messages import INTERRUPTED
from icestools.commands import verification
from icestools.commands.verification import Check, Verdict
from icestools.report.table import Cell, Statements, Table, fixed, label, whole
from icestools.report.text import as_text
from icestools.runs import log
from icestools.runs.output import new_run_id

_SHOWN_FAULTS = 3
_NOTES = (
    ("*", "The largest difference, in percent of the tolerance."),
    ("", "ran: there are no figures from elsewhere to compare with. stf after prepare tests what prepare wrote."),
)


def _verdict(check: Check, outputs: list[Path]) -> Verdict:
    """Run a check as a user would type it, but in silence."""
    program = click.get_current_context().find_root().command
    printed = io.StringIO()
    try:
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
            status = program.main(check.arguments(outputs), "icestools", standalone_mode=False)
    except click.ClickException as error:
        return Verdict(faults=(error.format_message(),))
    except ImportError as error:
        return Verdict(faults=(f"{error}. Install icestools again.",))
    if status == INTERRUPTED:
        raise KeyboardInterrupt
    if status:
        return Verdict(faults=(printed.getvalue().strip().splitlines()[-1],))
    return verification.compare(check, outputs[-1])


def _subject(check: Check, earlier: list[Check]) -> str:
    """The data set of a check, or the earlier check whose results it takes."""
    target = check.command.split()[1]
    if target.startswith("{data}"):
        return target.split("/")[1]
    return f"after {earlier[int(target.strip('{}')) - 1].name}"


def _row(check: Check, verdict: Verdict, checks: list[Check]) -> list[Cell]:
    if verdict.faults:
        result = "FAIL"
    elif verdict.figures:
        result = "pass"
    else:
        result = "ran"
    return [
        label(check.name),
        label(_subject(check, checks)),
        label(check.origin),
        whole(verdict.figures or None),
        fixed(100 * verdict.worst, 1),
        label(result),
    ]


@click.command(epilog=terminal.examples(["verify"]))
def command() -> None:
    """Run every command on the standard data sets, and compare with figures from published tables and other programs.

    Nothing is kept. The exit status is 1 if a check fails.
    """
    checks = verification.checks()
    outputs: list[Path] = []
    rows: list[list[Cell]] = []
    faults: list[str] = []
    failed = 0
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        for number, check in enumerate(checks, 1):
            outputs.append(Path(scratch, str(number)))
            verdict = _verdict(check, outputs)
            rows.append(_row(check, verdict, checks))
            if verdict.faults:
                failed += 1
                faults += [f"{check.name}: {fault}" for fault in verdict.faults[:_SHOWN_FAULTS]]
    headings = ["Command", "Data", "Compared with", "Figures", "Worst*", "Result"]
    blocks: list[Table | Statements] = [
        Table("checks", "Checks", headings=headings, rows=rows, notes=_NOTES),
        Statements("Versions", [", ".join(f"{name} {version}" for name, version in log.versions().items())]),
        Statements(f"{failed} of {len(rows)} checks FAILED" if failed else f"All {len(rows)} checks passed", faults),
    ]
    click.echo(as_text("Verification of this installation", new_run_id("verify"), blocks), nl=False)
    if failed:
        click.get_current_context().exit(1)
