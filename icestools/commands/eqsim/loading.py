"""The model of an equilibrium simulation from a stock and the [eqsim] settings, and runs of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from icestools.assessment import stock_recruit
from icestools.commands.base import Run
from icestools.commands.eqsim import settings as s
from icestools.commands.loading import pairs as pair_loading
from icestools.commands.loading import prediction
from icestools.commands.loading.stock import aligned_stock, assessed_stock, stock_history
from icestools.commands.shared import record
from icestools.core import limits
from icestools.core.arrays import span
from icestools.core.history import History, Pairs, from_assessment
from icestools.core.recruitment import ParameterSets
from icestools.core.stock import Role
from icestools.errors import InputError, warn
from icestools.formats import sr_sets, stock_files
from icestools.formats.text.file import TextFile
from icestools.reference_points.equilibrium import POOLED_YEARS, Equilibrium
from icestools.reference_points.equilibrium_points import Scan
from icestools.reference_points.pooling import pools_from_history
from icestools.reference_points.pools import Pools
from icestools.runs import files
from icestools.settings import stock as s_stock
from icestools.settings import stock_recruit as s_pairs
from icestools.settings.simulation import seed_of
from icestools.simulation.blocks import Runner

_POOL_YEARS = 5
_RUNAWAY = 100
_FEWEST_STEPS = 4
_OTHER_SCALE = 1.5
_FAR = 10
_MOST_TARGETS = 1000
_MOST_SETS = 100_000
_SCANS = ("0:1:0.025", "0:2:0.04", "0:4:0.05")


@dataclass(frozen=True, eq=False)
class Prepared:
    """`used` are the pairs of the fit, `pairs` all of them. `fits` are the best fits, best first, if made here.

    `history` is the SUM file, if there is one; `assessed` is always from N and F, with the run's Fbar ages.
    """

    run: Run
    model: Equilibrium
    seed: int
    used: Pairs
    pairs: Pairs
    fits: ParameterSets | None
    history: History | None
    assessed: History | None
    assumptions: list[str]

    def with_sets(self, sets: ParameterSets) -> Equilibrium:
        return _with_sets(self.model, sets, self.pairs, self.run)

    def scan(self, model: Equilibrium, runner: Runner, stage: str, is_enough: Callable[[Scan], bool]) -> Scan:
        """Run the user's scan; or the usual one, lengthened until it `is_enough`."""
        settings = self.run.settings
        given = settings.get(s.F_SCAN)
        for targets in [given] if given is not None else map(s.F_SCAN.kind.parse, _SCANS):
            if not 2 <= len(targets) <= _MOST_TARGETS:
                raise InputError(f"f_scan: expected 2 to {_MOST_TARGETS} values, found {len(targets)}.\nTry 0:1:0.025.")
            scan = self.at(model, sorted(targets), runner, stage)
            if is_enough(scan):
                break
        return scan

    def at(self, model: Equilibrium, targets: Sequence[float], runner: Runner, stage: str) -> Scan:
        return Scan.run(model, np.array(targets), self.seed, self.run.settings[s.SIMULATIONS], runner, stage)

    def check_blim(self, blim: float) -> None:
        low, high = self.pairs.ssb.min(), self.pairs.ssb.max()
        if not low / _FAR <= blim <= high * _FAR:
            warn(f"blim ({blim:g}) is far from the SSBs seen ({low:.0f} to {high:.0f}). Check that it is in tonnes.")

    def describe(self, title: str) -> None:
        run, names = self.run, self.model.sets.names
        for model in self.fits.names if self.fits else dict.fromkeys(names):
            run.figures.add("share", names.count(model) / len(names), name=model)
        run.about |= pair_loading.describe_curves(
            self.used, self.pairs, self.fits, self.model.sets.take(np.arange(min(len(names), 1000)))
        )
        run.about |= {"title": f"{title}: {run.settings[s_stock.NAME]}", "fbar": span(self.model.pools.fbar_ages)}
        run.about |= record.past(self.history, None)


