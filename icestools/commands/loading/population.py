"""Prediction inputs and the [uncertainty] settings, as a population to simulate."""

from dataclasses import dataclass, replace

import numpy as np

from icestools.commands.loading.prediction import ForecastData
from icestools.commands.loading.recruitment import recruitment_model
from icestools.core import dynamics
from icestools.core.arrays import Array, covers, known_mean, ratio, span, within
from icestools.core.prediction import Prediction
from icestools.core.stock import Role
from icestools.errors import InputError, warn
from icestools.formats.matrix import read_matrix
from icestools.formats.text.file import TextFile
from icestools.settings import uncertainty as s
from icestools.settings.model import FLAG, Setting, Settings
from icestools.simulation import tables as t
from icestools.simulation.distributions import is_covariance
from icestools.simulation.population import Population
from icestools.simulation.recruitment import Recruitment

_RESAMPLED_YEARS = 10


def load_population(
    loaded: ForecastData,
    years: range,
    settings: Settings,
    seed: int,
    max_f: float,
    own_recruitment: tuple[Recruitment, str] | None = None,
) -> tuple[Population, list[str]]:
    """The population, and sentences on what varies in it."""
    inputs, noise = loaded.inputs, settings[s.NOISE]
    said = [] if noise else ["No noise: every simulation is the same."]
    recruitment, sentence = own_recruitment or recruitment_model(loaded, settings, seed)
    said.append(sentence)
    known = {year: value for year, value in inputs.recruits.items() if year in years}
    later = [year for year in known if year > years.start]
    known_cv = settings[s.KNOWN_RECRUITS_CV] if noise and later else 0.0
    if known:
        error = f"; those of {span(later)} with a CV of {known_cv:g}" if known_cv else ""
        said.append(f"The recruits of {span(known)} are known, and not taken from that model{error}.")
    if settings.is_given(s.NUMBERS_BOOTSTRAP) and noise:
        known.setdefault(years.start, 0.0)
    lag = inputs.ages.start
    past_ssb = _past_ssb(loaded, max(lag, 2))
    if unknown := [y - lag for y in years[: max(lag - len(past_ssb), 0)] if y not in known]:
        said.append(f"The SSB of {span(unknown)} is not known; the nearest later one makes its recruits.")
    population = Population(
        years=years,
        ages=inputs.ages,
        fleets=tuple(fleet.name for fleet in inputs.fleets),
        start=_start(loaded, settings, said),
        tables=_Variation(loaded, settings, said).tables(),
        pf=inputs.pf,
        pm=inputs.pm,
        recruitment=recruitment,
        lag=lag,
        known_recruits=known,
        known_sd=float(_log_sd(known_cv)),
        past_ssb=past_ssb,
        plus_group=inputs.plus_group,
        fbar_ages=inputs.fbar_ages,
        fleet_fbar_ages={place: fleet.fbar_ages for place, fleet in enumerate(inputs.fleets)},
        max_f=max_f,
    )
    if noise:
        _warn_of_unused(settings)
    return population, said


def _warn_of_unused(settings: Settings) -> None:
    """An error that the file asks for and the run leaves out would understate the risk. Every run checks its flags."""
    unread = [x for x in s.ALL if settings.is_given(x) and x.name not in settings.read and settings.origin(x) != FLAG]
    if unread:
        warn(
            f"With this input and these settings, {', '.join(x.key for x in unread)} under [uncertainty] had no effect."
        )


def _log_sd(cv: Array | float) -> Array:
    return np.sqrt(np.log1p(np.square(cv)))


def _past_ssb(loaded: ForecastData, most: int) -> tuple[float, ...]:
    """The unbroken run of known SSBs that ends just before the first year."""
    by_year = dict(zip(loaded.pairs.years, loaded.pairs.ssb, strict=True)) if loaded.pairs else {}
    if loaded.history:
        by_year |= dict(zip(loaded.history.years, loaded.history.series["ssb"], strict=True))
    past: list[float] = []
    while len(past) < most and (ssb := by_year.get(loaded.inputs.first_year - len(past) - 1, 0)) > 0:
        past.insert(0, float(ssb))
    return tuple(past)


