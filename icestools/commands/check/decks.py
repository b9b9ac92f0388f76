"""What `check` says of a Bormicon or Gadget deck. It reads the whole deck, and simulates nothing."""

import textwrap
from pathlib import Path

from icestools.commands.check.inspection import Inspection
from icestools.commands.multispecies.decks import Deck
from icestools.core.arrays import span
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.model_run import check_model
from icestools.formats.gadget.parameters import read_without_deck
from icestools.wording import plural

_LINE_OF_SWITCHES = 50  # characters


def inspect_deck(inspection: Inspection, main: Path) -> None:
    deck = Deck.at(main)
    model = deck.read_model()
    check_model(model)
    _add_model(inspection, main.name, deck.program, model)


def inspect_parameters(inspection: Inspection, path: Path) -> None:
    labels, sets = read_without_deck(path)
    count = len(sets.values)
    detail = f"in {count} sets" if count > 1 else f"of which {sets.estimated.sum()} to optimise"
    inspection.add_line(path.name, f"Gadget parameters: {len(labels)}, {detail}")


def _add_model(inspection: Inspection, name: str, program: str, model: Model) -> None:
    world = model.world
    years = [year for year, _ in world.times]
    switches = [str(label) for label in model.switches.labels]
    counted = "1 switch" if len(switches) == 1 else f"{len(switches)} switches"
    steps, areas = _count(len(world.months), "step"), _count(len(world.sizes), "area")
    inspection.add_line(name, f"{program} model with {counted}, {steps} a year and {areas}", years=years)

    def where(indexes: tuple[int, ...]) -> str:
        return f"in {plural('area', len(indexes))} {span(world.area_numbers[area] for area in indexes)}"

    for stock in model.stocks:
        lowest, highest = stock.lengths.edges[[0, -1]]
        groups = f"{_count(len(stock.lengths), 'length group')} from {lowest:g} to {highest:g}"
        inspection.add_line(stock.name, f"stock of {groups}, {where(stock.areas)}", years=years, ages=stock.ages)
    for food in model.foods:
        inspection.add_line(food.name, f"other food {where(food.areas)}")
    for fleet in model.fleets:
        preys = ", ".join(suitability.prey for suitability in fleet.suitabilities)
        inspection.add_line(fleet.name, f"fleet on {preys}, {where(fleet.areas)}")
    for component in model.components:
        inspection.add_line(component.name, f"likelihood component of weight {component.weight:g}")
    for line in textwrap.wrap(" ".join(switches), _LINE_OF_SWITCHES):
        inspection.add_line(name, f"switches {line}")


def _count(count: int, word: str) -> str:
    return f"{count} {plural(word, count)}"
