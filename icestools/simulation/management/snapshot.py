"""What the assessment of one simulation was given in one year, and what the loop took from it."""

from dataclasses import dataclass
from functools import partial

from icestools.simulation.blocks import Block, work_on
from icestools.simulation.management.assessed.data import AssessmentData, Estimates
from icestools.simulation.management.assessed.python_method import data_of
from icestools.simulation.management.loop import manage
from icestools.simulation.management.record import Extent
from icestools.simulation.management.rules import Rule
from icestools.simulation.management.system import System


@dataclass(frozen=True, eq=False, kw_only=True)
class Snapshot:
    """Each array has one simulation. If its fit failed, the `estimates` are the earlier ones, carried forward."""

    data: AssessmentData
    estimates: Estimates


def snapshot(system: System, rule: Rule, block: Block, *, simulation: int, year: int) -> Snapshot:
    """Run the `block` that holds a `simulation`, counted from 0 in the whole run, and keep its assessment of a `year`.

    The block has the random numbers that it has in an evaluation, and so the same data.
    """
    place, kept = simulation - block.start, []

    def keep(data: AssessmentData, estimates: Estimates) -> None:
        if data.years.stop == year:
            own = Estimates(n=estimates.n[..., [place]], f=estimates.f[..., [place]], failed=estimates.failed[[place]])
            kept.append(Snapshot(data=data_of(data, range(place, place + 1)), estimates=own))

    work_on(partial(manage, system, rule, extent=Extent.YEARS, watcher=keep), block).received()
    return kept[0]
