"""From prediction inputs and their uncertainty to a population to simulate."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from icestools.assessment.stock_recruit.lags import warn_of_other_lag
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, overlap, span
from icestools.core.history import History, Pairs
from icestools.core.prediction import Prediction
from icestools.core.uncertainty import StoredReplicates
from icestools.simulation.assessed_fishing import AssessedFishing, AssessedSelection
from icestools.simulation.assessed_history import AssessedHistory, ReplicatePairs
from icestools.simulation.assessed_start import AssessedErrors
from icestools.simulation.distributions import log_sd
from icestools.simulation.population import AS_IN_START, Population
from icestools.simulation.recruitment import Recruitment
from icestools.simulation.recruitment_choice import recruitment_model
from icestools.simulation.starting_numbers import adjusted_start, exact_start, uncertain_start
from icestools.simulation.tables import Fixed
from icestools.simulation.uncertainty import NumbersReplicates, StoredCurves, Uncertainty
from icestools.simulation.varying_tables import varying_tables

# A harvest rule may look this far back, whatever the age of recruitment.
_FEWEST_PAST_YEARS = 2


@dataclass(frozen=True, eq=False, kw_only=True)
class StockPast:
    """What is known of the years before a simulation.

    The recruitment model is fitted to the `pairs`. They and the yearly totals of `history` give the SSB behind the
    first years' recruits. Tables at age are resampled from the `assessment`. `ssb` (tonnes by year) serves for the
    years that those lack.
    """

    pairs: Pairs | None = None
    history: History | None = None
    assessment: Aligned | None = None
    ssb: Mapping[int, float] = field(default_factory=dict)


class BuiltPopulation(NamedTuple):
    """A population, and sentences on what varies in it."""

    population: Population
    assumptions: list[str]


def build_population(
    inputs: Prediction,
    years: range,
    uncertainty: Uncertainty,
    *,
    past: StockPast | None = None,
    seed: int = 0,
    max_f: float = 5.0,
    recruitment: tuple[Recruitment, str] | None = None,
) -> BuiltPopulation:
    """The population that medium-term projections and harvest rules are simulated on.

    Parameters
    ----------
    inputs
        Starting numbers (thousands), biology, fleets, and any recruits that are already known.
    years
        The years to simulate, from `inputs.first_year`.
    uncertainty
        What varies between simulations.
    past
        What is known of earlier years; by default nothing.
    seed
        For the bootstrap of the stock-recruit curve.
    max_f
        The highest Fbar (per year) that a quota may lead to.
    recruitment
        A ready-made recruitment model and a sentence on it, in place of `uncertainty.recruitment`.

    Returns
    -------
    BuiltPopulation

    Notes
    -----
    Recruits come from the SSB of `uncertainty.lag` years before. Known recruits replace the model's: those of the first
    year have the error of the starting numbers, and later ones are medians with a CV of `known_recruits_cv`. The
    other errors are those of `uncertain_start`, `varying_tables`, `AssessedFishing` and `recruitment_model`.
    """
    past = past or StockPast()
    noise = uncertainty.noise
    assumptions = [] if noise else ["No noise: every simulation is the same."]

    lag = inputs.ages.start if uncertainty.lag is None else uncertainty.lag
    young, youngest = uncertainty.young_fish, years.start - inputs.ages.start
    from_model = {youngest - year_class: share for year_class, share in young.from_model.items()}
    years_back = max(from_model, default=0)
    model, sentence = recruitment or recruitment_model(
        uncertainty.recruitment,
        pairs=past.pairs,
        mean_recruits=inputs.mean_recruits,
        seed=seed,
        noise=noise,
        first_year_class=years.start - lag - years_back,
        replicates=_replicate_pairs(uncertainty, lag),
    )
    assumptions.append(sentence)
    if uncertainty.lag is not None:
        assumptions.append(f"Recruits at age {inputs.ages.start} follow the SSB with a lag of {lag}.")
    curves = uncertainty.recruitment.model
    pairs = curves.pairs if isinstance(curves, StoredCurves) and curves.pairs else past.pairs
    if pairs and past.history and recruitment is None:
        warn_of_other_lag(pairs, past.history, lag)

    known = {year: recruits for year, recruits in inputs.recruits.items() if year in years}
    if 0 in from_model:
        known.pop(years.start, None)
    own_sds = {key + inputs.ages.start: se for key, se in young.log_se.items() if key > youngest}
    later = [year for year in known if year > years.start and year not in own_sds]
    known_cv = uncertainty.known_recruits_cv if noise and later else 0.0
    if known:
        error = f"; those of {span(later)} with a CV of {known_cv:g}" if known_cv else ""
        assumptions.append(f"The recruits of {span(known)} are known, and not taken from that model{error}.")
    if noise and isinstance(uncertainty.numbers, NumbersReplicates) and 0 not in from_model:
        # The replicates hold the first year's recruits.
        known.setdefault(years.start, AS_IN_START)

    past_ssb = recent_ssb(past, inputs.first_year, most=max(lag + years_back, _FEWEST_PAST_YEARS))
    earliest_known = years.start - len(past_ssb)
    modelled = {*years, *(years.start - place for place in from_model)} - known.keys()
    unknown_ssb = [year - lag for year in modelled if year - lag < earliest_known]
    if unknown_ssb:
        assumptions.append(f"The SSB of {span(unknown_ssb)} is not known; the nearest later one makes its recruits.")
    parents = overlap(range(min(modelled, default=years.stop) - lag, years.start), range(earliest_known, years.start))
    history, sentences = _assessed_history(uncertainty, parents)
    assumptions += sentences

    if noise:
        start, sentence = uncertain_start(inputs, uncertainty.numbers)
        start, sentences = adjusted_start(start, inputs, young.log_se, uncertainty.least_start_sd)
        assumptions += [sentence, *sentences]
    else:
        start = exact_start(inputs)
    assumptions += young.sentences(inputs, years)
    tables, sentences = varying_tables(inputs, uncertainty, past.assessment)
    fishing = _assessed_fishing(inputs, uncertainty, pattern_varies=not isinstance(tables["selection"], Fixed))
    if fishing:
        tables["selection"] = AssessedSelection(tables["selection"], fishing)
        sentences.append(fishing.in_words())
    survival_sd = uncertainty.survival_sd if noise else None
    if survival_sd is not None:
        sentences.append(_survival_sentence(survival_sd))

    population = Population(
        years=years,
        ages=inputs.ages,
        fleets=tuple(fleet.name for fleet in inputs.fleets),
        start=start,
        tables={**tables, "ssb_weight": "stock_weight"},
        pf=inputs.pf,
        pm=inputs.pm,
        recruitment=model,
        lag=lag,
        known_recruits=known,
        known_sd=float(log_sd(known_cv)),
        own_sds=own_sds,
        survival_from_model={place: share for place, share in from_model.items() if place > 0},
        first_assumed=_first_assumed(inputs, from_model, known, lag) if young.are_unseen else {},
        past_ssb=past_ssb,
        plus_group=inputs.plus_group,
        fbar_ages=inputs.fbar_ages,
        fleet_fbar_ages={place: fleet.fbar_ages for place, fleet in enumerate(inputs.fleets)},
        max_f=max_f,
        assessed_fishing=fishing,
        assessed_history=history,
        survival_sd=survival_sd,
    )
    return BuiltPopulation(population, assumptions + sentences)


def _assessed_fishing(inputs: Prediction, uncertainty: Uncertainty, *, pattern_varies: bool) -> AssessedFishing | None:
    """A pattern that already varies by a CV or by resampling is not given a second error: only its level is."""
    errors, averaging = uncertainty.numbers, uncertainty.f_averaging
    if not (uncertainty.noise and averaging and isinstance(errors, AssessedErrors)):
        return None
    return AssessedFishing(errors=errors, inputs=inputs, averaging=averaging, level_only=pattern_varies)


def _replicate_pairs(uncertainty: Uncertainty, lag: int) -> ReplicatePairs | None:
    """Only stored replicates draw the whole history. In those of XSA and ICA, the early years are as good as fixed."""
    errors = uncertainty.numbers
    if not (uncertainty.noise and uncertainty.replicate_curves and isinstance(errors, AssessedErrors)):
        return None
    estimates = errors.uncertainty.estimates
    if not isinstance(estimates, StoredReplicates):
        return None
    return ReplicatePairs(history=AssessedHistory(errors), estimates=estimates, lag=lag)


def _assessed_history(uncertainty: Uncertainty, parents: range) -> tuple[AssessedHistory | None, list[str]]:
    """`parents` are the past years whose SSB gives simulated recruits."""
    errors = uncertainty.numbers
    if not (uncertainty.noise and uncertainty.replicate_ssb and isinstance(errors, AssessedErrors)):
        return None, []
    drawn, sentences = overlap(parents, errors.joint_years), []
    if not (uncertainty.replicate_curves and isinstance(errors.uncertainty.estimates, StoredReplicates)):
        sentences.append("The recruitment model is the same for all replicates of the assessment.")
    if drawn:
        sentences.append(f"The SSB of {span(drawn)}, behind the first recruits, is each replicate's own.")
    return AssessedHistory(errors) if drawn else None, sentences


def _survival_sentence(survival_sd: Array) -> str:
    low, high = f"{survival_sd[1:].min():.2g}", f"{survival_sd[1:].max():.2g}"
    return (
        f"Survival has the assessment's process error: a log s.d. of {low if low == high else f'{low} to {high}'} at "
        "each age above the recruits, each year. Its random walk of F is not continued."
    )


def _first_assumed(
    inputs: Prediction, from_model: Mapping[int, float], known: Mapping[int, float], lag: int
) -> dict[int, float]:
    """What the inputs assume of the unknown year classes, by their year of recruitment, counted from the first."""
    assumed = {-place: float(inputs.numbers[place]) for place in from_model if inputs.numbers[place] >= 0}
    if 0 in assumed and inputs.mean_recruits is not None:
        # Whoever has not seen this year's recruits has not seen younger fish either.
        assumed |= {t: inputs.mean_recruits for t in range(1, lag + 1) if inputs.first_year + t not in known}
    return assumed


def recent_ssb(past: StockPast, first_year: int, most: int) -> tuple[float, ...]:
    """The unbroken run of at `most` so many known SSBs (tonnes) that ends in the year before `first_year`.

    Where both have a year, the history wins over the stock-recruit pairs.
    """
    by_year = dict(past.ssb)
    if past.pairs is not None:
        by_year.update(zip(past.pairs.years, past.pairs.ssb.tolist(), strict=True))
    if past.history is not None:
        by_year.update(zip(past.history.years, past.history.series["ssb"].tolist(), strict=True))
    earliest = first_year
    while first_year - earliest < most and by_year.get(earliest - 1, 0) > 0:
        earliest -= 1
    return tuple(by_year[year] for year in range(earliest, first_year))
