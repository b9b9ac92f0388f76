"""Fit a whole SAM model: first the weights and maturity that it models, then the stock on their fitted values."""

from collections.abc import Mapping
from dataclasses import replace

from icestools.assessment.sam.configuration import Configuration
from icestools.assessment.sam.data import SamData
from icestools.assessment.sam.field_fitting import fit_field
from icestools.assessment.sam.fitting import fit_sam
from icestools.assessment.sam.optimiser import Progress
from icestools.assessment.sam.whole import WholeFit
from icestools.core.arrays import Array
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
    fields = {
        role: fit_field(
            role,
            table,
            configuration.fields[role],
            years=data.years,
            ages=data.ages,
            own_years=table_years(data, role),
            start=start.fields.get(role) if start else None,
            standard_errors=standard_errors,
        )
        for role, table in biology_tables(data).items()
        if role in configuration.fields
    }
    fitted = with_tables(data, {role: field.values for role, field in fields.items()})
    warm_start = start.stock.warm_start if start else None
    stock = fit_sam(fitted, configuration, start=warm_start, standard_errors=standard_errors, progress=progress)
    return WholeFit(data=data, stock=stock, fields=fields)


def biology_tables(data: SamData) -> dict[Role, Array]:
    """The tables that can be modelled, in SAM's order."""
    return {Role.STOCK_WT: data.stock_weight, Role.CATCH_WT: data.catch_weight, Role.MATURITY: data.maturity}


def table_years(data: SamData, role: Role) -> range:
    """The years that one of those tables has."""
    return data.fleets[0].years if role is Role.CATCH_WT else data.years


def with_tables(data: SamData, tables: Mapping[Role, Array]) -> SamData:
    """The data with some of those tables replaced."""
    new = {**biology_tables(data), **tables}
    return replace(data, stock_weight=new[Role.STOCK_WT], catch_weight=new[Role.CATCH_WT], maturity=new[Role.MATURITY])