def prepare(run: Run) -> Prepared:
    settings = run.settings
    pools, history, assessed, said = _pools(run)
    if not pools.selection.any() or (pools.plus_group and not (pools.m[:, -1] > 0).all()):
        raise InputError(
            "Expected fishing at the Fbar ages and M above 0 in the plus group, found none.\nCheck F, fbar and M."
        )
    used, pairs = pair_loading.load_pairs(run.path, settings)
    seed, count = seed_of(settings, s.SEED), settings[s.SIMULATIONS]
    Scan.require_room(count, min(len(settings.get(s.F_SCAN) or (0, 1)), _MOST_TARGETS))
    sets, fits, source = _sets(run, used, seed, min(count, _MOST_SETS))
    if not pairs.years:
        raise InputError(
            f"{pairs.source}: expected stock-recruit pairs to start the stock from, found none.\nCheck the file."
        )
    lag = settings[s_pairs.LAG] if s_pairs.LAG.name in settings.entries else pools.ages.start
    years, f_cv = settings[s.YEARS], settings[s.F_CV]
    if years - lag <= POOLED_YEARS:
        raise InputError(f"years: expected more than {POOLED_YEARS + lag}, found {years}.\nRaise it.")
    if assessed and pairs.source not in (assessed.source, history and history.source):
        _check_pairs(pairs, assessed.pairs(lag), assessed.recruit_age)
    start = float(pairs.recruits.mean())
    # Left unread without their errors, so that they are reported as having no effect.
    trim = settings[s.RECRUIT_TRIM] if settings[s.PROCESS_ERROR] else (0.0, 0.0)
    f_phi = settings[s.F_PHI] if f_cv else 0.0
    model = Equilibrium(pools, sets, np.zeros(1), lag, start, years, trim, f_cv, f_phi)
    model = _with_sets(model, sets, pairs, run)
    shares = ", ".join(f"{name} {sets.names.count(name) / len(sets):.0%}" for name in sorted(set(sets.names)))
    errors = (
        f"log s.d. {np.median(model.sets.cv):.3g}, autocorrelation {np.median(model.rho):.2g} (medians of the sets)"
    )
    said += [
        f"Recruitment: {len(sets)} parameter sets {source} ({shares}); {errors}; a lag of {lag}.",
        f"Advice error: f_cv {f_cv:g}, f_phi {model.f_phi:g}. No lognormal error is corrected for bias.",
        f"{count} simulations of {years} years, the last {POOLED_YEARS} pooled; seed {seed}.",
    ]
    return Prepared(run, model, seed, used, pairs, fits, history, assessed, said)


def _check_pairs(pairs: Pairs, own: Pairs, age: int) -> None:
    """Pairs from a file enter the stock as they are, so they must be on its scale."""
    shared, here, there = np.intersect1d(pairs.years, own.years, return_indices=True)
    for name, given, expected, unit in (
        ("SSBs", pairs.ssb, own.ssb, "tonnes"),
        ("recruits", pairs.recruits, own.recruits, f"thousands at age {age}"),
    ):
        factor = float(np.median(given[here] / expected[there])) if shared.size else 1.0
        if not 1 / _OTHER_SCALE < factor < _OTHER_SCALE:
            warn(f"{pairs.source}: the {name} are {factor:.3g} times the stock's own. Check that they are in {unit}.")


def _pools(run: Run) -> tuple[Pools, History | None, History | None, list[str]]:
    settings, path = run.settings, stock_files.locate(run.path)
    found = assessed_stock(path, settings)
    if found is None or found.future:
        pools = Pools.from_prediction(prediction.load_biology(path, settings).inputs)
        return (
            pools,
            None,
            None,
            [f"Biology and selection: constant, as in {path.name}; Fbar over ages {span(pools.fbar_ages)}."],
        )
    aligned = aligned_stock(found, settings)
    catches = aligned.catch.years.stop if aligned.catch else 9999
    assessed = found.stock.need(Role.F).years
    last = range(assessed.start, min(assessed.stop, catches))[-_POOL_YEARS:] or assessed
    said = []
    for what, years, constant in (("Biology", s.BIO_YEARS, s.BIO_CONST), ("Selection", s.SEL_YEARS, s.SEL_CONST)):
        settings.derive(years, [last[0], last[-1]], "the last years")
        said.append(
            f"{what}: {'the mean' if settings[constant] else 'each year a random one'} of {span(settings[years])}."
        )
    fbar, constant_pools = settings[s_stock.FBAR], (settings[s.BIO_CONST], settings[s.SEL_CONST])
    pools = pools_from_history(aligned, fbar, settings[s.BIO_YEARS], settings[s.SEL_YEARS], constant_pools)
    ages = span(aligned.ages) + ", with no plus group" * (not aligned.plus_group)
    said.insert(0, f"Ages {ages}; Fbar over ages {span(fbar)}, of all fleets together. Thousands and tonnes.")
    return pools, stock_history(aligned, settings), from_assessment(aligned, fbar), said


