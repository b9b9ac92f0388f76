"""Which of SAM's entries and options can be fitted."""

from collections.abc import Mapping

from icestools.errors import suggestion
from icestools.formats.sam_config.entries import Entries, Entry
from icestools.formats.text import numbers

# These must be 0 throughout. Each is listed with what it would turn on.
_OFF = {
    "fracMixF": "Heavy-tailed steps of F",
    "fracMixN": "Heavy-tailed errors of N",
    "fracMixObs": "Heavy-tailed observations",
    "mortalityModel": "Natural mortality as a process",
    "logNMeanAssumption": "A correction of the mean of N",
    "initState": "Parameters for the first year",
}
_READ = (
    "minAge maxAge maxAgePlusGroup keyLogFsta corFlag keyLogFpar keyQpow keyVarF keyVarLogN keyVarObs obsCorStruct "
    "keyCorObs stockRecruitmentModelCode constRecBreaks noScaledYears keyScaledYears keyParScaledYA fbarRange "
    "keyBiomassTreat obsLikelihoodFlag fixVarToWeight keyXtraSd predVarObsLink keyVarLogP stockWeightModel "
    "keyStockWeightMean keyStockWeightObsVar catchWeightModel keyCatchWeightMean keyCatchWeightObsVar matureModel "
    "keyMatureMean"
)
# They belong to options that are refused.
_WITHOUT_EFFECT = ("hockeyStickCurve", "keyMortalityMean", "keyMortalityObsVar")
_KNOWN = (*_READ.split(), *_OFF, *_WITHOUT_EFFECT)
_IN_SAM = "Change it, or fit this model with SAM itself; stf and the other commands read the fit that it saves."


def check_support(entries: Entries) -> None:
    """Refuse the options that cannot be fitted, and warn of entries that are not known."""
    for entry in entries.values():
        if entry.name not in _KNOWN:
            hint = suggestion(entry.name, list(_KNOWN))
            hint = hint if hint.startswith("Did") else "If it changes SAM's model, this fit will differ."
            entry.line.warn(f"the entry {entry.name[:40]!r} is not known, and is ignored. {hint}")
        elif entry.name in _OFF and any(numbers.parse(word) != 0 for word in entry.words):
            raise entry.error("0", f"{_OFF[entry.name]} cannot be fitted. {_IN_SAM}")
        elif entry.name == "keyVarLogP" and entry.rows:
            raise entry.error("no value", f"Indices of a part of the stock cannot be fitted. {_IN_SAM}")
        elif entry.name == "obsLikelihoodFlag" and set(entry.words) - {"LN"}:
            raise entry.error('"LN" for each fleet', f"Only lognormal observations can be fitted. {_IN_SAM}")


def code(entry: Entry, meanings: Mapping[int, str]) -> int:
    """The value of an entry that holds one of these codes."""
    value = entry.integer()
    if value not in meanings:
        raise unknown_code(entry, meanings)
    return value


def unknown_code(entry: Entry, meanings: Mapping[int, str] | Mapping[str, str]) -> Exception:
    *others, last = (f"{value} ({meaning})" for value, meaning in meanings.items())
    return entry.error(f"{', '.join(others)} or {last}", f"No other can be fitted. {_IN_SAM}")
