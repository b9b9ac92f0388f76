"""The run log: readable TOML that holds all that is needed to repeat the run."""

import base64
import codecs
import hashlib
import math
import re
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice, takewhile
from pathlib import Path
from typing import Any

import numpy as np

from icestools.errors import InputError
from icestools.runs import toml_text
from icestools.runs.figures import LABELS, Figures, Key
from icestools.version import __version__

FORMAT = 1
FIRST_LINE = "# icestools run log."
MAIN_FIGURES = 2000
AGREEMENT = 1e-9

_ROUNDING = 1e-12
_ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "latin-1")
_BINARY = "base64"
_AGE = LABELS.index("age")


@dataclass(frozen=True, eq=False)
class Log:
    """`settings` maps 'section.key' to its value and origin; `contents` maps full paths to bytes."""

    run_id: str
    command: str
    command_line: str
    folder: str
    arguments: tuple[str, ...]
    versions: Mapping[str, str]
    settings: Mapping[str, Mapping[str, Any]]
    warnings: Sequence[str]
    outputs: Mapping[str, str]
    figure_count: int
    figure_digest: str
    main_figures: Mapping[Key, float]
    contents: Mapping[str, bytes]

    @property
    def release(self) -> tuple[int, ...]:
        """The version of icestools that wrote the log, as numbers to compare."""
        return tuple(int(part) for part in re.findall(r"[0-9]{1,9}", str(self.versions.get("icestools")))[:3])


def versions() -> dict[str, str]:
    """This program, Python, and the numerical libraries that the run loaded."""
    found = {"icestools": __version__, "python": sys.version.split()[0], "platform": sys.platform}
    libraries = ("numpy", "scipy", "pandas", "distributed")
    return found | {name: sys.modules[name].__version__ for name in libraries if name in sys.modules}


def digest(figures: Figures) -> str:
    """A checksum of all labels and values, to the last bit."""
    labels = "\n".join(map("\t".join, figures.rows)).encode("utf-8", "replace")
    values = np.fromiter(figures.rows.values(), "<f8", len(figures.rows))
    return hashlib.sha256(labels + np.nan_to_num(values, nan=math.inf).tobytes()).hexdigest()


def main_figures(figures: Figures) -> dict[Key, float]:
    """The totals, evenly thinned if there are very many; figures by age only where there are no totals."""
    totals = {key: value for key, value in figures.rows.items() if not key[_AGE]}
    rows = totals or figures.rows
    step = max(1, math.ceil(len(rows) / MAIN_FIGURES))
    return dict(islice(rows.items(), 0, None, step))


def render(log: Log, shown: str) -> str:
    """The text of a log. `shown` is what the run printed."""
    head = {name: getattr(log, name) for name in ("run_id", "command", "command_line", "folder", "arguments")}
    quoted = cache(toml_text.value)
    lines = [
        f"{FIRST_LINE} Repeat the run with: icestools rerun {log.command}.log",
        *toml_text.lines({"format": FORMAT, **head}),
        "warnings = [",
        *(f"  {toml_text.value(warning)}," for warning in log.warnings),
        "]",
        f"shown = {toml_text.block(shown)}",
        "\n[versions]",
        *toml_text.lines(log.versions),
        "\n[settings]",
        *toml_text.lines(log.settings),
        "\n[outputs]  # SHA-256",
        *toml_text.lines(log.outputs),
        "\n[figures]",
        *toml_text.lines({"count": log.figure_count, "sha256": log.figure_digest}),
        f"main = [  # {', '.join(LABELS)}, value",
        *(f"  [{', '.join(map(quoted, key))}, {value!r}]," for key, value in log.main_figures.items()),
        "]",
    ]
    for name, data in log.contents.items():
        lines += _input_lines(name, data)
    return "\n".join(lines) + "\n"


def _input_lines(name: str, data: bytes) -> list[str]:
    """An input as text, with the encoding and line end that give back exactly its bytes; binary data in Base64."""
    marked = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
    encoding = marked.get(data[:2], "utf-8")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if b"\0" in data:
            encoding, text = _BINARY, base64.encodebytes(data).decode("ascii")
        else:
            encoding, text = "latin-1", data.decode("latin-1")
    newline = "\r\n" if 0 < text.count("\r\n") == text.count("\n") else "\n"
    text = text.replace(newline, "\n")
    facts = {"path": name, "sha256": hashlib.sha256(data).hexdigest(), "encoding": encoding, "newline": newline}
    return ["\n[[input]]", *toml_text.lines(facts), f"text = {toml_text.block(text)}"]


