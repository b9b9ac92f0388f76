"""One year's fleets: from targets to multipliers, and from multipliers to yields."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, Mask, ratio
from icestools.core.quotas import Quotas
from icestools.core.targets import Target
from icestools.simulation.population import Population

_TABLES = ("selection", "landings_weight", "discard_share", "discards_weight")


@dataclass(frozen=True, eq=False)
class Fishery:
    """By (fleet, age, simulation): `selection`, and in `per_fish` the weight landed and any discarded for each
    fish caught. `levels` is the reported F at a multiplier of 1, by (fleet, simulation).
    """

    population: Population
    selection: Array
    levels: Array
    per_fish: tuple[Array, ...]
    made_from: tuple[Array | None, ...]
    _counted_by_kind: dict[str, Array] = field(default_factory=dict)

    @classmethod
    def of(cls, population: Population, drawn: Mapping[str, Array], last: "Fishery | None" = None) -> "Fishery":
        """Last year's serves again if none of its tables changed."""
        made_from = tuple(map(drawn.get, _TABLES))
        same = [last is not None and new is last.made_from[place] for place, new in enumerate(made_from)]
        if last and all(same):
            return last
        selection = drawn["selection"]
        per_fish = last.per_fish if last and all(same[1:]) else weights_per_fish(drawn)
        return cls(population, selection, _levels(population, selection, population.fbar_ages), per_fish, made_from)

    def yields(self, mean_numbers: Array, multipliers: Array) -> tuple[Array, Array]:
        """Landings and discards by (fleet, simulation)."""
        caught = (self.selection * mean_numbers).swapaxes(0, 1)
        landings, *discards = (multipliers * dynamics.biomass(caught, w.swapaxes(0, 1)) for w in self.per_fish)
        return landings, discards[0] if discards else np.zeros_like(landings)

    def multipliers(self, targets: Sequence[Target], numbers: Array, m: Array, last: Array) -> Array:
        """By (fleet, simulation). A year without targets repeats the `last` ones.

        A target for the whole fishery may stand beside multipliers or Fs of other fleets, not their quotas.
        """
        if not targets:
            return last
        quotas = [target for target in targets if target.is_quota]
        k = np.ones((len(self.selection), numbers.shape[1] if quotas else self.levels.shape[1]))
        for target in sorted(targets, key=lambda target: not target.fleets):
            k[list(target.moved)] = 0 if target.is_quota else self._for_f(target, k)
        if quotas:
            guess = last[[target.moved[0] for target in quotas]]
            for target, solved in zip(quotas, self._quotas(quotas, numbers, m, k).multipliers(guess), strict=True):
                k[list(target.moved)] = solved
        return k

    def _for_f(self, target: Target, k: Array) -> Array | float:
        if target.kind == "fmult":
            return target.value
        moved, levels = list(target.moved), self.levels
        if len(target.fleets) == 1 and (own_ages := self.population.fleet_fbar_ages.get(moved[0])):
            levels = _levels(self.population, self.selection, own_ages)
        others = 0 if target.fleets else (levels * k)[1:].sum(axis=0)
        return np.maximum(ratio(target.value - others, levels[moved].sum(axis=0), 1.0), 0)

    def _counted(self, kind: str) -> Array:
        """Selection times the weight that counts against this kind of quota."""
        if kind not in self._counted_by_kind:
            landed, *discarded = self.per_fish
            weight = landed + discarded[0] if discarded and kind == "catch" else landed
            self._counted_by_kind[kind] = self.selection * weight
        return self._counted_by_kind[kind]

    def _quotas(self, targets: Sequence[Target], numbers: Array, m: Array, fixed: Array) -> Quotas:
        """`fixed` has the other fleets' multipliers, and 0 for those under quota."""
        groups = [list(target.moved) for target in targets]
        counted = {kind: self._counted(kind) for kind in {target.kind for target in targets}}

        def grouped(tables: Sequence[Array]) -> Array:
            if groups == [[fleet] for fleet in range(len(self.selection))] and all(t is tables[0] for t in tables):
                return tables[0]
            return np.array(
                np.broadcast_arrays(*(t[group].sum(axis=0) for t, group in zip(tables, groups, strict=True)))
            )

        selection, levels = (grouped([table] * len(groups)) for table in (self.selection, self.levels))
        if not levels.all():  # A fleet may not fish the reference ages at all.
            levels = np.where(levels > 0, levels, selection.max(axis=1))
        others_fish = bool(fixed.any())
        whole = others_fish and not targets[0].fleets
        return Quotas(
            numbers,
            m + dynamics.over_fleets(self.selection, fixed) if others_fish else m,
            selection,
            grouped([counted[target.kind] for target in targets]),
            np.array([[target.value] for target in targets], dtype=float),
            ratio(self.population.max_f, levels, 1.0),
            dynamics.over_fleets(counted[targets[0].kind], fixed) if whole else None,
        )

    @staticmethod
    def shortfall(targets: Sequence[Target], landings: Array, discards: Array) -> Array:
        """By simulation: the quotas less what was taken of them. Negative if other fleets overshot one."""
        short = np.zeros(landings.shape[1])
        for target in targets:
            if target.is_quota:
                fleets = list(target.fleets or range(len(landings)))
                short += target.value - (landings[fleets] + (target.kind == "catch") * discards[fleets]).sum(axis=0)
        return short


def is_missed(targets: Sequence[Target], shortfall: Array) -> Mask:
    """Whether the shortfall is more than the solver leaves."""
    return np.abs(shortfall) > 1e-8 * sum(target.value for target in targets if target.is_quota) + 1e-12


def weights_per_fish(drawn: Mapping[str, Array]) -> tuple[Array, ...]:
    """The weight landed, and any discarded, for each fish caught."""
    weight = drawn["landings_weight"]
    if "discard_share" not in drawn:
        return (weight if weight.ndim == 3 else weight[None],)  # One shared with the stock has no fleet axis.
    share = drawn["discard_share"]
    return (1 - share) * weight, share * drawn["discards_weight"]


def _levels(population: Population, selection: Array, ages: range | None) -> Array:
    if ages is None:
        return np.ones((len(selection), 1))
    return dynamics.mean_f(selection.swapaxes(0, 1), population.ages, ages)
