"""The settings of [inputs] that say how a history becomes the start of a forecast."""

from dataclasses import replace
from math import isnan
from pathlib import Path

from icestools.core.aligned import Aligned
from icestools.core.catches import fleets_of
from icestools.core.discarding import Discarding
from icestools.core.prediction import Prediction
from icestools.core.stock import Role, Stock
from icestools.errors import InputError, warn
from icestools.forecast import corrections
from icestools.forecast.averaging import Averaging
from icestools.forecast.recruits import AssumedRecruits
from icestools.formats import stock_files, stored_run
from icestools.formats.text.file import TextFile
from icestools.runs import files
from icestools.settings import inputs as s_inputs
from icestools.settings.model import Settings

# Results that lie beside any other file are those of another assessment.
_INDEX_OF_A_RUN = "index.txt"


def averaging_options(stock: Stock, settings: Settings) -> Averaging:
    """The years of the discards are read only if there are any, so that a flag without effect is warned of."""
    options = Averaging(
        selection_years=settings[s_inputs.SELECTION_YEARS],
        weight_years=settings[s_inputs.WEIGHT_YEARS],
        biology_years=settings[s_inputs.BIOLOGY_YEARS],
        m_years=settings.get(s_inputs.M_YEARS),
        maturity_years=settings.get(s_inputs.MATURITY_YEARS),
        stock_weight_years=settings.get(s_inputs.STOCK_WEIGHT_YEARS),
        catch_weight_years=settings.get(s_inputs.CATCH_WEIGHT_YEARS),
        spawning_years=settings.get(s_inputs.SPAWNING_YEARS) or Averaging.spawning_years,
        rescale_f=settings[s_inputs.RESCALE_F],
    )
    if all(fleet.discards_n is None for fleet in fleets_of(stock)):
        return options
    return replace(
        options,
        discard_years=settings.get(s_inputs.DISCARD_YEARS),
        discard_weight_years=settings.get(s_inputs.DISCARD_WEIGHT_YEARS),
    )


def with_rho(inputs: Prediction, aligned: Aligned | None, settings: Settings, path: Path) -> Prediction:
    """`path` is the input, beside which a run folder has its retrospective."""
    rho, origin = settings.get(s_inputs.MOHN_RHO), "given"
    if rho is None:
        return inputs
    if isinstance(rho, str):
        rho, origin = _rho_of_run(stock_files.locate(path))
    ends_before = aligned is not None and inputs.first_year not in aligned.stock.need(Role.F).years
    settings.derive(s_inputs.MOHN_RHO_YEAR, inputs.first_year - 1 if ends_before else inputs.first_year, "the input")
    correction = corrections.RhoCorrection(rho=rho, year=settings[s_inputs.MOHN_RHO_YEAR], origin=origin)
    return corrections.corrected_by_rho(inputs, aligned, correction)


def _rho_of_run(path: Path) -> tuple[float, str]:
    """Mohn's rho of SSB, and in words where it came from."""
    results = path.with_name(stored_run.RESULTS) if path.name == _INDEX_OF_A_RUN else None
    if results and files.current().is_file(results):
        run_id, figures = stored_run.read_figures(TextFile.read(results))
        if figures.has("ssb") and not isnan(rho := figures.value("ssb", statistic="mohn_rho")):
            return rho, f"of SSB in {run_id}"
    raise InputError(
        f"mohn_rho: expected the folder of an assessment with a retrospective, found no rho with {path}.\n"
        "Run the assessment with --retro 5, or give rho as a number."
    )


def with_last_recruits(
    inputs: Prediction, aligned: Aligned | None, settings: Settings, mean: AssumedRecruits
) -> Prediction:
    recruits = settings.get(s_inputs.LAST_RECRUITS)
    if recruits is None:
        return inputs
    if aligned is None:
        raise InputError(
            f"last_recruits: expected an assessment with the F of {inputs.first_year - 1}, found prediction inputs.\n"
            f"Give their survivors with --numbers {inputs.ages[1]}=NUMBER."
        )
    if inputs.ages[1] in (settings.get(s_inputs.NUMBERS) or {}):
        raise InputError(f"numbers and last_recruits both give age {inputs.ages[1]}.\nRemove one of them.")
    if not isinstance(recruits, str):
        return corrections.with_last_recruits(inputs, aligned, recruits, origin="given")
    if mean.value is None:
        raise InputError("last_recruits: expected recruits to take a mean of, found none.\nGive it as a number.")
    return corrections.with_last_recruits(inputs, aligned, mean.value, origin=mean.basis)


def warn_of_uncorrected_replicates(settings: Settings) -> None:
    """A simulation that is given replicates starts from those, and not from the corrected numbers."""
    given = [setting.key for setting in (s_inputs.MOHN_RHO, s_inputs.LAST_RECRUITS) if settings.is_given(setting)]
    if given:
        warn(
            f"{' and '.join(given)} {'does' if len(given) == 1 else 'do'} not correct the replicates of "
            "numbers_bootstrap, from which the simulations start. Correct them in that file."
        )


def with_discarding(inputs: Prediction, settings: Settings) -> Prediction:
    """A command that does not declare these settings warns of them."""
    if s_inputs.DISCARD_RATE.name not in settings.declared:
        warn_of_discarding(settings)
        return inputs
    discarding = Discarding(
        rate=settings.get(s_inputs.DISCARD_RATE) or 0.0, survival=settings.get(s_inputs.DISCARD_SURVIVAL) or 0.0
    )
    return corrections.with_discarding(inputs, discarding)


def warn_of_discarding(settings: Settings) -> None:
    """For a command whose catches are those of the assessment, whatever the settings file says for `stf`."""
    given = [
        setting.key
        for setting in s_inputs.DISCARDING
        if settings.is_given(setting) and settings.entries[setting.name].value
    ]
    if given:
        warn(
            f"Only stf uses {' and '.join(given)} under [inputs]. Here every catch, target and TAC is of the fish "
            "that the assessment counts: give and read them without the other discards."
        )
