"""What a predator or a fleet takes: a function or a matrix for each prey."""

from icestools.ecosystem.description.stocks import Suitability
from icestools.formats.bormicon.deck import Deck, name, reading
from icestools.formats.bormicon.tokens import POSITIVE, Tokens

_PARAMETERS = {1: 4, 2: 1, 3: 5}
_ENDS = ("maxconsumption", "multiplicative", "amount")


def read_suitabilities(tokens: Tokens, deck: Deck, predator_groups: int) -> tuple[Suitability, ...]:
    tokens.expect("suitability")
    found: dict[str, Suitability] = {}
    while tokens.before(*_ENDS):
        prey = _prey(tokens, deck, found)
        if tokens.peek().isdigit():
            function = tokens.integer("the suitability function", 1, len(_PARAMETERS))
            parameters = deck.marks.read(tokens, f"suitability function {function}", _PARAMETERS[function])
            found[prey] = Suitability(prey, function, parameters)
        else:
            found[prey] = _matrix(tokens, deck, prey, predator_groups)
    return tuple(found.values())


def _prey(tokens: Tokens, deck: Deck, taken: dict[str, Suitability]) -> str:
    prey = name(tokens, "a prey (a stock or other food)", [*deck.stock_names, *deck.food_names], taken)
    line = tokens.line

    def check() -> None:
        if prey not in deck.prey_lengths:
            way_out = f"Give {prey} 'iseaten 1' and preylengths, or remove it here."
            raise line.error("a prey that is eaten", way_out, f"{prey}, which has iseaten 0")

    deck.checks.append(check)
    return prey


def _matrix(tokens: Tokens, deck: Deck, prey: str, predator_groups: int) -> Suitability:
    with reading(deck.path(tokens, "a suitability matrix (or a function from 1 to 3)")) as file:
        matrix, lines = file.matrix("suitability")

    def check() -> None:
        if matrix.shape != (predator_groups, columns := len(deck.prey_lengths[prey])):
            raise lines[-1].error(
                f"{predator_groups} rows (predator groups) of {columns} values (groups of {prey})",
                "Make the matrix fit growthandeatlengths (one row for a fleet) and preylengths.",
                f"{len(matrix)} of {matrix.shape[1]}",
            )

    deck.checks.append(check)
    return Suitability(prey, 0, deck.marks.read(tokens, "the matrix's multiplier", 1, low=POSITIVE), matrix)
