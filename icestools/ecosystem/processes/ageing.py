"""Ageing, at the end of the year."""

from icestools.ecosystem.state import Process, State


def ageing(state: State) -> Process:
    """After the year's last step, N(a + 1) = N(a) at each length, and likewise biomass.

    The oldest age is a plus group and the youngest is left empty; a stock of one age does not change. Fish whose
    length is outside the band of their new age are lost. Source: Gadget.
    """
    stocks = [stock for stock in state.model.stocks if len(stock.ages) > 1]

    def age() -> None:
        if not state.ends_year:
            return
        for stock in stocks:
            fish = state.fish[stock.name]
            older = fish[..., :-1, :].copy()
            fish[..., :-1, :] = 0
            what = f"fish of {stock.name} that age"
            state.add(stock.name, older, ages=stock.ages[1:], lengths=stock.lengths, what=what)

    return age
