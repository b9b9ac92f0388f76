"""XSA as the assessment in the loop, from the input and the settings with which that was fitted."""

from collections.abc import Mapping
from dataclasses import replace

from icestools.assessment.xsa.fit import fit_xsa
from icestools.commands import settings_file
from icestools.commands.base import Run, load
from icestools.commands.loading.prediction import ForecastData
from icestools.commands.loading.stock import chosen_stock
from icestools.commands.xsa import settings as s_xsa
from icestools.commands.xsa.loading import load_data, xsa_options
from icestools.core.stock import Role
from icestools.errors import InputError, collecting_warnings, warn
from icestools.formats import stock_files
from icestools.formats.kinds import is_from_r
from icestools.runs import files
from icestools.settings import catch_at_age as s_catches
from icestools.settings import stock as s_stock
from icestools.settings.model import Entry, Settings
from icestools.simulation.management.assessed.xsa import XsaMethod, real_data
from icestools.simulation.management.assessed.xsa_checks import check_for_loop
from icestools.simulation.management.assessed.xsa_sampling import XsaSampling


def with_fitted_input(run: Run) -> Run:
    """If the input has catches but no N, the run on the folder that `xsa` would make of it."""
    settings = run.settings
    fitting = _run_of_xsa(run, settings.entries | {s_xsa.RETRO.name: Entry(0, "the loop")})
    with collecting_warnings([]):
        found = chosen_stock(stock_files.locate(run.path), fitting.settings, skip_missing=True)
    if found is None or Role.N in found.stock.tables or settings.is_given(s_stock.N):
        return run
    load("xsa").run(fitting)
    settings.read |= fitting.settings.read
    folder = files.current().hold("xsa fit", fitting.files)
    for name, entry in settings_file.for_input(folder, None).items():
        if name in settings.declared and name.startswith("stock."):
            settings.derive(settings.declared[name], entry.value, "the fit of XSA")
    return replace(run, paths=(folder,))


def load_xsa(run: Run, data: ForecastData, *, survey_error_factor: float, catch_error_cv: float | None) -> XsaMethod:
    """The input is fitted again, for its catchabilities.

    The settings beside the input hold even if another file is given, unless that file has the same key.
    """
    assert data.aligned is not None
    given = {name: entry for name, entry in run.settings.entries.items() if not entry.derived}
    fitting = _run_of_xsa(run, settings_file.for_input(run.path, None) | given)
    settings = fitting.settings
    has_settings = any(setting.section == "xsa" and settings.is_given(setting) for setting in s_xsa.SETTINGS)
    # What there is to say of the data was said when they were assessed.
    with collecting_warnings([]):
        _require_surveys(fitting)
        catch_data, surveys = load_data(fitting)
        fit = fit_xsa(catch_data.catches, surveys, xsa_options(settings, catch_data.catches))
    run.settings.read |= {name for name in settings.read if name not in run.settings.declared}
    if not has_settings:
        warn(
            f"{run.path} has no settings of XSA, so the loop takes the defaults, with every fleet. "
            "Give those of the assessment under [xsa] in the settings file."
        )
    sampling = XsaSampling(fit=fit, survey_error_factor=survey_error_factor, catch_error_cv=catch_error_cv or 0.0)
    check_for_loop(sampling, data.aligned.stock.need(Role.N))
    return XsaMethod(fit=fit, data=real_data(catch_data, fit), sampling=sampling)


def _require_surveys(fitting: Run) -> None:
    """`xsa` would point to a flag that `hcr` lacks. For an R file its own error says more."""
    path = stock_files.locate(fitting.path)
    if fitting.settings.is_given(s_catches.TUNING) or is_from_r(path):
        return
    found = chosen_stock(path, fitting.settings, skip_missing=True)
    if found is not None and not found.stock.surveys:
        raise InputError(
            f"{path}: expected surveys for the XSA in the loop, found none.\nGive the folder of an xsa run, name a "
            "file as tuning under [xsa] in the settings file, or use --assessment shortcut."
        )


def _run_of_xsa(run: Run, entries: Mapping[str, Entry]) -> Run:
    """One that writes nothing."""
    return Run(id=run.id, command="xsa", paths=run.paths, settings=Settings(s_xsa.SETTINGS, entries), output=None)