def by_age(settings: Settings, setting: Setting[float | dict[int, float]], ages: range) -> Array:
    """A CV for each age. One given for an age holds for the older ones."""
    given = settings[setting]
    if not isinstance(given, dict):
        return np.full(len(ages), given)
    if ages.start not in given or given.keys() - set(ages):
        raise InputError(
            f"{setting.key}: expected ages of {span(ages)}, starting with {ages.start}; found {span(given)}.\n"
            "Each age's value holds until the next one given."
        )
    return np.array([given[max(key for key in given if key <= age)] for age in ages])


def _cv_text(cv: Array) -> str:
    return f"a CV of {cv.min():.3g}" + (f" to {cv.max():.3g} by age" if cv.max() > cv.min() else "")


def _start(loaded: ForecastData, settings: Settings, said: list[str]) -> t.Table:
    inputs = loaded.inputs
    numbers = inputs.numbers.copy()
    if not settings[s.NOISE]:
        return t.Fixed(_known_numbers(loaded)[None])
    given = [x for x in (s.NUMBERS_CV, s.NUMBERS_COVARIANCE, s.NUMBERS_BOOTSTRAP) if settings.is_given(x)]
    if len(given) > 1:
        raise InputError(
            f"Expected one kind of uncertain starting numbers, found {' and '.join(x.key for x in given)}.\nRemove one."
        )
    if path := settings.get(s.NUMBERS_BOOTSTRAP):
        rows = read_matrix(TextFile.read(path), len(inputs.ages))
        factors = ratio(np.median(rows, axis=0), numbers)
        if (np.isfinite(factors).any()) and not 0.2 < np.nanmedian(factors) < 5:
            warn(f"{path}: its numbers are about {np.nanmedian(factors):.3g} times the stock's. Are they in thousands?")
        said.append(f"Starting numbers: the {len(rows)} replicates of {path.name} in turn, instead of those above.")
        return t.Listed(rows)
    if path := settings.get(s.NUMBERS_COVARIANCE):
        covariance = read_matrix(TextFile.read(path), len(inputs.ages), signed=True)
        if len(covariance) != len(inputs.ages) or covariance.max() > 25 or not is_covariance(covariance):
            raise InputError(
                f"{path}: expected the covariance of log numbers: {len(inputs.ages)} rows, symmetric, positive "
                f"semi-definite and below 25; found {len(covariance)} rows that are not.\nExport it on the log scale."
            )
        said.append(f"Starting numbers: lognormal about those above as medians, with the covariance of {path.name}.")
    else:
        cv = loaded.numbers_cv
        if cv is None or given or np.isnan(cv).any():
            cv = by_age(settings, s.NUMBERS_CV, inputs.ages)
        covariance = np.diag(_log_sd(cv) ** 2)
        said.append(f"Starting numbers: lognormal about those above as medians, with {_cv_text(cv)}.")
    return t.LogCovariance(_known_numbers(loaded), covariance)


def _known_numbers(loaded: ForecastData) -> Array:
    """The first age may be unknown, since the recruitment model then gives it."""
    inputs = loaded.inputs
    numbers = np.concatenate([np.nan_to_num(inputs.numbers[:1]), inputs.numbers[1:]])
    return replace(inputs, numbers=numbers).starting_numbers()


def mean_tables(inputs: Prediction) -> dict[str, Array]:
    """The tables of a population without any variation, by (year, age) or (year, fleet, age)."""
    fleets = inputs.fleets
    selection, discarded, landings_weight, discards_weight = (
        np.stack([getattr(fleet, name) for fleet in fleets], axis=1)
        for name in ("selection", "discards_selection", "landings_weight", "discards_weight")
    )
    means = {"m": inputs.m, "maturity": inputs.maturity, "stock_weight": inputs.stock_weight}
    means |= {"selection": selection, "landings_weight": landings_weight}
    if discarded.any():
        means |= {"discards_weight": discards_weight, "discard_share": ratio(discarded, selection, 0.0)}
    return means


