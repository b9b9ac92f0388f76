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
from icestools.runs.figures import LABELS

EXPECTED = FOLDER / "expected"


@dataclass(frozen=True)
class Check:
    """One without `expected` figures only has to run."""

    command: str
    expected: str = ""
    origin: str = ""
    rtol: float = 0
    atol: float = 0

    def arguments(self, outputs: Sequence[Path]) -> list[str]:
        """`outputs` are the folders of the checks up to this one. Words are split first, as paths may hold blanks."""
        return [*(word.format(None, *outputs, data=FOLDER) for word in self.command.split()), "--out", str(outputs[-1])]


@dataclass(frozen=True)
class Verdict:
    """`worst` is the largest difference as a share of its tolerance."""

    figures: int = 0
    worst: float = math.nan
    faults: tuple[str, ...] = ()


def checks() -> list[Check]:
    return [Check(**entry) for entry in tomllib.loads(TextFile.read(EXPECTED / "checks.toml").text)["check"]]


def compare(check: Check, folder: Path) -> Verdict:
    if not check.expected:
        return Verdict()
    found = stored_run.read_run(folder).figures.rows
    sheet = read_sheet(TextFile.read(EXPECTED / check.expected), lambda keys: "value" in keys, "a value column")
    wanted = sheet.numbers("value", signed=True).tolist()
    keys = zip(*(sheet.texts(name) if name in sheet.keys else [""] * len(wanted) for name in LABELS), strict=True)
    own = sheet.numbers("tolerance").tolist() if "tolerance" in sheet.keys else [math.nan] * len(wanted)
    worst, faults = 0.0, []
    for key, value, room in zip(keys, wanted, own, strict=True):
        room = check.atol + check.rtol * abs(value) if math.isnan(room) else room
        ours = found.get(key, math.inf)
        if abs(ours - value) <= room:
            worst = max(worst, abs(ours - value) / room if room else 0)
        elif not (math.isnan(value) and math.isnan(ours)):
            labels = " ".join(f"{name}={text}" for name, text in zip(LABELS, key, strict=True) if text)
            faults.append(f"{labels}: expected {value:.10g} within {room:.2g}, found {found.get(key, 'no such row')}")
    return Verdict(len(wanted), math.nan if faults else worst, tuple(faults))
