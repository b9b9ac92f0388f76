"""Fit a whole SAM model: first the weights and maturity that it models, then the stock on their fitted values."""

from dataclasses import replace

from icestools.assessment.sam.configuration import Configuration
from icestools.assessment.sam.data import SamData
from icestools.assessment.sam.field_fitting import fit_field
from icestools.assessment.sam.fitting import fit_sam
from icestools.assessment.sam.optimiser import Progress
from icestools.assessment.sam.whole import WholeFit
from icestools.core.stock import Role


def fit_whole(
    data: SamData,
    configuration: Configuration,
    *,
    start: WholeFit | None = None,
    standard_errors: bool = True,
    progress: Progress | None = None,
) -> WholeFit:
    """Estimate everything that a configuration asks for. The options are those of `fit_sam`, and nothing is warned of.

    No observation of the stock may depend on a modelled table, so the likelihood falls into parts that are fitted
    each by itself.
    """
    tables = {Role.STOCK_WT: data.stock_weight, Role.CATCH_WT: data.catch_weight, Role.MATURITY: data.maturity}
    fields = {
        role: fit_field(
            role,
            table,
            configuration.fields[role],
            years=data.years,
            ages=data.ages,
            own_years=data.fleets[0].years if role is Role.CATCH_WT else data.years,
            start=start.fields.get(role) if start else None,
            standard_errors=standard_errors,
        )
        for role, table in tables.items()
        if role in configuration.fields
    }
    tables |= {role: field.values for role, field in fields.items()}
    fitted = replace(
        data, stock_weight=tables[Role.STOCK_WT], catch_weight=tables[Role.CATCH_WT], maturity=tables[Role.MATURITY]
    )
    warm_start = start.stock.warm_start if start else None
    stock = fit_sam(fitted, configuration, start=warm_start, standard_errors=standard_errors, progress=progress)
    return WholeFit(data=data, stock=stock, fields=fields)