def parse(text: str, path: Path) -> Log:
    """The log in `text`. `path` is for the messages."""
    try:
        table = toml_text.parse(text)
        if table["format"] > FORMAT:
            raise InputError(
                f"{path}: expected log format {FORMAT} or older, found {table['format']}.\nUpgrade icestools."
            )
        figures = table["figures"]
        return Log(
            run_id=str(table["run_id"]),
            command=str(table["command"]),
            command_line=str(table["command_line"]),
            folder=str(table["folder"]),
            arguments=tuple(map(str, table["arguments"])),
            versions=dict(table["versions"]),
            settings={name: dict(entry) for name, entry in table["settings"].items()},
            warnings=list(table["warnings"]),
            outputs=dict(table["outputs"]),
            figure_count=int(figures["count"]),
            figure_digest=str(figures["sha256"]),
            main_figures={tuple(map(str, row[:-1])): float(row[-1]) for row in figures["main"]},
            contents={str(entry["path"]): _input_bytes(entry, path) for entry in table.get("input", [])},
        )
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        found = f"no entry {error}" if isinstance(error, KeyError) else str(error)
        raise InputError(
            f"{path}: expected a whole icestools log, found: {found}.\n"
            "Give the COMMAND.log file of a run folder, as it was written."
        ) from None


def output_names(path: Path) -> list[str]:
    """The files that the run of this log wrote, within its folder; none if there is no such log."""
    try:
        with path.open(encoding="utf-8") as file:
            head = "".join(takewhile(lambda line: line != "[figures]\n", file))
        outputs = list(toml_text.parse(head)["outputs"])
        folder = outputs[-1].rpartition("/")[0]  # That of run.json, which may have been moved since.
        return [name[len(folder) + 1 :] for name in outputs]
    except (OSError, ValueError, LookupError, TypeError):
        return []


def _input_bytes(entry: Mapping[str, Any], path: Path) -> bytes:
    if entry["encoding"] not in (*_ENCODINGS, _BINARY) or entry["newline"] not in ("\n", "\r\n"):
        raise ValueError("an unknown encoding or line end")
    if entry["encoding"] == _BINARY:
        data = base64.b64decode(entry["text"])
    else:
        data = entry["text"].replace("\n", entry["newline"]).encode(entry["encoding"])
    if hashlib.sha256(data).hexdigest() != entry["sha256"]:
        raise InputError(
            f"{path}: the copy of {entry['path']} does not match its checksum, so the log was changed.\n"
            "Use the log as it was written."
        )
    return data


def _rounding_noise(key: Key, figures: Figures) -> float:
    """The s.d. of a catch that a quota fixes is all rounding, so it can only be met on the scale of its mean."""
    mean = abs(figures.rows.get((*key[:-1], "mean"), 0.0)) if key[-1] == "sd" else 0.0
    return _ROUNDING * (mean if mean > 1 else 1)


def _agrees(key: Key, logged: float, figures: Figures) -> bool:
    if key not in figures.rows:
        return False
    new = figures.rows[key]
    if math.isnan(logged) and math.isnan(new):
        return True
    return math.isclose(logged, new, rel_tol=AGREEMENT, abs_tol=_rounding_noise(key, figures))


def compare(log: Log, figures: Figures) -> tuple[bool, str]:
    """Whether new figures agree with the logged ones, and a sentence that says so."""
    differing = [key for key, logged in log.main_figures.items() if not _agrees(key, logged, figures)]
    if differing:
        first = differing[0]
        labels = " ".join(label for label in first if label)
        verdict = (
            f"The figures DIFFER from those of {log.run_id}: {len(differing)} of the {len(log.main_figures)} "
            f"in the log. The first is {labels}: {log.main_figures[first]!r} then, "
            f"{figures.rows.get(first, 'absent')} now."
        )
        if log.versions.get("icestools") != __version__:
            verdict += (
                f" The log is of another version; docs/upgrading.md lists the figures corrected up to {__version__}."
            )
        return False, verdict
    if digest(figures) == log.figure_digest:
        return True, f"The figures agree: all {log.figure_count} are identical to those of {log.run_id}."
    return True, (
        f"The figures agree: the {len(log.main_figures)} main ones in the log of {log.run_id} are met within "
        f"{AGREEMENT:g}. The full set is not identical to the last bit, as on another machine or release."
    )
