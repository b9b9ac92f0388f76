"""Result files of other programs, in the form that our tables and figures are made from."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from icestools.commands.base import plain
from icestools.commands.loading.record import past
from icestools.commands.loading.stock import wrong_kind
from icestools.core.arrays import span
from icestools.core.history import from_summary
from icestools.formats import aberdeen
from icestools.formats.kinds import Kind, kind_of
from icestools.formats.standard_results import FleetBlock, ForecastFile, read_standard
from icestools.formats.text import TextFile
from icestools.runs.figures import Figures
from icestools.runs.result import Result


def read_foreign(path: Path) -> Result:
    """A standard forecast or per-recruit file, or a SUM file. Without a run id in it, its name stands in."""
    file = TextFile.read(path)
    kind, figures = kind_of(file), Figures()
    own_id = re.search(r"icestools-[\w.]+-\w+-\d{8}T\d{6}Z-[0-9a-f]{6}", file.title)
    run_id = own_id[0] if own_id else path.name
    if kind in (Kind.SUMMARY, Kind.OTHER_SUMMARY):
        history = from_summary(aberdeen.read_summary(file))
        about = {"title": file.title or path.name, **past(history, history.pairs())}
        return Result("summary", run_id, figures, plain(about))
    if kind is not Kind.STANDARD_RESULTS:
        raise wrong_kind(file, "a run folder, standard forecast or per-recruit results, or a SUM file")
    found = read_standard(file)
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
    return Result(
        command, run_id, figures, plain({"title": title, "scenarios": names, **about, **_fleets(by_year, path)})
    )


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
