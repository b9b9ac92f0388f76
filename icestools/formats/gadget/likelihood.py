"""Gadget's likelihood files (user guide, "Likelihood Files")."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from icestools.ecosystem.description import outputs
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.stocks import Groups
from icestools.formats.bormicon.deck import read_names
from icestools.formats.bormicon.tokens import ANY, POSITIVE
from icestools.formats.gadget.deck import NEGLIGIBLE, Deck
from icestools.formats.gadget.likelihood_data import Cells, DataFiles
from icestools.formats.gadget.likelihood_groups import (
    Aggregation,
    Cut,
    check_lengths,
    read_ages,
    read_areas,
    read_lengths,
    warn_of_cuts,
)
from icestools.formats.gadget.tokens import Tokens, reading

_NEXT = "[component]"
_DEFAULT_EPSILON = 10.0
_DEFAULT_POWER = 2.0
_DISTRIBUTION_FUNCTIONS: dict[str, outputs.DistributionFunction] = {
    "sumofsquares": "sum of squares",
    "multinomial": "multinomial by cells",
}
_STATISTICS_FUNCTIONS = {
    "lengthcalcstddev": 1,
    "lengthgivenstddev": 2,
    "weightgivenstddev": 3,
    "weightnostddev": 4,
    "lengthnostddev": 5,
}


def read_components(paths: Sequence[Path], deck: Deck) -> tuple[outputs.Component, ...]:
    """The components of all of a deck's likelihood files. One without data is kept, with a warning, and scores 0."""
    data_files = DataFiles(deck.clock)
    cuts: list[Cut] = []
    components: dict[str, outputs.Component] = {}
    for path in paths:
        with reading(path) as tokens:
            if not tokens.peek():
                tokens.line.warn("this likelihood file has no component. Add one, or take it out of the main file.")
            while tokens.peek():
                tokens.expect(_NEXT)
                name = tokens.word(f"a {tokens.expect('name')} for the component")
                if name.lower() in components:
                    raise tokens.error("a new name for each component", "Rename one.", f"{name[:60]!r} twice")
                reader = _ComponentReader(tokens, deck, data_files, name)
                components[name.lower()] = reader.read()
                cuts += reader.cuts
    warn_of_cuts(cuts)
    data_files.warn_of_unused_rows()
    return tuple(components.values())


@dataclass(frozen=True)
class _CatchOptions:
    capped: bool = False
    epsilon: float = _DEFAULT_EPSILON


