"""The whole projection of an AGEPRO case."""

from icestools.compat.agepro.contents import Case, Counts, Outcome, Shares
from icestools.compat.agepro.defects import warn_of_defects
from icestools.compat.agepro.percentiles import order_statistic
from icestools.compat.agepro.searches import plan_harvest
from icestools.compat.agepro.sentences import infeasibility
from icestools.compat.agepro.simulation import Destination, simulate, with_landings
from icestools.compat.agepro.translation import scenario_of
from icestools.compat.agepro.units import warn_of_units
from icestools.errors import warn
from icestools.simulation.blocks import Runner
from icestools.simulation.simulator import Simulator
from icestools.simulation.statistics import describe_each


def project_case(case: Case, runner: Runner | None = None, destination: Destination | None = None) -> Outcome:
    """Run any search of the case, simulate its realisations, and sum them up as AGEPRO does.

    Parameters
    ----------
    case
        As from `reader.read_case`.
    runner
        Spreads the realisations over workers, which changes no figure. By default they run in this process.
    destination
        Takes the trajectory files that OPTIONS asks for. By default they are not made.

    Returns
    -------
    Outcome

    Notes
    -----
    A percentile p of n realisations is sorted value number floor(n p), but the 50th is the ordinary median. Infeasible
    realisations stay in the statistics. A warning names each defect of AGEPRO 4.25 that would change these results.
    """
    simulator = Simulator(population=case.population, seed=case.general.seed, count=case.count, runner=runner)
    plan = plan_harvest(case, simulator)
    simulated = simulate(case, simulator, scenario_of(plan.harvest, case.general.years), destination)
    if simulated.counts.infeasible:
        warn(f"Infeasible realisations: {infeasibility(case, simulated.counts)}")
    warn_of_defects(case, simulated)
    statistics = describe_each(simulated.totals, case.percents, order_statistic, runner)
    outcome = Outcome(
        plan=plan,
        listed_harvest=plan.harvest if case.pstar else case.harvest,
        statistics=with_landings(statistics),
        numbers=simulated.numbers,
        counts=simulated.counts,
        shares=_shares(simulated.counts, case.count),
    )
    warn_of_units(case, outcome)
    return outcome


def _shares(counts: Counts, realisations: int) -> Shares:
    return Shares(
        missed=counts.missed / realisations,
        feasible=(realisations - counts.infeasible) / realisations,
        picked=counts.picked / realisations,
        above={name: count / realisations for name, count in counts.above.items()},
        ever_above={name: count / realisations for name, count in counts.ever_above.items()},
    )
