"""Transition: a stock's oldest age leaves before ageing, and joins another stock after it."""

from icestools.ecosystem.state import Process, State


def leaving(state: State) -> Process:
    """On the transition step the whole oldest age leaves, in the areas where the target stock lives.

    Source: manual, section 4.8, and Gadget.
    """
    stocks = [(stock.name, stock.transition) for stock in state.model.stocks if stock.transition]

    def leave() -> None:
        for name, rule in stocks:
            if rule.step == state.step:
                in_target_areas = state.in_areas(state.stocks[rule.target].areas)[:, None, None]
                state.in_transit[name] = state.fish[name][..., -1:, :] * in_target_areas
                state.fish[name][..., -1:, :] -= state.in_transit[name]

    return leave


def arriving(state: State) -> Process:
    """The fish that left join the target stock: a year older after the year's last step, else at the same age."""
    stocks = [(stock, stock.transition.target) for stock in state.model.stocks if stock.transition]
    for stock, target in stocks:
        state.require_convertible(stock.lengths, target)

    def arrive() -> None:
        for stock, target in stocks:
            fish = state.in_transit.pop(stock.name, None)
            if fish is None:
                continue
            age = stock.ages[-1] + 1 if state.ends_year else stock.ages[-1]
            what = f"fish that move from {stock.name}"
            state.add(target, fish, ages=range(age, age + 1), lengths=stock.lengths, what=what)

    return arrive
