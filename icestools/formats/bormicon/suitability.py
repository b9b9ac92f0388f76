"""What a predator or a fleet takes: a function or a matrix for each prey."""

from icestools.ecosystem.description.stocks import Suitability
from icestools.formats.bormicon.deck import Deck, read_name, reading
from icestools.formats.bormicon.tokens import POSITIVE, Tokens

_PARAMETER_COUNTS = {1: 4, 2: 1, 3: 5}
_NEXT_KEYWORDS = ("maxconsumption", "multiplicative", "amount")


def read_suitabilities(tokens: Tokens, deck: Deck, predator_groups: int) -> tuple[Suitability, ...]:
    tokens.expect("suitability")
    found: dict[str, Suitability] = {}
    while tokens.continues_until(*_NEXT_KEYWORDS):
        prey = _prey(tokens, deck, found)
        if tokens.peek().isdigit():
            function = tokens.integer("the suitability function", 1, len(_PARAMETER_COUNTS))
            parameters = deck.parameters.read(tokens, f"suitability function {function}", _PARAMETER_COUNTS[function])
            found[prey] = Suitability(prey=prey, function=function, parameters=parameters)
        else:
            found[prey] = _matrix(tokens, deck, prey=prey, predator_groups=predator_groups)
    return tuple(found.values())


def _prey(tokens: Tokens, deck: Deck, taken: dict[str, Suitability]) -> str:
    prey = read_name(tokens, "a prey (a stock or other food)", [*deck.stock_names, *deck.food_names], taken=taken)
    line = tokens.line

    def check() -> None:
        if prey not in deck.prey_lengths:
            way_out = f"Give {prey} 'iseaten 1' and preylengths, or remove it here."
            raise line.error("a prey that is eaten", way_out, f"{prey}, which has iseaten 0")

    deck.deferred_checks.append(check)
    return prey


def _matrix(tokens: Tokens, deck: Deck, *, prey: str, predator_groups: int) -> Suitability:
    with reading(deck.path(tokens, "a suitability matrix (or a function from 1 to 3)")) as file:
        matrix, lines = file.matrix("suitability")

    def check() -> None:
        columns = len(deck.prey_lengths[prey])
        if matrix.shape != (predator_groups, columns):
            raise lines[-1].error(
                f"{predator_groups} rows (predator groups) of {columns} values (groups of {prey})",
                "Make the matrix fit growthandeatlengths (one row for a fleet) and preylengths.",
                f"{len(matrix)} of {matrix.shape[1]}",
            )

    deck.deferred_checks.append(check)
    multiplier = deck.parameters.read(tokens, "the matrix's multiplier", 1, low=POSITIVE)
    return Suitability(prey=prey, function=0, parameters=multiplier, matrix=matrix)
