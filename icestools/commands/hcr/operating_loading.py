"""The other operating models of a run: each is loaded as the base is, from the run's settings with its own on top."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from icestools.commands.base import Run
from icestools.commands.hcr import operating_settings as s_model
from icestools.commands.hcr import settings as s_hcr
from icestools.commands.hcr.assumptions import system_sentences
from icestools.commands.hcr.operating_settings import ModelTable
from icestools.commands.hcr.system_loading import BuiltSystem, load_system
from icestools.commands.loading.prediction import ForecastData
from icestools.commands.loading.recruitment import with_pairs_of_sr
from icestools.commands.loading.units import warn_of_units
from icestools.core import scale
from icestools.core.targets import Target
from icestools.errors import InputError, collecting_warnings, warn
from icestools.runs import toml_text
from icestools.settings import equilibrium as s_equilibrium
from icestools.settings import stock as s_stock
from icestools.settings import stock_recruit as s_pairs
from icestools.settings import uncertainty as s_uncertainty
from icestools.settings.model import FLAG, Entry, Setting, Settings
from icestools.simulation.management.operating_models import HiddenEffects, with_recruit_factor
from icestools.simulation.management.system import System

# The settings of a group answer one question. A model that gives one of them drops the base's answer.
_RIVALS: tuple[tuple[Setting[Any], ...], ...] = (
    (
        s_uncertainty.START_SD,
        s_uncertainty.NUMBERS_CV,
        s_uncertainty.NUMBERS_COVARIANCE,
        s_uncertainty.NUMBERS_BOOTSTRAP,
    ),
    (s_uncertainty.RECRUITMENT, s_uncertainty.SR, s_pairs.MODELS, s_equilibrium.SR_SETS, s_hcr.GENERATORS),
)
_OF_THE_PAIRS = (s_pairs.YEAR_CLASSES, s_pairs.REMOVE_YEARS, s_pairs.LAG, s_pairs.SOURCE)


@dataclass(frozen=True, eq=False, kw_only=True)
class OperatingModel:
    """`blim` (tonnes) is None where that of the base holds. `sentence` says how the model differs from the base.

    `has_idle_keys` is true if a warning has already named keys without effect.
    """

    name: str
    system: System
    blim: float | None
    sentence: str
    has_idle_keys: bool


def load_operating_models(
    run: Run, data: ForecastData, base: BuiltSystem, *, interim: Target, seed: int
) -> list[OperatingModel]:
    """`data` are as the base has them, and the base is already loaded."""
    models = []
    for table in run.settings.get(s_hcr.OPERATING_MODEL) or ():
        with naming_model(run, table.name):
            models.append(_load(run, table, data, base, interim=interim, seed=seed))
    return models


@contextmanager
def naming_model(run: Run, name: str) -> Iterator[None]:
    """Put the model's name before an error, and before each warning that the base has not given."""
    messages: list[str] = []
    try:
        with collecting_warnings(messages):
            yield
    except InputError as error:
        raise InputError(f"Operating model {name!r}: {error}") from None
    for message in messages:
        if message not in run.delivery.warnings:
            warn(f"Operating model {name!r}: {message}")


def _load(
    run: Run, table: ModelTable, data: ForecastData, base: BuiltSystem, *, interim: Target, seed: int
) -> OperatingModel:
    settings = _settings_of(table, run.settings)
    if data.scale:
        warn_of_units(settings, data.scale, data.control)
    if s_pairs.LAG in table.changes or s_pairs.SOURCE in table.changes:
        data = with_pairs_of_sr(run.path, data, settings)
    built = load_system(
        data, settings, years=base.system.population.years, interim=interim, seed=seed, refitting=base.system.refitting
    )
    system = replace(built.system, hidden=_hidden_effects(settings, built.system))
    if factor := settings.get(s_model.RECRUIT_FACTOR):
        system = replace(system, population=with_recruit_factor(system.population, factor))
    blim = settings.get(s_stock.BLIM) if s_stock.BLIM in table.changes else None
    if blim is not None and not run.settings.get(s_stock.BLIM):
        raise InputError("blim: expected one for the base too, found none.\nGive --blim.")

    idle_keys = _idle_key_warnings(table, settings)
    for message in idle_keys:
        warn(message)
    run.settings.read |= settings.read - {setting.name for setting in table.changes}
    of_base = [*base.population_assumptions, *system_sentences(base.system)]
    differing = [text for text in (*built.population_assumptions, *system_sentences(system)) if text not in of_base]
    return OperatingModel(
        name=table.name, system=system, blim=blim, sentence=_sentence(table, differing), has_idle_keys=bool(idle_keys)
    )


def _idle_key_warnings(table: ModelTable, settings: Settings) -> list[str]:
    """A model that is the base under another name would pass for a test."""
    messages = []
    if unused := [setting.key for setting in table.changes if setting.name not in settings.read]:
        messages.append(f"With this input and these settings, {', '.join(unused)} had no effect. Remove or replace it.")
    has_stored_curves = settings.is_given(s_uncertainty.SR) or (
        settings.is_given(s_equilibrium.SR_SETS) and settings[s_uncertainty.RECRUITMENT] == "auto"
    )
    if has_stored_curves and (cuts := [each.key for each in _OF_THE_PAIRS if each in table.changes]):
        messages.append(
            f"The stored curves are not fitted again for {', '.join(cuts)}. Give this model its own key models."
        )
    return messages


def _settings_of(table: ModelTable, base: Settings) -> Settings:
    """The model's keys count as flags. What the base has read counts as read, since a model may well not need it."""
    own = {setting.name: Entry(value, FLAG) for setting, value in table.changes.items()}
    groups = [{setting.name for setting in group} for group in _RIVALS]
    dropped = {name for group in groups if group & own.keys() for name in group}
    entries = {name: entry for name, entry in base.entries.items() if name not in dropped}
    settings = Settings((*base.declared.values(), *s_model.OWN), entries | own)
    settings.read = base.read - own.keys()
    return settings


def _hidden_effects(settings: Settings, system: System) -> HiddenEffects:
    hidden = HiddenEffects(
        unreported_catch=settings.get(s_model.UNREPORTED_CATCH) or 0.0,
        catchability_drift=settings.get(s_model.CATCHABILITY_DRIFT) or 0.0,
        m_factor=settings.get(s_model.M_FACTOR) or 1.0,
    )
    scale.SHARE.check({"unreported_catch": hidden.unreported_catch})
    if hidden.catchability_drift and not system.refitting:
        raise InputError(
            "catchability_drift: expected an assessment that uses surveys, found the shortcut, which has none.\n"
            "Give --assessment xsa or sam, or give this model an assessment_bias instead."
        )
    return hidden


def _sentence(table: ModelTable, differing: Sequence[str]) -> str:
    changes = ", ".join(f"{setting.key} = {toml_text.value(value)}" for setting, value in table.changes.items())
    return " ".join([f"Operating model {table.name!r}: as the base, with {changes}.", *differing])


def model_sentences(models: Sequence[OperatingModel]) -> list[str]:
    """For the assumptions of a run."""
    if not models:
        return []
    has_own_blim = any(model.blim is not None for model in models)
    shared = "All operating models meet the same rules and random numbers, and have the same Blim"
    sentences = [*(model.sentence for model in models), shared + (" unless they give one." if has_own_blim else ".")]
    if any(model.system.hidden != HiddenEffects() for model in models):
        sentences.append(
            "What a model hides from the manager starts in the first simulated year; the past is not assessed again."
        )
    return sentences
