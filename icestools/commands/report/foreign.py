"""Result files of other programs, in the form that our tables and figures are made from."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from icestools.commands.loading.stock import wrong_kind
from icestools.commands.report.writing import part_of
from icestools.commands.shared import facts
from icestools.core.arrays import span
from icestools.core.history import from_summary
from icestools.formats import aberdeen
from icestools.formats.kinds import Kind, kind_of
from icestools.formats.standard_results import FleetBlock, ForecastFile, read_standard
from icestools.formats.text.file import TextFile
from icestools.report import document
from icestools.report.descriptions import StockFacts
from icestools.report.document import Part
from icestools.report.views.history import history_blocks
from icestools.runs.figures import Figures
from icestools.runs.plain import to_plain
from icestools.runs.stored import StoredRun


def _run_id(file: TextFile) -> str:
    """Without a run id in a file's title, its name stands in."""
    own_id = re.search(r"icestools-[\w.]+-\w+-\d{8}T\d{6}Z-[0-9a-f]{6}", file.title)
    return own_id[0] if own_id else file.path.name


def foreign_part(path: Path) -> Part:
    """A standard forecast or per-recruit file, or a SUM file."""
    file = TextFile.read(path)
    kind = kind_of(file)
    if kind in (Kind.SUMMARY, Kind.OTHER_SUMMARY):
        history = from_summary(aberdeen.read_summary(file))
        stock = StockFacts(
            points_note=None, history=facts.history_facts(history), pairs=facts.pair_facts(history.pairs())
        )
        return document.part(file.title or path.name, _run_id(file), history_blocks(stock))
    if kind is not Kind.STANDARD_RESULTS:
        raise wrong_kind(file, "a run folder, standard forecast or per-recruit results, or a SUM file")
    return part_of(read_standard_run(file))


def read_standard_run(file: TextFile) -> StoredRun:
    """A standard forecast or per-recruit file, as a run of `stf` or `ypr`."""
    found, figures, path = read_standard(file), Figures(), file.path
    names = [str(number + 1) for number in range(found.ssb.shape[-1])]
    if isinstance(found, ForecastFile):
        command, by_year = "stf", found.blocks
        figures.add("ssb", found.ssb, year=found.years, scenario=names)
        missed = re.search(r"out of reach in scenario ([\d, ]+)$", file.title)
        reasons = dict.fromkeys(re.findall(r"\d+", missed[1]) if missed else (), "a target was out of reach.")
        about = {"years": found.years, "status_quo": names[0], "grid": names, "options": names, "missed": reasons}
        for year, blocks in zip(found.years, by_year, strict=False):
            _add_fleets(figures, blocks, names, year)
    else:
        command, by_year, about = "ypr", (found.blocks,), {"per_recruit_points": []}
        figures.add("ssb", found.ssb, scenario=names)
        figures.add("tsb", found.tsb, scenario=names)
        _add_fleets(figures, found.blocks, names, None)
    title = f"{'Short-term forecast' if command == 'stf' else 'Yield per recruit'}: {file.title}"
    about = to_plain({"title": title, "scenarios": names, **about, **_fleets(by_year, path)})
    return StoredRun(command, _run_id(file), figures, about)


def _fleets(by_year: tuple[tuple[FleetBlock, ...], ...], path: Path) -> dict[str, Any]:
    first = by_year[0][0]
    fleets = [
        {"name": name, "discards": any(np.nansum(blocks[place].discards) > 0 for blocks in by_year)}
        for place, name in enumerate(_names(by_year[0]))
    ]
    said = [
        f"Read from {path.name}, which states no units; tonnes, and kg per recruit, are assumed.",
        f"Fmult and Fbar are those of the reference fleet, {first.name}.",
    ]
    return {"fleets": fleets, "fbar": span(first.fbar_ages), "assumptions": said}


def _names(blocks: tuple[FleetBlock, ...]) -> list[str]:
    names = [block.name for block in blocks]
    return names if len(set(names)) == len(names) else [f"{name} {n}" for n, name in enumerate(names, 1)]


def _add_fleets(figures: Figures, blocks: tuple[FleetBlock, ...], names: list[str], year: int | None) -> None:
    first = blocks[0]
    landings, discards = np.array([b.landings for b in blocks]), np.array([b.discards for b in blocks])
    figures.add("fmult", first.multipliers, scenario=names, year=year)
    figures.add("f", first.multipliers * (first.f_landings + first.f_discards), scenario=names, year=year)
    for quantity, values in (("landings", landings), ("discards", discards), ("catch", landings + discards)):
        figures.add(quantity, values.sum(axis=0), scenario=names, year=year)
        figures.add(quantity, values, name=_names(blocks), scenario=names, year=year)