class _ComponentReader:
    """Reads what follows a component's name. `cuts` then holds its edges that cut a length group of the model."""

    def __init__(self, tokens: Tokens, deck: Deck, data_files: DataFiles, name: str) -> None:
        self._tokens = tokens
        self._deck = deck
        self._data_files = data_files
        self._name = name
        self._labels = outputs.GroupLabels()
        self.cuts: list[Cut] = []

    def read(self) -> outputs.Component:
        readers = {
            "penalty": self._penalty,
            "understocking": self._understocking,
            "catchdistribution": lambda: self._distribution(of_stocks=False),
            "stockdistribution": lambda: self._distribution(of_stocks=True),
            "catchstatistics": self._catch_statistics,
            "surveyindices": self._survey_indices,
        }
        weight = self._tokens.number_after("weight")
        data = readers[self._tokens.choice_after("type", readers)]()
        return outputs.Component(name=self._name, weight=weight, data=data, labels=self._labels)

    def _penalty(self) -> outputs.ComponentData:
        self._tokens.word(f"a file name for {self._tokens.expect('datafile')}")
        return outputs.BoundsPenalty()

    def _understocking(self) -> outputs.ComponentData:
        tokens, power = self._tokens, _DEFAULT_POWER
        while True:
            tokens.refuse(
                "fleetnames", "predatornames", way_out="Remove the line: understocking then counts for all fleets."
            )
            if not tokens.accept("powercoeff"):
                return outputs.StockShortfall(power=power)
            power = tokens.number("powercoeff", POSITIVE)

    def _distribution(self, *, of_stocks: bool) -> outputs.ComponentData:
        tokens = self._tokens
        path = self._deck.path_after(tokens, "datafile")
        function = _DISTRIBUTION_FUNCTIONS[tokens.choice_after("function", _DISTRIBUTION_FUNCTIONS)]
        options = self._catch_options(has_epsilon=True)
        areas, ages, lengths = self._areas(), self._ages(), self._lengths()
        sample = self._sample(areas, ages, options)
        prey_groups = [self._deck.stocks[name].prey_lengths for name in sample.stocks]
        self.cuts = check_lengths(lengths, [groups for groups in prey_groups if groups])

        stock_column = {"stock": sample.stocks} if of_stocks else {}
        labels = {"area": areas.labels, **stock_column, "age": ages.labels, "length": lengths.labels}
        cells = self._cells(path, labels, ["number"], areas=areas, ages=ages, stocks=sample.stocks)
        counts = cells.values("number")
        return (outputs.StockDistribution if of_stocks else outputs.CatchDistribution)(
            sample=replace(sample, times=cells.times),
            lengths=lengths.groups,
            minimum_probability=options.epsilon,
            counts=np.ascontiguousarray(np.moveaxis(counts, 2, -1)) if of_stocks else counts,
            function=function,
        )

    def _catch_statistics(self) -> outputs.ComponentData:
        tokens = self._tokens
        path = self._deck.path_after(tokens, "datafile")
        function = tokens.choice_after("function", _STATISTICS_FUNCTIONS)
        options = self._catch_options(has_epsilon=False)
        areas, ages = self._areas(), self._ages()
        sample = self._sample(areas, ages, options)
        has_sd = function in ("lengthgivenstddev", "weightgivenstddev")
        columns = ["number", "mean", "stddev"] if has_sd else ["number", "mean"]
        labels = {"area": areas.labels, "age": ages.labels}
        cells = self._cells(path, labels, columns, areas=areas, ages=ages, stocks=sample.stocks)
        return outputs.CatchStatistics(
            sample=replace(sample, times=cells.times),
            function=_STATISTICS_FUNCTIONS[function],
            numbers=cells.values("number"),
            mean=cells.values("mean"),
            variance=cells.values("stddev") ** 2 if has_sd else None,
            skips_zeros=False,
        )

    def _survey_indices(self) -> outputs.ComponentData:
        tokens = self._tokens
        path = self._deck.path_after(tokens, "datafile")
        is_by_age = tokens.choice_after("sitype", ("lengths", "ages")) == "ages"
        of_biomass = tokens.accept("biomass") and bool(tokens.integer("biomass", 0, 1))
        areas = self._areas()
        ages = lengths = None
        groups: Aggregation[Groups | LengthGroups]
        if is_by_age:
            groups = ages = self._ages()
        else:
            groups = lengths = self._lengths()
        tokens.expect("stocknames")
        stocks = read_names(tokens, "a stock", self._deck.stocks, until="fittype")
        if lengths:
            self.cuts = check_lengths(lengths, [self._deck.stocks[name].lengths for name in stocks])
        slope, intercept = self._line()

        labels = {"area": areas.labels, "age" if is_by_age else "length": groups.labels}
        cells = self._cells(path, labels, ["number"], areas=areas, ages=ages, stocks=stocks)
        if len(cells.times) == 1:
            tokens.line.warn(f"{self._name} has indices at one time only, and scores 0. It needs two or more.")
        indices = cells.values("number").reshape(len(cells.times), len(areas.labels) * len(groups.labels))
        return outputs.SurveyIndices(
            stocks=stocks,
            areas=tuple(sorted({area for group in areas.groups for area in group})),
            groups=groups.groups,
            fits=(outputs.SurveyFit(slope=slope, intercept=intercept, times=cells.times, indices=indices),),
            area_groups=areas.groups,
            of_biomass=of_biomass,
            by_midpoint=True,
            negligible=NEGLIGIBLE,
            fewest_times=2,
        )

    def _line(self) -> tuple[float | None, float | None]:
        """The slope and the intercept, where they are given."""
        tokens = self._tokens
        fit = tokens.choice_after("fittype", ("loglinearfit", "fixedslopeloglinearfit", "fixedloglinearfit"))
        if fit == "loglinearfit":
            return None, None
        if fit == "fixedslopeloglinearfit":
            return tokens.number_after("slope", ANY), None
        if tokens.at("intercept"):
            intercept = tokens.number_after("intercept", ANY)
            return tokens.number_after("slope", ANY), intercept
        return tokens.number_after("slope", ANY), tokens.number_after("intercept", ANY)

    def _catch_options(self, *, has_epsilon: bool) -> _CatchOptions:
        """The optional lines after `function`, in any order."""
        tokens, options = self._tokens, _CatchOptions()
        while True:
            if tokens.accept("overconsumption"):
                options = replace(options, capped=bool(tokens.integer("overconsumption", 0, 1)))
            elif has_epsilon and tokens.accept("epsilon"):
                options = replace(options, epsilon=tokens.number("epsilon", POSITIVE))
            elif tokens.accept("aggregationlevel"):
                if tokens.integer("aggregationlevel", 0, 1):
                    raise tokens.unsupported("aggregationlevel 1", "Give the data by step, with 'aggregationlevel 0'.")
            else:
                return options

    def _areas(self) -> Aggregation[Groups]:
        areas = read_areas(self._deck.path_after(self._tokens, "areaaggfile"), self._deck)
        self._labels = replace(self._labels, areas=areas.labels)
        return areas

    def _ages(self) -> Aggregation[Groups]:
        ages = read_ages(self._deck.path_after(self._tokens, "ageaggfile"))
        self._labels = replace(self._labels, ages=ages.labels)
        return ages

    def _lengths(self) -> Aggregation[LengthGroups]:
        lengths = read_lengths(self._deck.path_after(self._tokens, "lenaggfile"))
        self._labels = replace(self._labels, lengths=lengths.labels)
        return lengths

    def _sample(
        self, areas: Aggregation[Groups], ages: Aggregation[Groups], options: _CatchOptions
    ) -> outputs.CatchSample:
        """Without its times, which come with the data."""
        tokens, deck = self._tokens, self._deck
        tokens.expect("fleetnames")
        fleets = read_names(tokens, "a fleet", deck.fleets, until="stocknames")
        tokens.expect("stocknames")
        eaten = [name for name, stock in deck.stocks.items() if stock.prey_lengths]
        stocks = read_names(tokens, "a stock with iseaten 1", eaten, until=_NEXT)
        if not any(each.prey in stocks for fleet in fleets for each in deck.fleets[fleet].suitabilities):
            tokens.line.warn(
                f"no fleet of {self._name} has a suitability for its stocks, so the model catches nothing. "
                "Check fleetnames and stocknames."
            )
        return outputs.CatchSample(
            fleets=fleets,
            stocks=stocks,
            areas=areas.groups,
            ages=ages.groups,
            capped=options.capped,
            times=(),
            negligible=NEGLIGIBLE,
            by_midpoint=True,
        )

    def _cells(
        self,
        path: Path,
        labels: Mapping[str, Sequence[str]],
        values: Sequence[str],
        *,
        areas: Aggregation[Groups],
        ages: Aggregation[Groups] | None,
        stocks: Sequence[str],
    ) -> Cells:
        """The component's data, with a warning for groups of areas or ages that have rows but can have no fish."""
        cells = self._data_files.cells(path, labels, values, component=self._name)
        members = [self._deck.stocks[name] for name in stocks]
        inhabited = {
            "area": (areas, {area for stock in members for area in stock.areas}),
            "age": (ages, {age for stock in members for age in stock.ages}),
        }
        for column, (groups, known) in inhabited.items():
            if groups is None:
                continue
            has_rows = cells.has_rows(axis=1 + list(labels).index(column))
            empty = [index for index, group in enumerate(groups.groups) if has_rows[index] and known.isdisjoint(group)]
            if empty:
                groups.lines[empty[0]].warn(
                    f"{self._name} has data for {', '.join(groups.labels[index] for index in empty)}, but "
                    f"{' and '.join(stocks)} can have no fish of that {column}. Correct the group, or stocknames."
                )
        return cells
