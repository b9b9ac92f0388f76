"""What the files of a deck share: its folder, time, areas, switches, stocks and fleets."""

from dataclasses import dataclass, field
from pathlib import Path

from icestools.ecosystem.description.model import Fleet, World
from icestools.ecosystem.description.stocks import Stock
from icestools.formats.bormicon import groups
from icestools.formats.bormicon.clock import Clock
from icestools.formats.bormicon.deck import named_path
from icestools.formats.gadget.tokens import Tokens
from icestools.formats.gadget.values import SwitchRegister

# Gadget takes a smaller number, biomass or index for 0, which matters once a stock has collapsed.
NEGLIGIBLE = 1e-20


@dataclass
class Deck:
    """File names start from `folder`. `stocks` and `fleets`, by name, are whole before a likelihood file is read."""

    folder: Path
    clock: Clock
    world: World
    register: SwitchRegister = field(default_factory=SwitchRegister)
    stocks: dict[str, Stock] = field(default_factory=dict)
    fleets: dict[str, Fleet] = field(default_factory=dict)

    def path(self, tokens: Tokens, what: str) -> Path:
        """The file that the next word names."""
        return named_path(tokens, self.folder, what)

    def path_after(self, tokens: Tokens, keyword: str) -> Path:
        return self.path(tokens, tokens.expect(keyword))

    def lives_on_areas(self, tokens: Tokens) -> tuple[int, ...]:
        """The indexes in the world of the areas after livesonareas."""
        tokens.expect("livesonareas")
        known = self.world.area_numbers
        numbers = groups.distinct(tokens, lambda: groups.label(tokens, "an area", known, listed_in="the area file"))
        return tuple(known.index(number) for number in numbers)

    def places(self, areas: tuple[int, ...]) -> dict[int, int]:
        """By the number that files give an area, its place among these indexes in the world."""
        return {self.world.area_numbers[area]: place for place, area in enumerate(areas)}