def _sets(run: Run, used: Pairs, seed: int, count: int) -> tuple[ParameterSets, ParameterSets | None, str]:
    settings = run.settings
    if path := settings.get(s.SR_SETS):
        path = path / sr_sets.SETS_FILE if files.current().is_folder(path) else path
        sets, fits, source = sr_sets.read_sets(TextFile.read(path)), None, f"of {path.name}"
    else:
        if not (models := list(dict.fromkeys(settings[s_pairs.MODELS]))):
            raise InputError("models: expected at least one, found none.\nTry ricker,segreg,bevholt.")
        fixed_break = settings.get(s_pairs.BREAK) if "segreg" in models else None
        best = sorted((stock_recruit.fit(used, model, fixed_break) for model in models), key=lambda fit: fit.aicc)
        for doubt in (doubt for fit in best for doubt in fit.doubts):
            warn(doubt)
        sets = stock_recruit.bootstrap(used, models, count, seed, fixed_break)
        fits, source = stock_recruit.joined([fit.sets for fit in best]), f"from a bootstrap of {span(used.years)}"
    if "geomean" in sets.names:
        warn("The geometric mean keeps full recruitment at any SSB, which understates the risk and overstates FMSY.")
    return sets, fits, source


def _with_sets(model: Equilibrium, sets: ParameterSets, pairs: Pairs, run: Run) -> Equilibrium:
    if not run.settings[s.PROCESS_ERROR]:
        return replace(model, sets=replace(sets, cv=np.zeros(len(sets))), rho=np.zeros(len(sets)))
    rho = run.settings[s.RECRUIT_RHO]
    if isinstance(rho, str):
        estimated = stock_recruit.autocorrelation(stock_recruit.residuals(pairs, sets), pairs.years)
        return replace(model, sets=sets, rho=np.clip(np.nan_to_num(estimated), -0.999, 0.999))
    return replace(model, sets=sets, rho=np.full(len(sets), rho))


def check_steps(scan: Scan, points: Mapping[str, float]) -> None:
    """A point is read off straight lines between the targets, so it is only as fine as their step there."""
    for name, f in points.items():
        if f > 0:
            step = np.diff(scan.targets)[np.searchsorted(scan.targets[1:-1], f)]
            if step * _FEWEST_STEPS > f * 1.01:
                warn(f"{name} ({f:.3g}) is rough, since the F scan has a step of {step:.3g} there. Refine f_scan.")


def add_curves(run: Run, scan: Scan, points: dict[str, float], name: str | None = None) -> None:
    """The statistics of a scan by target F, which is the scenario."""
    labels, ssb = scan.targets.tolist(), scan.statistics("ssb")
    if ssb["mean"].max() > _RUNAWAY * ssb["p50"].max():
        warn(
            "In some simulations the stock grows without bound, since their recruitment is in proportion to SSB. "
            "Means and upper percentiles say nothing, and medians are raised; use a model that levels off, like segreg."
        )
    for quantity in scan.series:
        for statistic, values in scan.statistics(quantity).items():
            # No file with a larger number can be read back.
            readable = np.where(values > limits.LARGEST_VALUE, np.nan, values)
            run.figures.add(quantity, readable, scenario=labels, name=name, statistic=statistic)
    for key in ("blim", "bpa"):
        if key in points:
            run.figures.add("ssb", scan.risk(points[key]), scenario=labels, name=name, statistic=f"p_below_{key}")
