"""One simulation, with all that is shown of it."""

from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.likelihood.scoring import ComponentFit, ComponentObserver, Likelihoods, score_observed
from icestools.ecosystem.printing import PrintObserver, Printout
from icestools.ecosystem.simulation import AFTER_OBSERVING, BEFORE_OBSERVING, populate, simulate
from icestools.ecosystem.state import State
from icestools.ecosystem.time_series import TimeSeries, TimeSeriesObserver
from icestools.errors import collecting_warnings


@dataclass(frozen=True, eq=False)
class ModelRun:
    """What one simulation gave.

    `initial` and `final` hold each stock's fish by (NUMBERS or BIOMASS, area of the world, age, length group), before
    the first step, and after the last and its ageing. `printouts` follow the model's printers, `fits` its components.
    `likelihoods` are those of the one parameter set, if fits were asked for.
    """

    initial: dict[str, Array]
    final: dict[str, Array]
    series: TimeSeries
    printouts: list[Printout]
    fits: list[ComponentFit]
    likelihoods: Likelihoods | None = None


def run_model(model: Model, switch_values: Array | None = None, *, with_fits: bool = False) -> ModelRun:
    """Simulate one parameter set, with the printers.

    Parameters
    ----------
    model : the stocks, fleets and areas
    switch_values : (switch,)
        The model's own values if not given.
    with_fits : bool
        Also set the data of each likelihood component beside the model's values, and score them.

    Returns
    -------
    ModelRun

    Raises
    ------
    InputError
        If a formula has no finite value, or a biomass overflows.
    """
    values = model.switches.values if switch_values is None else switch_values
    model.switches.require_defined(values)
    state = State(model, values[None])
    printers = [PrintObserver(state, printer) for printer in model.printers]
    components = [ComponentObserver(state, component) for component in model.components] if with_fits else []
    totals = TimeSeriesObserver(state)
    # An overflow is judged by its results, in `totals`.
    with np.errstate(all="ignore"):
        populate(state)
        initial = _copy_of_fish(state)
        simulate(state, [totals, *printers, *components])
        likelihoods = score_observed(state, components) if with_fits else None
    return ModelRun(
        initial=initial,
        final=_copy_of_fish(state),
        series=totals.series(),
        printouts=[printer.printout for printer in printers],
        fits=[component.fit() for component in components],
        likelihoods=likelihoods,
    )


def check_model(model: Model) -> None:
    """Raise what a simulation would before its first step, such as length groups that do not fit together."""
    state = State(model, model.switches.values[None])
    # The model's own switch values may be mere placeholders, so what follows from them gets no warning.
    with collecting_warnings([]), np.errstate(all="ignore"):
        for printer in model.printers:
            PrintObserver(state, printer)
        for component in model.components:
            ComponentObserver(state, component)
        for set_up in (*BEFORE_OBSERVING, *AFTER_OBSERVING):
            set_up(state)


def _copy_of_fish(state: State) -> dict[str, Array]:
    return {name: fish[:, 0].copy() for name, fish in state.fish.items()}
