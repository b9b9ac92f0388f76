"""Parameters that may vary with time: in place of a value stands the name of a file with a value from each date."""

from icestools.ecosystem.description.formulas import Formula
from icestools.ecosystem.description.switches import Parameter, TimeVariable, Value
from icestools.formats.gadget import values
from icestools.formats.gadget.deck import Deck
from icestools.formats.gadget.tokens import Tokens, reading


def read_varying(tokens: Tokens, deck: Deck, what: str, count: int) -> Parameter:
    """`count` values, each of which may be a time variable."""
    found: list[Value] = []
    for entry in range(count):
        name = f"{what} (value {entry + 1} of {count})" if count > 1 else what
        if values.at_value(tokens) or tokens.peek() in ("", ")"):
            found.append(deck.register.read(tokens, name))
        else:
            with reading(deck.path(tokens, f"{name}, or else a value"), formulas=True) as file:
                found.append(_time_variable(file, deck))
    return Parameter.of(found)


def _time_variable(tokens: Tokens, deck: Deck) -> TimeVariable:
    tokens.word("a word that describes the time variable")
    multiplier = deck.register.read(tokens, "multiplier") if tokens.accept("multiplier") else None
    tokens.refuse("stockdata", way_out="Give the values by year and step, after timedata.")
    tokens.expect("timedata", "data")
    by_time: dict[int, Formula] = {}
    previous = None
    while tokens.peek():
        date = tokens.date("the time variable")
        if previous is not None and date <= previous:
            expected = f"a date after year {previous.year} step {previous.step}"
            raise tokens.error(expected, "Put the rows in rising order.", f"year {date.year} step {date.step}")
        previous = date
        # As in Gadget, the switches of a row that is not simulated are still the deck's.
        value = deck.register.read(tokens, "the time variable")
        if multiplier is not None:
            value = values.operation("*", (multiplier, value), tokens.line)
        if date in deck.clock.time_index:
            by_time[deck.clock.time_index[date]] = value
    if 0 not in by_time:
        year, step = deck.clock.times[0]
        way_out = "Add that row: an earlier one has no effect."
        raise tokens.error(f"a row for year {year} step {step}, the first simulated step", way_out, "none")
    return TimeVariable(times=tuple(by_time), values=tuple(by_time.values()))
