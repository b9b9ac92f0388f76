"""SAM as the assessment in the loop, from the input and the settings with which that was fitted."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from icestools.assessment.sam.whole_fitting import fit_whole
from icestools.commands import settings_file
from icestools.commands.base import Run, load
from icestools.commands.loading.prediction import ForecastData
from icestools.commands.sam import settings as s_sam
from icestools.commands.sam.loading import load_inputs
from icestools.commands.sam.sources import load_source
from icestools.core.stock import Role
from icestools.errors import InputError, collecting_warnings
from icestools.formats.sam_folder import sam_names
from icestools.runs import files
from icestools.settings import stock as s_stock
from icestools.settings.model import Entry, Settings
from icestools.simulation.management.assessed.sam import SamMethod
from icestools.simulation.management.assessed.sam_checks import check_for_loop
from icestools.simulation.management.assessed.sam_sampling import SamSampling

_DIAGNOSTICS = (s_sam.RETRO.name, s_sam.LEAVE_OUT.name, s_sam.RESIDUALS.name)
_WAY_OUT = "Run icestools sam on the data first, and give its folder as the input."


def with_fitted_input(run: Run) -> Run:
    """If the input is a folder of SAM's data, the run on the folder that `sam` would make of it."""
    disk, settings = files.current(), run.settings
    is_data = disk.is_folder(run.path) and not disk.find(run.path, "index.txt")
    is_data = is_data and any("cn" in sam_names(folder) for folder in (run.path, run.path / "data"))
    if not is_data or settings.is_given(s_stock.N):
        return run
    fitting = _run_of_sam(run, run.path, settings.entries)
    load("sam").run(fitting)
    folder = disk.hold("sam fit", fitting.files)
    for name, entry in settings_file.for_input(folder, None).items():
        if name in settings.declared and name.startswith("stock."):
            settings.derive(settings.declared[name], entry.value, "the fit of SAM")
    return replace(run, paths=(folder,))


def load_sam(run: Run, data: ForecastData, *, survey_error_factor: float, catch_error_cv: float | None) -> SamMethod:
    """The input is fitted again, for its solution and Hessian, and must give the N that it holds."""
    if data.aligned is None:
        raise InputError(f"{run.path}: expected a SAM assessment with its data, found prediction inputs.\n{_WAY_OUT}")
    entries = settings_file.for_input(run.path, None)
    # These say which fit of an R file is meant.
    chosen = [setting.name for setting in s_stock.CHOICE if setting.name in run.settings.entries]
    fitting = _run_of_sam(run, run.path, entries | {name: run.settings.entries[name] for name in chosen})
    # What there is to say of the data was said when they were assessed.
    with collecting_warnings([]):
        if load_source(fitting.path, fitting.settings).configuration is None:
            raise InputError(
                f"{run.path}: expected a SAM assessment with its model.cfg, found no configuration.\n{_WAY_OUT}"
            )
        inputs = load_inputs(fitting)
        fit = fit_whole(inputs.data, inputs.model).stock
    check_for_loop(fit, data.aligned.stock.need(Role.N), ages=data.inputs.ages)
    sampling = SamSampling(fit=fit, survey_error_factor=survey_error_factor, catch_error_cv=catch_error_cv)
    return SamMethod(fit=fit, sampling=sampling)


def _run_of_sam(run: Run, path: Path, entries: Mapping[str, Entry]) -> Run:
    """One that writes nothing and has no diagnostics."""
    settings = Settings(s_sam.SETTINGS, {name: entry for name, entry in entries.items() if name not in _DIAGNOSTICS})
    return Run(id=run.id, command="sam", paths=(path,), settings=settings, output=None)
