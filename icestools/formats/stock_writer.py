"""Write a whole stock as Lowestoft files with their index."""

from icestools.core.stock import Role, Stock
from icestools.formats import aberdeen, lowestoft, tuning
from icestools.formats.index import write_index

# File name and type number. In this order, an index reads back without a doubt about any role.
_CATCH = {Role.CATCH: ("caton", 1), Role.CATCH_N: ("canum", 2), Role.CATCH_WT: ("weca", 3)}
_LANDINGS = {Role.LANDINGS: ("laton", 1), Role.LANDINGS_N: ("lanum", 2), Role.LANDINGS_WT: ("weland", 3)}
_OTHERS = {
    Role.STOCK_WT: ("west", 4),
    Role.M: ("natmor", 5),
    Role.MATURITY: ("matprop", 6),
    Role.PF: ("fprop", 7),
    Role.PM: ("mprop", 8),
    Role.F_OLDEST_AGE: ("fold", 9),
    Role.F_LAST_YEAR: ("fnew", 10),
    Role.F: ("f", 12),
    Role.N: ("n", 13),
    Role.DISCARDS: ("diston", 21),
    Role.DISCARDS_N: ("disnum", 22),
    Role.DISCARDS_WT: ("wedis", 23),
    Role.LANDED_SHARE: ("lf", 1),
}
_TOTAL_CATCH = {role: (name, number + 23) for role, (name, number) in _CATCH.items()}


def write_stock(stock: Stock, run_id: str) -> dict[str, str]:
    """The text of each file, by name."""
    split = any(role in stock.tables for role in (*_LANDINGS, Role.DISCARDS_N))
    layout = _LANDINGS | _OTHERS | _TOTAL_CATCH if split else _CATCH | _OTHERS
    title = f"{stock.title} - {run_id}"
    texts = {
        f"{name}.txt": lowestoft.write_data(f"{title} - {role}", number, stock.tables[role])
        for role, (name, number) in layout.items()
        if role in stock.tables
    }
    for place, fleet in enumerate(stock.fleets, 1):
        numbers = (fleet.total_n, fleet.landings_n, fleet.discards_n)
        texts[f"fleet{place}_numbers.txt"] = lowestoft.write_fleet(lowestoft.FleetFile(title, 2, fleet.name, *numbers))
        if fleet.landings_wt:
            # Nothing reads the total weights, but the format needs the block.
            weights = (fleet.landings_wt, fleet.landings_wt, fleet.discards_wt)
            texts[f"fleet{place}_weights.txt"] = lowestoft.write_fleet(
                lowestoft.FleetFile(title, 3, fleet.name, *weights)
            )
    if stock.surveys:
        texts["tuning.txt"] = tuning.write_tuning(title, stock.surveys)
    if stock.summary:
        texts["summary.sum"] = aberdeen.write_summary(stock.summary)
    return texts | {"index.txt": write_index(title, list(texts))}
