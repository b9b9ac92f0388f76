"""The management loop for one block: each year the stock is assessed, a quota decided, and that quota fished."""

import numpy as np

from icestools.simulation.blocks import Block
from icestools.simulation.management.assessor import Shortcut
from icestools.simulation.management.decision import Memory
from icestools.simulation.management.fleet import Fleet
from icestools.simulation.management.record import Extent, Record, Recorder
from icestools.simulation.management.refitter import Refitter, Watcher
from icestools.simulation.management.rules import Rule
from icestools.simulation.management.system import Partner, System
from icestools.simulation.management.true_stock import TrueStock


def manage(
    system: System,
    rule: Rule,
    block: Block,
    extent: Extent,
    partner: Partner | None = None,
    watcher: Watcher | None = None,
) -> Record:
    """Simulate a stock under a harvest rule.

    Parameters
    ----------
    system
        The true stock, the errors of its assessment, and the errors in taking a quota.
    rule
        The harvest rule. It sets the quotas from the second year on.
    block
        The simulations to run, and their random numbers.
    extent
        How much to record.
    partner
        Another program that is told each year's numbers, and may replace each year's tables.
    watcher
        Is shown each year's data and estimates of an assessment in the loop.

    Returns
    -------
    What happened to the true stock, and what the rule decided, by year and simulation.

    Notes
    -----
    Each year has six stages, in the order of Prost.

    live
        The true stock bears this year's F, spawns, and survives to the next 1 January.
    observe
        Its catch and surveys are sampled. In the shortcut, its numbers, F and coming recruits are seen with error.
    assess
        In a year of advice, the assessment is fitted to the data so far. The shortcut needs no fit.
    forecast
        The manager carries the estimates forward to next year's stock.
    rule
        The rule sets next year's quota from that estimate.
    implement
        The quota, with banking and error, becomes next year's true F.
    """
    years = system.population.years
    recorder = Recorder(system, block, extent)
    stock = TrueStock(system, block, recorder)
    manager = Refitter(system, block, stock, recorder, watcher) if system.refitting else Shortcut(system, block, stock)
    fleet = Fleet(system, rule, block)
    memory = Memory(last_quota=np.full(block.size, rule.first_quota))

    this_year = stock.first_year(fleet.first_fishing(stock.tables(0)))
    for t, year in enumerate(years):
        if partner:
            stock.replace_tables(t, partner.tables_for(year))
        next_numbers = stock.live(this_year)
        if year == years[-1] and extent is Extent.YEARS and not partner:
            break  # Nobody would see the next quota.

        manager.observe(this_year)
        manager.assess(is_advice_year=rule.gives_advice(t))
        perceived = manager.forecast(allowed=fleet.allowed, last_quota=memory.last_quota)
        decision = rule.decide(t, perceived, memory)
        recorder.add_decision(t + 1, decision)
        fishing = fleet.implement(t, decision, true_tables=stock.tables(t + 1))

        this_year = stock.next_year(this_year, next_numbers, fishing)
        if partner:
            partner.take_numbers(year + 1, this_year.numbers)

    if extent is not Extent.YEARS:
        stock.record_years_ahead(this_year)
    return recorder.record()
