"""The weights and maturity that a saved fit estimates."""

from dataclasses import dataclass, replace

import numpy as np

from icestools.assessment.sam import fields
from icestools.assessment.sam.field_observations import beta_concentration, inverse_logit
from icestools.core import limits
from icestools.core.arrays import overlap
from icestools.core.stock import AgeTable, Role
from icestools.core.uncertainty import LARGEST_LOG, LatentTable, is_covariance
from icestools.errors import InputError
from icestools.formats.sam_fit.elements import SavedFit
from icestools.formats.sam_fit.layout import Layout


@dataclass(frozen=True)
class _Names:
    """The words from which SAM makes the names of a field's entries and parameters."""

    model: str
    key: str
    short: str
    scale: str


_NAMES = {
    Role.STOCK_WT: _Names(model="stockWeightModel", key="keyStockWeight", short="SW", scale="Log"),
    Role.CATCH_WT: _Names(model="catchWeightModel", key="keyCatchWeight", short="CW", scale="Log"),
    Role.MATURITY: _Names(model="matureModel", key="keyMature", short="MO", scale="Logit"),
}
_LINKS_BY_CODE = {1: 2, 2: 3}


def estimated_roles(fit: SavedFit) -> list[Role]:
    """A model that is switched on but has no parameters is off."""
    return [
        role
        for role, names in _NAMES.items()
        if fit.code(f"conf${names.model}") > 0 and fit.get(f"pl$logPhi{names.short}").length
    ]


def latent_table(fit: SavedFit, role: Role, observed: AgeTable, layout: Layout) -> LatentTable:
    """The field's posterior at the fitted parameters, worked out again since a fit does not keep its covariance."""
    names, years = _NAMES[role], overlap(observed.years, layout.years)
    field_years = range(years.start, years.stop + fields.YEARS_AHEAD)
    limits.require_within(
        len(field_years) * len(layout.ages),
        limits.FIELD_CELLS,
        f"years x ages in the {names.model} of {fit.source}",
        "Save the fit's estimates as an FLStock or as CSV tables.",
    )
    prior, values = _prior(fit, names, layout), observed.at(years)
    try:
        with np.errstate(all="ignore"):
            if role is Role.MATURITY:
                concentration = beta_concentration(fit.logs("pl$logSdMO", 1)[0])
                posterior = fields.maturity_posterior(values, prior, concentration)
            else:
                key = f"conf${names.key}ObsVar"
                log_sd = fit.keyed(f"pl$logSdLog{names.short}", key, fit.whole_numbers(key, len(layout.ages)))
                posterior = fields.weight_posterior(values, prior, np.exp(log_sd))
    except np.linalg.LinAlgError:
        raise _unusable(fit, names) from None
    if not (np.all(np.abs(posterior.mode) < LARGEST_LOG) and is_covariance(posterior.covariance)):
        raise _unusable(fit, names)
    return LatentTable(years=field_years, mean=posterior.mode, covariance=posterior.covariance)


def _unusable(fit: SavedFit, names: _Names) -> InputError:
    way_out = f"Fit the model again until it converges, or with {names.model} 0."
    return fit.error(f"pl$logPhi{names.short}", "parameters that fit the data", "extreme ones", way_out)


def _prior(fit: SavedFit, names: _Names, layout: Layout) -> fields.FieldPrior:
    code, key = fit.code(f"conf${names.model}"), f"conf${names.key}Mean"
    if code not in _LINKS_BY_CODE:
        raise fit.error(f"conf${names.model}", "0, 1 or 2", str(code), "Fit the model with one of those.")
    along_age, along_cohort, *along_last_age = np.exp(fit.logs(f"pl$logPhi{names.short}", _LINKS_BY_CODE[code]))
    return fields.FieldPrior(
        mean=fit.keyed(f"pl$mean{names.scale}{names.short}", key, fit.whole_numbers(key, len(layout.ages))),
        sd=np.exp(fit.logs(f"pl$logSdProc{names.scale}{names.short}", 1)[0]),
        along_age=along_age,
        along_cohort=along_cohort,
        along_last_age=sum(along_last_age),
    )


def fitted_table(role: Role, observed: AgeTable, latent: LatentTable, layout: Layout) -> AgeTable:
    """The values that the fit itself used, in place of the observed ones."""
    years = overlap(observed.years, layout.years)
    field = latent.mean[: len(years)]
    values = inverse_logit(field) if role is Role.MATURITY else np.exp(field)
    return replace(observed, years=years, values=values)
