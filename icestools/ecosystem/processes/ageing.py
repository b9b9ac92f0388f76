"""Ageing, at the end of the year. The oldest age is a plus group."""

from icestools.ecosystem.state import Process, State


def ageing(state: State) -> Process:
    def age() -> None:
        for stock in state.model.stocks if state.ends_year else ():
            if len(stock.ages) > 1:
                fish = state.fish[stock.name]
                older = fish[..., :-1, :].copy()
                fish[..., :-1, :] = 0
                state.add(stock.name, older, stock.ages[1:], stock.lengths, f"fish of {stock.name} that age")

    return age
