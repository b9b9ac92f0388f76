"""The assessment in the loop, from the input run and the settings."""

from icestools.commands.base import Run
from icestools.commands.hcr import assessment_settings as s_assessment
from icestools.commands.loading.practices import averaging_options
from icestools.commands.loading.prediction import ForecastData
from icestools.core.arrays import span
from icestools.errors import InputError, warn
from icestools.formats import stock_files
from icestools.runs import files
from icestools.settings import inputs as s_inputs
from icestools.settings import uncertainty as s_uncertainty
from icestools.settings.model import Settings
from icestools.simulation.management.assessed.method import Method
from icestools.simulation.management.assessed.options import Practice, Refitting
from icestools.simulation.management.assessed.python_method import PythonMethod
from icestools.simulation.management.system_building import join_fleets
from icestools.wording import listing

_CORRECTIONS = (s_inputs.NUMBERS, s_inputs.LAST_RECRUITS, s_inputs.MOHN_RHO, s_inputs.RCT3)


def with_assessed_input(run: Run) -> Run:
    """The data of the method in the loop will do as the input: they are fitted first."""
    if run.settings[s_assessment.ASSESSMENT] == "xsa":
        from icestools.commands.hcr import xsa_loading

        return xsa_loading.with_fitted_input(run)
    if run.settings[s_assessment.ASSESSMENT] != "sam":
        return run
    from icestools.commands.hcr.sam_loading import with_fitted_input

    return with_fitted_input(run)


def load_refitting(run: Run, data: ForecastData) -> Refitting | None:
    """None for the shortcut."""
    settings = run.settings
    name = settings[s_assessment.ASSESSMENT]
    if name == s_assessment.SHORTCUT:
        return None
    if data.aligned is None:
        raise without_data(name, "prediction inputs")
    method = _python_method(run, data) if name == "python" else _method(name, run, data)
    _require_same_stock(method, data)
    _warn_of_corrections(settings)
    practice = Practice(
        averaging=averaging_options(data.aligned.stock, settings),
        recruit_years=settings.get(s_inputs.RECRUIT_YEARS),
        mean_recruits=settings[s_inputs.MEAN_RECRUITS] if settings.is_given(s_inputs.MEAN_RECRUITS) else None,
        recruits=data.inputs.recruits,
        interim=settings[s_assessment.FORECAST_INTERIM],
    )
    return Refitting(
        method=method,
        inputs=join_fleets(data.inputs),
        practice=practice,
        failed_fit=settings[s_assessment.FAILED_FIT],
        noise=settings[s_uncertainty.NOISE],
    )


def without_data(name: str, found: str) -> InputError:
    return InputError(
        f"assessment = {name}: expected the folder of an xsa or sam run, with its catches and surveys; found {found}.\n"
        "Give that folder as INPUT, or use --assessment shortcut."
    )


def method_of_input(run: Run) -> str:
    """Only a run of sam leaves a model in its folder."""
    from icestools.formats import sam_config

    path, disk = stock_files.locate(run.path), files.current()
    return "sam" if disk.find(path if disk.is_folder(path) else path.parent, sam_config.FILE_NAME) else "xsa"


def _method(name: str, run: Run, data: ForecastData) -> Method:
    """Each loader is imported only here, so that the shortcut does not wait for it."""
    survey_error_factor = run.settings[s_assessment.SURVEY_ERROR_FACTOR]
    catch_error_cv = run.settings.get(s_assessment.CATCH_ERROR_CV)
    if name == "sam":
        from icestools.commands.hcr.sam_loading import load_sam

        method = load_sam(run, data, survey_error_factor=survey_error_factor, catch_error_cv=catch_error_cv)
        if method.fit.configuration.plus_group != data.inputs.plus_group:
            raise InputError("plus_group: expected that of SAM's model, found the opposite.\nRemove the setting.")
        return method
    from icestools.commands.hcr.xsa_loading import load_xsa

    return load_xsa(run, data, survey_error_factor=survey_error_factor, catch_error_cv=catch_error_cv)


def _python_method(run: Run, data: ForecastData) -> Method:
    function = run.delivery.functions.get(s_assessment.ASSESSMENT.key)
    if function is None:
        raise InputError(
            'assessment = "python" needs the function itself, which no file or log holds.\n'
            "Call icestools.hcr(INPUT, assessment=my_function) from Python."
        )
    return PythonMethod(function=function, of_input=_method(method_of_input(run), run, data))


def _require_same_stock(method: Method, data: ForecastData) -> None:
    """Simulated years are added to the real ones, so they must follow them and have their ages."""
    real, inputs = method.data, data.inputs
    if inputs.first_year != real.years.stop:
        raise InputError(
            f"first_year: expected {real.years.stop}, the year after the assessment's last catches; found "
            f"{inputs.first_year}.\nRemove first_year under [inputs], or run the assessment up to the year before it."
        )
    if inputs.ages != real.ages:
        raise InputError(
            f"last_age: expected the assessment's ages, {span(real.ages)}; found {span(inputs.ages)}.\n"
            "Remove last_age, or run the assessment with it."
        )
    ahead = [survey.name for survey in real.surveys if survey.years.stop > real.years.stop + 1]
    if ahead:
        raise InputError(
            f"assessment: expected surveys that end by {real.years.stop}, the year of the assessment; found later "
            f"years in {listing(ahead)}.\nRemove those years, and run the assessment again."
        )


def _warn_of_corrections(settings: Settings) -> None:
    given = [setting.key for setting in _CORRECTIONS if settings.is_given(setting)]
    if given:
        warn(
            f"Only the true stock starts from the numbers corrected by {listing(given)}. The manager in the loop keeps "
            "every estimate of its fit, so its first quota may not be that of stf. Give that one as --first-quota."
        )
