"""What printers and likelihood components may selection from: the deck's stocks, predators, areas and ages."""

from collections.abc import Callable, Collection, Sequence

from icestools.core import limits
from icestools.core.arrays import span
from icestools.ecosystem.description.model import Fleet, OtherFood
from icestools.ecosystem.description.stocks import Groups, Stock
from icestools.formats.bormicon import groups
from icestools.formats.bormicon.deck import Deck, read_name, read_names
from icestools.formats.bormicon.tokens import Tokens

# The kinds of name, as messages word them.
STOCK = "a stock"
EATEN = "a stock with iseaten 1"
PREY = "a prey (other food, or a stock with iseaten 1)"
PREDATOR = "a predator (a fleet, or a stock with doeseat 1)"
FLEET = "a fleet"


class Selection:
    """Reads names, areas and ages, and refuses those that the model lacks."""

    def __init__(self, deck: Deck, *, stocks: Sequence[Stock], foods: Sequence[OtherFood], fleets: Sequence[Fleet]):
        self.deck = deck
        self.clock = deck.clock
        self._ages = {stock.name: stock.ages for stock in stocks}
        members: list[Stock | OtherFood | Fleet] = [*stocks, *foods, *fleets]
        self._areas = {member.name: member.areas for member in members}
        fleet_names = [fleet.name for fleet in fleets]
        self._known: dict[str, Collection[str]] = {
            STOCK: deck.stock_names,
            EATEN: [stock.name for stock in stocks if stock.prey_lengths],
            PREY: deck.prey_lengths,
            PREDATOR: [stock.name for stock in stocks if stock.predation] + fleet_names,
            FLEET: fleet_names,
        }

    def one(self, tokens: Tokens, keyword: str, kind: str) -> str:
        tokens.expect(keyword)
        return read_name(tokens, kind, self._known[kind])

    def several(self, tokens: Tokens, keyword: str | None, kind: str, *, until: str) -> tuple[str, ...]:
        if keyword:
            tokens.expect(keyword)
        return read_names(tokens, kind, self._known[kind], until=until)

    def areas(self, tokens: Tokens, owners: Sequence[str], grouped: bool = True) -> Groups:
        """One of `owners` must live in each area of a plain list, and somewhere in a list of groups."""
        tokens.expect("areas")
        found = _groups(tokens, lambda: self.deck.area(tokens), grouped)
        all_areas = tuple(area for group in found for area in group)
        self.require_presence(tokens, (all_areas,) if grouped else found, owners)
        return found

    def require_presence(self, tokens: Tokens, areas: Groups, owners: Sequence[str]) -> None:
        """One of `owners` must live somewhere in each group of areas."""
        numbers = self.deck.area_numbers
        inhabited = {numbers[area] for owner in owners for area in self._areas[owner]}
        groups_by_number = [[numbers[area] for area in group] for group in areas]
        _require_any(tokens, "area", found=groups_by_number, known=inhabited, owners=owners)

    def ages(self, tokens: Tokens, stocks: Sequence[str], grouped: bool = True) -> Groups:
        """Groups of ages, each of which holds an age of one of `stocks`."""
        tokens.expect("ages")
        found = _groups(tokens, lambda: tokens.integer("an age", 0, limits.AGES), grouped)
        known = {age for stock in stocks for age in self._ages[stock]}
        _require_any(tokens, "age", found=found, known=known, owners=stocks)
        return found


def _groups(tokens: Tokens, read_one: Callable[[], int], grouped: bool) -> Groups:
    if grouped:
        return groups.by_line(tokens, read_one)
    return tuple((value,) for value in groups.distinct(tokens, read_one))


def _require_any(
    tokens: Tokens, what: str, *, found: Sequence[Sequence[int]], known: set[int], owners: Sequence[str]
) -> None:
    for group in found:
        if known.isdisjoint(group):
            expected = f"{what}s of {' or '.join(owners)} ({span(known)})"
            raise tokens.error(expected, "Correct or remove it: it would always be empty.", f"{what} {span(group)}")
