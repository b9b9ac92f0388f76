"""[uncertainty]: what varies in a simulation of our own inputs."""

from typing import Any

from icestools.core import limits
from icestools.core.recruitment import CURVES
from icestools.settings import values as v
from icestools.settings.model import Former, Setting

_CV = v.number(0, 5)
_RHO = v.number(-0.999, 0.999)


def _parse_rho(value: Any) -> float | str:
    return "estimate" if value == "estimate" else _RHO.parse(value)


def _rho_from_text(text: str) -> float | str:
    return text if text == "estimate" else float(text)


CV = v.number_or_table(
    _CV, by=v.AGE, expected="a CV from 0 to 5, or a table by age like { 1 = 0.4, 3 = 0.2 }", metavar="CV|AGE=CV,..."
)
RHO = v.Kind(
    expected='a number between -1 and 1, or "estimate"',
    metavar="NUMBER|estimate",
    parse=_parse_rho,
    from_text=_rho_from_text,
    annotation="float | str",
)

NOISE = Setting("uncertainty", "noise", v.SWITCH, "Whether anything varies at all.", default=True)
F_NOISE = Setting(
    "uncertainty", "f_noise", v.SWITCH, "Whether F goes on with the random walk of a SAM fit.", default=True
)
START_SD = Setting(
    "uncertainty",
    "start_sd",
    v.number(0, 2),
    "The s.d. of log SSB at the start, from one error for all ages.",
    otherwise="the input's own uncertainty; else sigma_ssb of [refpts], or 0.2",
)
# Logs before 0.3.0 hold the defaults that numbers_cv and recruit_rho then had, 0.2 and 0, and so rerun with them.
NUMBERS_CV = Setting(
    "uncertainty", "numbers_cv", CV, "Instead, independent CVs of the starting numbers; an age's holds for older ones."
)
NUMBERS_COVARIANCE = Setting(
    "uncertainty", "numbers_covariance", v.MATRIX_FILE, "Instead, the covariance of their logarithms, ages by ages."
)
NUMBERS_BOOTSTRAP = Setting(
    "uncertainty", "numbers_bootstrap", v.MATRIX_FILE, "Instead, replicates of them in thousands, one a row."
)
REPLICATE_F = Setting(
    "uncertainty",
    "replicate_f",
    v.SWITCH,
    "Take selection and status quo F from the same replicate of the assessment as the starting numbers.",
    default=True,
    former=Former(value=False, before=(0, 4, 0)),
)
REPLICATE_RECRUITMENT = Setting(
    "uncertainty",
    "replicate_recruitment",
    v.SWITCH,
    "Take the past SSB from that replicate too, and fit the curve to it if the input has whole histories.",
    default=True,
    former=Former(value=False, before=(0, 4, 0)),
)
SURVIVAL_NOISE = Setting(
    "uncertainty",
    "survival_noise",
    v.SWITCH,
    "Whether survival has the yearly process error of a SAM fit.",
    default=True,
    former=Former(value=False, before=(0, 4, 0)),
)
RECRUITMENT = Setting(
    "uncertainty",
    "recruitment",
    v.named(v.choice("auto", *CURVES, "mean", "resample"), "MODEL"),
    f"{', '.join(CURVES)}: fitted to the pairs; mean: mean_recruits; resample: past recruitments; auto: as [sr] "
    "says, or else segreg if there are 8 pairs or more, or else mean.",
    default="auto",
)
FOLLOW_SR = Setting(
    "uncertainty",
    "follow_sr",
    v.SWITCH,
    "Take the pairs, lag and curves of [sr], as the reference points do.",
    default=True,
    former=Former(value=False, before=(0, 3, 0)),
)
SR = Setting(
    "uncertainty",
    "sr",
    v.TABLE_FILE,
    "Take the recruitment model from a folder that sr wrote, or a CSV of parameter sets.",
)
RECRUIT_ERROR = Setting(
    "uncertainty",
    "recruit_error",
    v.choice("lognormal", "residuals"),
    "Lognormal errors, or resampled residuals.",
    default="lognormal",
)
RECRUIT_CV = Setting(
    "uncertainty", "recruit_cv", _CV, "The s.d. of log recruitment about the curve.", otherwise="as fitted"
)
RECRUIT_RHO = Setting(
    "uncertainty",
    "recruit_rho",
    RHO,
    "The autocorrelation of the lognormal errors.",
    otherwise="that of [eqsim], or estimated from 8 pairs or more, or 0",
)
RECRUIT_START = Setting(
    "uncertainty",
    "recruit_start",
    v.choice("last", "undated", "random"),
    "Those errors go on from the last residual, from it as if it were last year's (undated), or from none (random).",
    default="last",
    former=Former(value="undated", before=(0, 3, 0)),
)
PARAMETER_UNCERTAINTY = Setting(
    "uncertainty",
    "parameter_uncertainty",
    v.SWITCH,
    "Give each simulation a bootstrap set of the curve's parameters.",
    default=True,
)
KNOWN_RECRUITS_CV = Setting(
    "uncertainty", "known_recruits_cv", _CV, "The CV of recruits given for later years.", default=0.3
)
RCT3_ERRORS = Setting(
    "uncertainty",
    "rct3_errors",
    v.SWITCH,
    "A year class that RCT3 predicted has the s.e. of that prediction.",
    default=True,
    former=Former(value=False, before=(0, 4, 0)),
)
DRAW_FILLED_IN = Setting(
    "uncertainty",
    "draw_filled_in",
    v.SWITCH,
    "Recruits that were filled in with the mean are unknown: the recruitment model gives them.",
    default=True,
    former=Former(value=False, before=(0, 4, 0)),
)
FROM_CURVE = Setting(
    "uncertainty",
    "from_curve",
    v.integer(0, limits.AGES),
    "Take so many of the first year's youngest ages from the recruitment model, in place of the assessment.",
    default=0,
)
LEAST_START_SD = Setting(
    "uncertainty",
    "least_start_sd",
    v.number(0, 2),
    "An error for all ages raises the s.d. of log SSB from an XSA or ICA to this; 0 for its errors alone.",
    otherwise="sigma_ssb of [refpts], or 0.2; after an ICA, 0",
)
WEIGHT_CV = Setting("uncertainty", "weight_cv", CV, "The yearly CV of weights at age.", default=0)
M_CV = Setting("uncertainty", "m_cv", CV, "The yearly CV of M at age.", default=0)
MATURITY_CV = Setting("uncertainty", "maturity_cv", CV, "The yearly CV of maturity at age.", default=0)
SELECTION_CV = Setting("uncertainty", "selection_cv", CV, "The yearly CV of selection at age.", default=0)
RESAMPLE = Setting(
    "uncertainty",
    "resample",
    v.list_of(v.named(v.choice("weights", "m", "maturity", "selection"), "TABLE"), 4),
    "Tables that each year take the values of a past year: weights, m, maturity, selection.",
)
RESAMPLE_YEARS = Setting("uncertainty", "resample_years", v.YEARS, "The years to resample.", otherwise="the last ten")
RESAMPLE_IN_ORDER = Setting(
    "uncertainty", "resample_in_order", v.SWITCH, "Take consecutive years from a random start.", default=False
)

FOR_PROJECTIONS = (
    NOISE,
    START_SD,
    NUMBERS_CV,
    NUMBERS_COVARIANCE,
    NUMBERS_BOOTSTRAP,
    REPLICATE_F,
    REPLICATE_RECRUITMENT,
    SURVIVAL_NOISE,
    RECRUITMENT,
    FOLLOW_SR,
    SR,
    RECRUIT_ERROR,
    RECRUIT_CV,
    RECRUIT_RHO,
    RECRUIT_START,
    PARAMETER_UNCERTAINTY,
    KNOWN_RECRUITS_CV,
    RCT3_ERRORS,
    DRAW_FILLED_IN,
    FROM_CURVE,
    LEAST_START_SD,
    WEIGHT_CV,
    M_CV,
    MATURITY_CV,
    SELECTION_CV,
    RESAMPLE,
    RESAMPLE_YEARS,
    RESAMPLE_IN_ORDER,
)
ALL = (*FOR_PROJECTIONS, F_NOISE)