@dataclass(frozen=True, eq=False)
class _Variation:
    loaded: ForecastData
    settings: Settings
    said: list[str]

    def tables(self) -> dict[str, t.Table | str]:
        inputs, means = self.loaded.inputs, mean_tables(self.loaded.inputs)
        tables: dict[str, t.Table] = {name: t.Fixed(values) for name, values in means.items()}
        if self.settings[s.NOISE]:
            self._resample(tables)
            self._add_errors(tables, means)
        if not isinstance(tables["selection"], t.Fixed):
            places = within(inputs.fbar_ages, inputs.ages)
            tables["selection"] = t.KeepingLevel(tables["selection"], t.Fixed(means["selection"]), places)
        return {**tables, "ssb_weight": "stock_weight"}

    def _add_errors(self, tables: dict[str, t.Table], means: dict[str, Array]) -> None:
        varied = (
            (s.WEIGHT_CV, "Weights", [name for name in means if name.endswith("weight")]),
            (s.M_CV, "M", ["m"]),
            (s.MATURITY_CV, "Maturity", ["maturity"]),
            (s.SELECTION_CV, "Selection", ["selection"]),
        )
        for setting, title, names in varied:
            if (cv := by_age(self.settings, setting, self.loaded.inputs.ages)).any():
                self.said.append(f"{title}: lognormal by age and year, with {_cv_text(cv)}.")
                for name in names:
                    errors = t.Lognormal(np.ones_like(means[name][:1]), cv)
                    tables[name] = t.Product(tables[name], errors, 1 if name == "maturity" else np.inf)

    def _resample(self, tables: dict[str, t.Table]) -> None:
        chosen, aligned, inputs = self.settings.get(s.RESAMPLE), self.loaded.aligned, self.loaded.inputs
        if not chosen:
            return
        if aligned is None:
            raise InputError(
                "resample: expected a stock with a history, found prediction inputs.\nGive its index file."
            )
        first = max(inputs.first_year - _RESAMPLED_YEARS, aligned.stock.need(Role.F).years.start)
        self.settings.derive(s.RESAMPLE_YEARS, [first, inputs.first_year - 1], "the last years")
        years = self.settings[s.RESAMPLE_YEARS]

        def pool(role: Role) -> Array:
            table = aligned.stock.need(role)
            values = aligned.values(role, years)
            if role is Role.STOCK_WT:
                values = np.where(values > 0, values, np.nan_to_num(known_mean(np.where(values > 0, values, np.nan))))
            if np.isnan(values).any() or not (table.every_year or covers(table.years, years)):
                raise InputError(
                    f"{table.source}: expected values for all of {span(years)}, found gaps.\nChange resample_years."
                )
            if (values == values[0]).all():
                warn(f"{table.source} has the same values in all of {span(years)}, so resampling them varies nothing.")
            return values

        in_order = self.settings[s.RESAMPLE_IN_ORDER]

        def drawn_from(values: Array, stream: str) -> t.Table:
            return t.Consecutive(None, values, len(values), stream) if in_order else t.Resampled(values, stream)

        for key, role in (("m", Role.M), ("maturity", Role.MATURITY)):
            if key in chosen:
                tables[key] = drawn_from(pool(role), "biology years")
        if "weights" in chosen:
            weights = pool(Role.STOCK_WT)
            tables["stock_weight"] = drawn_from(weights, "biology years")
            growth = drawn_from(ratio(weights, inputs.stock_weight[0], 1.0), "biology years")
            for name in tables.keys() & {"landings_weight", "discards_weight"}:
                tables[name] = t.Product(tables[name], growth)
        if "selection" in chosen:
            f = pool(Role.F)
            pattern = ratio(f, dynamics.mean_f(f.T, inputs.ages, inputs.fbar_ages)[:, None], 1.0)
            usual = sum(fleet.selection[0] for fleet in inputs.fleets)
            tables["selection"] = t.Product(
                tables["selection"], drawn_from(ratio(pattern, usual, 1.0), "selection years")
            )
        how = "in order from a random one" if in_order else "at random"
        self.said.append(f"Each year takes its {', '.join(chosen)} from a year of {span(years)}, {how}.")
