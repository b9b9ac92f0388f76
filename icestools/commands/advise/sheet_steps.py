"""The runs behind an advice sheet, and what they say in words: the advice, the doubts about it, and the warnings."""

from dataclasses import dataclass

from icestools.commands.dls import calculation
from icestools.commands.dls.description import DlsDescription
from icestools.commands.stf.description import AdviceFacts, AdviceRowFacts, StfDescription
from icestools.errors import InputError
from icestools.forecast.advice import MSY_APPROACH
from icestools.formats.sam_fit.reading import NOT_CONVERGED
from icestools.report.descriptions import RunData
from icestools.report.rounding import quantity
from icestools.runs.plain import from_plain
from icestools.runs.stored import StoredRun
from icestools.settings.stock import BUILDS_ON, SAYS_AT_BOUND, SAYS_UNCONVERGED

Forecast = RunData[StfDescription]


@dataclass(frozen=True, eq=False, kw_only=True)
class Steps:
    """`advice` is the run of `stf` or `dls`. There is no `assessment` where the result was made elsewhere."""

    advice: StoredRun
    check: StoredRun | None = None
    assessment: StoredRun | None = None
    sag: StoredRun | None = None

    @property
    def runs(self) -> list[StoredRun]:
        """In the order in which they ran."""
        return [run for run in (self.check, self.assessment, self.advice, self.sag) if run is not None]

    @property
    def is_category_3(self) -> bool:
        return self.advice.command == "dls"

    def forecast(self) -> Forecast:
        return RunData(self.advice.figures, from_plain(StfDescription, self.advice.about), self.advice.warnings)

    def dls(self) -> RunData[DlsDescription]:
        return RunData(self.advice.figures, from_plain(DlsDescription, self.advice.about), self.advice.warnings)


def advice_sentence(steps: Steps) -> str:
    """The advised catch in one sentence, and then any reason not to rely on it."""
    return " ".join([advised_catch(steps), *cautions(steps)])


def advised_catch(steps: Steps) -> str:
    return _by_dls(steps.dls()) if steps.is_category_3 else _by_forecast(steps.forecast())


def advice_facts(forecast: Forecast) -> AdviceFacts:
    if forecast.description.advice is None:
        raise InputError(
            "Expected a forecast with catch scenarios for the advice sheet, found one without.\n"
            "Give fmsy and the other reference points under [stock]."
        )
    return forecast.description.advice


def _basis(forecast: Forecast) -> AdviceRowFacts | None:
    return next((row for row in advice_facts(forecast).rows if row.is_basis), None)


def _by_forecast(forecast: Forecast) -> str:
    description, advice, basis = forecast.description, advice_facts(forecast), _basis(forecast)
    year = description.advice_year
    if basis is None:
        return f"No catch is advised on for {year}: the MSY approach needs FMSY, which is not set."

    def tonnes(name: str, scenario: str = basis.name) -> str:
        return quantity(forecast.figures.value(name, scenario=scenario, year=year), advice.rounding).text

    if forecast.figures.value("catch", scenario=basis.name, year=year) == 0:
        return f"When the {MSY_APPROACH} is applied, there should be zero catch in {year}."
    rule = basis.text.removeprefix(f"{MSY_APPROACH}: ")
    text = f"When the {MSY_APPROACH} is applied ({rule}), catches in {year} should be no more than "
    text += f"{tonnes('catch')} tonnes"
    if description.has_discards:
        text += _parts(landings=tonnes("landings"), discards=tonnes("discards"))
    ends = [f"{tonnes('catch', row.name)} tonnes at {row.text}" for row in advice.rows if row.is_basis][1:]
    if ends:
        text += f"; the FMSY range gives {' and '.join(ends)}"
    return f"{text}."


def _by_dls(result: RunData[DlsDescription]) -> str:
    figures, years = result.figures, result.description.advice_years
    text = calculation.advice_sentence(result)
    if figures.has("discard_rate") and figures.value("catch", year=years[0]) > 0:
        landings, discards = (quantity(figures.value(name, year=years[0])).text for name in ("landings", "discards"))
        return f"{text.removesuffix('.')}{_parts(landings=landings, discards=discards)}."
    return text


def _parts(*, landings: str, discards: str) -> str:
    return f", with projected landings of {landings} tonnes and discards of {discards} tonnes"


def cautions(steps: Steps) -> list[str]:
    """What a reader of the advised catch must know at once."""
    if steps.is_category_3:
        return []
    found = []
    if _is_marked(steps, "converged", 0, SAYS_UNCONVERGED):
        found.append("NOT CONVERGED: the assessment did not converge, so this advice may be far off.")
    if _is_marked(steps, "at_bound", 1, SAYS_AT_BOUND):
        found.append("AT A BOUND: a parameter of the assessment ended at a bound, so its uncertainty may be too small.")
    forecast = steps.forecast()
    description, basis = forecast.description, _basis(forecast)
    for row in advice_facts(forecast).rows:
        if row.is_basis and row.name in description.missed:
            found.append(f"TARGET NOT REACHED ({row.text}): {description.missed[row.name]}")
    if basis and basis.note:
        found.append(basis.note)
    return found


def _is_marked(steps: Steps, figure: str, value: int, words: str) -> bool:
    """By the assessment's own figure, or by the forecast's warning of a result that was made earlier or elsewhere."""
    fit = steps.assessment
    if fit is not None and fit.figures.has(figure) and fit.figures.value(figure) == value:
        return True
    return any(
        words in warning and (warning.startswith(BUILDS_ON) or NOT_CONVERGED in warning)
        for warning in steps.advice.warnings
    )


def warnings_by_step(steps: Steps) -> list[str]:
    """Each warning once, after the steps that gave it."""
    commands: dict[str, list[str]] = {}
    for run in steps.runs:
        for warning in dict.fromkeys(run.warnings):
            # Later steps repeat in these words what the assessment has said of its own fit.
            is_echo = warning.startswith(BUILDS_ON) and steps.assessment and steps.assessment.run_id in warning
            if not is_echo:
                commands.setdefault(warning, []).append(run.command)
    return [f"{', '.join(names)}: {warning}" for warning, names in commands.items()]
