"""The managed stock on our own inputs: its population, assessment errors, implementation and density effects."""

from dataclasses import replace

import numpy as np

from icestools.commands.hcr import settings as s
from icestools.commands.loading.population import by_age, load_population, mean_tables
from icestools.commands.loading.prediction import ForecastData
from icestools.core import dynamics
from icestools.core.arrays import covers, span
from icestools.core.targets import Target
from icestools.errors import InputError, suggestion
from icestools.formats.matrix import read_matrix
from icestools.formats.text.file import TextFile
from icestools.settings import uncertainty
from icestools.settings.model import Setting, Settings
from icestools.simulation.distributions import is_covariance
from icestools.simulation.errors import AdditiveError, CommonError, Error, NoError, RelativeError
from icestools.simulation.management.density import FUNCTIONS, PREDATOR_AGES, Effect
from icestools.simulation.management.system import Assessment, Implementation, System


def managed_system(
    loaded: ForecastData, years: range, settings: Settings, seed: int, first: Target
) -> tuple[System, list[str]]:
    """The system for inputs with one fleet, and sentences on what varies in it."""
    lag, cycle, recruitment, replaces_first = loaded.inputs.ages.start, None, None, False
    if path := settings.get(s.GENERATORS):
        from icestools.compat.prost.recruitment import read_recruitment

        if not settings[uncertainty.NOISE]:
            raise InputError(
                f"noise = false cannot switch off the errors of {path}.\nWrite 'error none' there instead."
            )
        model, cycle, replaces_first = read_recruitment(TextFile.read(path), years, lag)
        recruitment = (model, f"Recruitment: the generators of {path.name}.")
    population, said = load_population(loaded, years, settings, seed, settings[s.MAX_F], recruitment)
    if path and not replaces_first:
        loaded.inputs.starting_numbers()
        population = replace(population, known_recruits={years.start: 0.0, **population.known_recruits})
    density = _density(settings, loaded.inputs.ages)
    said += [
        f"{effect.table.replace('_', ' ').capitalize()} at ages {span(effect.ages)}: {effect.function}."
        for effect in density
    ]
    assessment, implementation = _assessment(loaded, settings, said), _implementation(loaded, settings, said)
    return System(population, (first,), assessment, implementation, max(lag, 1), density=density, cycle=cycle), said


def _at_age(settings: Settings, setting: Setting[float | dict[int, float]], ages: range) -> Error:
    cv = by_age(settings, setting, ages)
    return RelativeError(cv, np.zeros(1), settings[s.TRUNCATION]) if cv.any() else NoError()


def _assessment(loaded: ForecastData, settings: Settings, said: list[str]) -> Assessment:
    inputs, ages = loaded.inputs, loaded.inputs.ages
    selection = inputs.fleets[0].selection
    levels = np.array([[float(dynamics.mean_f(row, ages, inputs.fbar_ages))] for row in selection])
    if not levels[-1, 0]:
        raise InputError("Expected fishing at the Fbar ages, found none.\nCheck the selection and fbar.")
    assumed = {} if settings[s.FORECAST_BIOLOGY] == "true" else mean_tables(inputs)
    # A year without fishing has no pattern of its own.
    pattern = np.where(levels > 0, selection, selection[-1]) / np.where(levels > 0, levels, levels[-1])
    seen = Assessment(pattern, 10.0, common=CommonError(settings[s.ASSESSMENT_BIAS]), assumed=assumed)
    if settings[uncertainty.NOISE]:
        sd, recruits_cv = settings[s.ASSESSMENT_CV], settings[s.ASSESSMENT_RECRUITS_CV]
        seen = replace(
            seen,
            common=replace(seen.common, sd=sd, rho=settings[s.ASSESSMENT_RHO] if sd else 0),
            numbers=_additive(settings, ages) or _at_age(settings, s.ASSESSMENT_NUMBERS_CV, ages),
            fishing=_at_age(settings, s.ASSESSMENT_F_CV, ages),
            recruits=RelativeError(np.array([recruits_cv]), np.zeros(1), settings[s.TRUNCATION])
            if recruits_cv
            else NoError(),
        )
    further = [name for name in ("numbers", "fishing", "recruits") if not isinstance(getattr(seen, name), NoError)]
    said.append(
        f"Assessment error on the whole stock: bias {seen.common.bias:+.0%}, log s.d. {seen.common.sd:g}, "
        f"autocorrelation {seen.common.rho:g}" + (f"; also by age on {', '.join(further)}." if further else ".")
    )
    return seen


def _additive(settings: Settings, ages: range) -> Error | None:
    if not (path := settings.get(s.ASSESSMENT_COVARIANCE)):
        return None
    covariance = read_matrix(TextFile.read(path), len(ages), signed=True)
    if len(covariance) != len(ages) or not is_covariance(covariance):
        raise InputError(
            f"{path}: expected a covariance: {len(ages)} rows, symmetric and positive semi-definite; found "
            f"{len(covariance)} rows that are not.\nCorrect the file."
        )
    return AdditiveError(covariance)


def _implementation(loaded: ForecastData, settings: Settings, said: list[str]) -> Implementation:
    noise = settings[uncertainty.NOISE]
    common = CommonError(settings[s.IMPLEMENTATION_BIAS], settings[s.IMPLEMENTATION_CV] if noise else 0)
    at_age = None
    if settings.get(s.IMPLEMENTATION_AGE_CV) is not None:
        at_age = _at_age(settings, s.IMPLEMENTATION_AGE_CV, loaded.inputs.ages) if noise else NoError()
    taken = "planned numbers at age are" if at_age else "quota is"
    error = f"with bias {common.bias:+.0%} and log s.d. {common.sd:g}" if common.bias or common.sd else "in full"
    said.append(f"The {taken} taken {error}, up to an Fbar of {settings[s.MAX_F]:g}.")
    return Implementation(common, at_age)


def _density(settings: Settings, stock_ages: range) -> tuple[Effect, ...]:
    effects = []
    for function, ages, given in settings.get(s.DENSITY) or ():
        if function not in FUNCTIONS:
            raise InputError(f"density: there is no function {function!r}.\n{suggestion(function, list(FUNCTIONS))}")
        needed = FUNCTIONS[function].parameters
        numbers = {key: np.array(values) for key, values in ({"min": (-np.inf,), "max": (np.inf,)} | given).items()}
        if numbers.keys() != {*needed, "min", "max"} or any(len(v) not in (1, len(ages)) for v in numbers.values()):
            raise InputError(
                f"density, {function}: expected {', '.join(needed)} and optionally min and max, each one number or "
                f"{len(ages)}; found {', '.join(f'{key} ({len(v)})' for key, v in given.items())}.\nCorrect the table."
            )
        for part in (ages, *[PREDATOR_AGES] * (function == "biomass6and7")):
            if not covers(stock_ages, part):
                raise InputError(
                    f"density, {function}: it needs ages {span(part)}, but the stock has {span(stock_ages)}.\n"
                    "Correct them."
                )
        effects.append(Effect(function, ages, numbers, numbers["min"], numbers["max"]))
    return tuple(sorted(effects, key=lambda effect: list(FUNCTIONS).index(effect.function)))
