"""The checks of `icestools verify`: stored figures from elsewhere, and how a run is held against them."""

import math
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from icestools.commands.datasets import FOLDER
from icestools.formats import stored_run
from icestools.formats.text.delimited import read_sheet
from icestools.formats.text.file import TextFile
from icestools.runs.figures import LABELS, Key

EXPECTED = FOLDER / "expected"


@dataclass(frozen=True)
class Check:
    """One without `expected` figures only has to run."""

    command: str
    expected: str = ""
    origin: str = ""
    rtol: float = 0
    atol: float = 0

    @property
    def name(self) -> str:
        """That of the command."""
        return self.command.split()[0]

    def arguments(self, outputs: Sequence[Path]) -> list[str]:
        """`outputs` are the folders of the checks up to this one. Words are split first, as paths may hold blanks."""
        # {1} is the folder of the first check, so nothing stands for {0}.
        words = [word.format(None, *outputs, data=FOLDER) for word in self.command.split()]
        return [*words, "--out", str(outputs[-1])]


@dataclass(frozen=True)
class Verdict:
    """`worst` is the largest difference as a share of its tolerance."""

    figures: int = 0
    worst: float = math.nan
    faults: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Expected:
    key: Key
    value: float
    tolerance: float


def checks() -> list[Check]:
    return [Check(**entry) for entry in tomllib.loads(TextFile.read(EXPECTED / "checks.toml").text)["check"]]


def compare(check: Check, folder: Path) -> Verdict:
    """Hold the run in `folder` against the figures that the check expects."""
    if not check.expected:
        return Verdict()
    found = stored_run.read_run(folder).figures.rows
    expected = _expected_figures(check)
    worst = 0.0
    faults = []
    for figure in expected:
        value = found.get(figure.key, math.inf)
        difference = abs(value - figure.value)
        if difference <= figure.tolerance:
            if figure.tolerance > 0:
                worst = max(worst, difference / figure.tolerance)
        elif not (math.isnan(figure.value) and math.isnan(value)):
            labels = " ".join(f"{name}={text}" for name, text in zip(LABELS, figure.key, strict=True) if text)
            faults.append(
                f"{labels}: expected {figure.value:.10g} within {figure.tolerance:.2g}, "
                f"found {found.get(figure.key, 'no such row')}"
            )
    return Verdict(figures=len(expected), worst=math.nan if faults else worst, faults=tuple(faults))


def _expected_figures(check: Check) -> list[_Expected]:
    """A row's own tolerance, where it has one, replaces the check's."""
    sheet = read_sheet(TextFile.read(EXPECTED / check.expected), lambda keys: "value" in keys, "a value column")
    values = sheet.numbers("value", signed=True).tolist()
    labels = [sheet.texts(name) if name in sheet.keys else [""] * len(values) for name in LABELS]
    tolerances = sheet.numbers("tolerance").tolist() if "tolerance" in sheet.keys else [math.nan] * len(values)
    expected = []
    for key, value, tolerance in zip(zip(*labels, strict=True), values, tolerances, strict=True):
        if math.isnan(tolerance):
            tolerance = check.atol + check.rtol * abs(value)
        expected.append(_Expected(key=key, value=value, tolerance=tolerance))
    return expected
