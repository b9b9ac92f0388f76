"""What printers and likelihood components may choose from: the deck's stocks, eaters, areas and ages."""

from collections.abc import Callable, Collection, Sequence

from icestools.core import limits
from icestools.core.arrays import span
from icestools.ecosystem.description.model import Fleet, OtherFood
from icestools.ecosystem.description.stocks import Groups, Stock
from icestools.formats.bormicon import groups
from icestools.formats.bormicon.deck import Deck, name, names
from icestools.formats.bormicon.tokens import Tokens

STOCK = "a stock"
EATEN = "a stock with iseaten 1"
PREY = "a prey (other food, or a stock with iseaten 1)"
PREDATOR = "a predator (a fleet, or a stock with doeseat 1)"
FLEET = "a fleet"


class Selection:
    def __init__(self, deck: Deck, stocks: Sequence[Stock], foods: Sequence[OtherFood], fleets: Sequence[Fleet]):
        self.deck, self.clock = deck, deck.clock
        self._ages = {stock.name: stock.ages for stock in stocks}
        everything: list[Stock | OtherFood | Fleet] = [*stocks, *foods, *fleets]
        self._areas = {thing.name: thing.areas for thing in everything}
        fleet_names = [fleet.name for fleet in fleets]
        self._known: dict[str, Collection[str]] = {
            STOCK: deck.stock_names,
            EATEN: [stock.name for stock in stocks if stock.prey_lengths],
            PREY: deck.prey_lengths,
            PREDATOR: [stock.name for stock in stocks if stock.appetite] + fleet_names,
            FLEET: fleet_names,
        }

    def one(self, tokens: Tokens, keyword: str, kind: str) -> tuple[str]:
        tokens.expect(keyword)
        return (name(tokens, kind, self._known[kind]),)

    def several(self, tokens: Tokens, keyword: str | None, kind: str, until: str) -> tuple[str, ...]:
        if keyword:
            tokens.expect(keyword)
        return names(tokens, kind, self._known[kind], until)

    def areas(self, tokens: Tokens, owners: Sequence[str], grouped: bool = True) -> Groups:
        """One of `owners` must live in each area of a plain list, and somewhere in a list of groups."""
        tokens.expect("areas")
        found = _groups(tokens, lambda: self.deck.area(tokens), grouped)
        self.require_homes(tokens, (sum(found, ()),) if grouped else found, owners)
        return found

    def require_homes(self, tokens: Tokens, areas: Groups, owners: Sequence[str]) -> None:
        numbers = self.deck.area_numbers
        homes = {numbers[area] for owner in owners for area in self._areas[owner]}
        _require_any(tokens, "area", [[numbers[area] for area in group] for group in areas], homes, owners)

    def ages(self, tokens: Tokens, stocks: Sequence[str], grouped: bool = True) -> Groups:
        """Groups of ages, each of which holds an age of one of `stocks`."""
        tokens.expect("ages")
        found = _groups(tokens, lambda: tokens.integer("an age", 0, limits.AGES), grouped)
        _require_any(tokens, "age", found, {age for stock in stocks for age in self._ages[stock]}, stocks)
        return found


def _groups(tokens: Tokens, one: Callable[[], int], grouped: bool) -> Groups:
    return groups.rows(tokens, one) if grouped else tuple((value,) for value in groups.distinct(tokens, one))


def _require_any(
    tokens: Tokens, what: str, found: Sequence[Sequence[int]], known: set[int], owners: Sequence[str]
) -> None:
    for group in found:
        if known.isdisjoint(group):
            expected = f"{what}s of {' or '.join(owners)} ({span(known)})"
            raise tokens.error(expected, "Correct or remove it: it would always be empty.", f"{what} {span(group)}")
