"""Result files of other programs, in the form that our tables and figures are made from."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from icestools.commands.loading.stock import wrong_kind
from icestools.commands.report.writing import part_of
from icestools.commands.shared import facts
from icestools.commands.stf.description import StfDescription
from icestools.commands.ypr.description import YprDescription
from icestools.core.arrays import span
from icestools.core.history import from_summary
from icestools.formats import aberdeen
from icestools.formats.kinds import SUMMARY_KINDS, Kind, kind_of
from icestools.formats.standard_results import FleetBlock, ForecastFile, PerRecruitFile, read_standard
from icestools.formats.text.file import TextFile
from icestools.report import document
from icestools.report.descriptions import FleetFacts, PredictionFacts, StockFacts
from icestools.report.document import Part
from icestools.report.views.history import history_blocks
from icestools.runs.figures import Figures
from icestools.runs.plain import to_plain
from icestools.runs.stored import StoredRun


def foreign_part(path: Path) -> Part:
    """A standard forecast or per-recruit file, or a SUM file."""
    file = TextFile.read(path)
    kind = kind_of(file)
    if kind in SUMMARY_KINDS:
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
    found = read_standard(file)
    scenarios = [str(number + 1) for number in range(found.ssb.shape[-1])]
    if isinstance(found, ForecastFile):
        return _forecast(file, found, scenarios)
    return _per_recruit(file, found, scenarios)


def _forecast(file: TextFile, found: ForecastFile, scenarios: list[str]) -> StoredRun:
    figures = Figures()
    figures.add("ssb", found.ssb, year=found.years, scenario=scenarios)
    for year, blocks in zip(found.years, found.blocks, strict=False):
        _add_fleets(figures, blocks, scenarios=scenarios, year=year)
    mark = re.search(r"out of reach in scenario ([\d, ]+)$", file.title)
    missed = re.findall(r"\d+", mark[1]) if mark else []
    description = StfDescription(
        title=f"Short-term forecast: {file.title}",
        assumptions=_assumptions(file, found.blocks[0]),
        prediction=_fishery(found.blocks),
        stock=StockFacts(points_note=None),
        years=found.years,
        scenarios=scenarios,
        options=scenarios,
        grid=scenarios,
        status_quo=scenarios[0],
        missed=dict.fromkeys(missed, "a target was out of reach."),
    )
    return StoredRun(command="stf", run_id=_run_id(file), figures=figures, about=to_plain(description))


def _per_recruit(file: TextFile, found: PerRecruitFile, scenarios: list[str]) -> StoredRun:
    figures = Figures()
    figures.add("ssb", found.ssb, scenario=scenarios)
    figures.add("tsb", found.tsb, scenario=scenarios)
    _add_fleets(figures, found.blocks, scenarios=scenarios, year=None)
    description = YprDescription(
        title=f"Yield per recruit: {file.title}",
        assumptions=_assumptions(file, found.blocks),
        prediction=_fishery([found.blocks]),
        stock=StockFacts(points_note=None),
        scenarios=scenarios,
        point_names=[],
    )
    return StoredRun(command="ypr", run_id=_run_id(file), figures=figures, about=to_plain(description))


def _run_id(file: TextFile) -> str:
    """Without a run id in a file's title, its name stands in."""
    in_title = re.search(r"icestools-[\w.]+-\w+-\d{8}T\d{6}Z-[0-9a-f]{6}", file.title)
    return in_title[0] if in_title else file.path.name


def _assumptions(file: TextFile, blocks: Sequence[FleetBlock]) -> list[str]:
    return [
        f"Read from {file.path.name}, which states no units; tonnes, and kg per recruit, are assumed.",
        f"Fmult and Fbar are those of the reference fleet, {blocks[0].name}.",
    ]


def _fishery(by_year: Sequence[Sequence[FleetBlock]]) -> PredictionFacts:
    fleets = [
        FleetFacts(name=name, has_discards=any((blocks[place].discards > 0).any() for blocks in by_year))
        for place, name in enumerate(_fleet_names(by_year[0]))
    ]
    return PredictionFacts(fbar=span(by_year[0][0].fbar_ages), fleets=fleets)


def _fleet_names(blocks: Sequence[FleetBlock]) -> list[str]:
    names = [block.name for block in blocks]
    if len(set(names)) == len(names):
        return names
    return [f"{name} {number}" for number, name in enumerate(names, 1)]


def _add_fleets(figures: Figures, blocks: Sequence[FleetBlock], *, scenarios: list[str], year: int | None) -> None:
    figures.add("fmult", blocks[0].multipliers, scenario=scenarios, year=year)
    figures.add("f", blocks[0].fbar, scenario=scenarios, year=year)
    by_fleet = {
        "landings": [block.landings for block in blocks],
        "discards": [block.discards for block in blocks],
        "catch": [block.catch for block in blocks],
    }
    for quantity, values in by_fleet.items():
        figures.add(quantity, np.sum(values, axis=0), scenario=scenarios, year=year)
        figures.add(quantity, values, name=_fleet_names(blocks), scenario=scenarios, year=year)
