"""Values of an AGEPRO file that do not fit the size of its stock."""

from icestools.compat.agepro.contents import Case, Outcome
from icestools.core import scale
from icestools.core.scale import Figure


def warn_of_units(case: Case, outcome: Outcome) -> None:
    """The mean results of the first year stand for the stock, since they come from the bootstrap."""
    means = {quantity: statistics["mean"] for quantity, statistics in outcome.statistics.items()}
    usual = {
        "ssb": scale.ssb_scale(means["ssb"][0]),
        "tsb": scale.ssb_scale(means["tsb"][0], "the stock's biomass"),
        "mean_biomass": scale.ssb_scale(means["tsb"][0], "the stock's biomass"),
        "f": scale.f_scale(),
    }
    figures = [Figure(f"{name} in [REFPOINT]", value, usual[name]) for name, value in (case.thresholds or {}).items()]
    if case.rebuild:
        figures.append(Figure("the target of [REBUILD]", case.rebuild.target, usual[case.rebuild.quantity]))
    if case.pstar:
        figures.append(Figure("the F of [PSTAR]", case.pstar.overfishing_f, usual["f"]))
    quota = scale.quota_scale(float(means["tsb"][0]))
    # Where a search sets the fishing, the file's values are only the fleets' shares.
    searched = (case.pstar.year,) if case.pstar else outcome.plan.rebuild_years
    for year, is_quota, values in zip(case.general.years, case.harvest.is_quota, case.harvest.values, strict=True):
        if year not in searched:
            name, chosen = ("the quota in [HARVEST]", quota) if is_quota else ("the F in [HARVEST]", usual["f"])
            figures.append(Figure(name, float(values.sum()), chosen))
    recruits = scale.numbers_scale(case.first_recruits, "the youngest age of [BOOTSTRAP]", unit="in the units stated")
    # In every way of listing recruits, those of the second year come from the models.
    figures += [Figure("the recruitment of [RECRUIT]", float(mean), recruits) for mean in means["recruitment"][1:2]]
    scale.check_all(figures)
