"""Transition: a stock's oldest age leaves before ageing, and joins another stock after it."""

from icestools.ecosystem.state import Process, State


def leaving(state: State) -> Process:
    stocks = [(stock.name, stock.transition) for stock in state.model.stocks if stock.transition]

    def leave() -> None:
        for name, rule in stocks:
            if rule.step == state.step:
                oldest = state.fish[name][..., -1:, :]
                state.aside[name] = oldest * state.lives(state.stocks[rule.target].areas)[:, None, None]
                oldest -= state.aside[name]

    return leave


def arriving(state: State) -> Process:
    stocks = [(stock, stock.transition.target) for stock in state.model.stocks if stock.transition]
    for stock, target in stocks:
        state.onto(stock.lengths, state.stocks[target].lengths)

    def arrive() -> None:
        for stock, target in stocks:
            if (fish := state.aside.pop(stock.name, None)) is not None:
                age = stock.ages[-1] + state.ends_year
                state.add(target, fish, range(age, age + 1), stock.lengths, f"fish that move from {stock.name}")

    return arrive
