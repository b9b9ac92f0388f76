"""Write a whole stock as Lowestoft files with their index."""

from icestools.core.stock import AgeTable, FleetHistory, Role, Stock
from icestools.core.uncertainty import Uncertainty
from icestools.formats import aberdeen, lowestoft, tuning, uncertainty_json
from icestools.formats.index import write_index

SUMMARY_FILE = "summary.sum"

# File name and type number. In this order, an index reads back with every role certain.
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
# Where the landings have types 1 to 3, the total catch has those of FLR.
_TOTAL_CATCH = {Role.CATCH: ("caton", 24), Role.CATCH_N: ("canum", 25), Role.CATCH_WT: ("weca", 26)}


def write_stock(stock: Stock, run_id: str, uncertainty: Uncertainty | None = None) -> dict[str, str]:
    """The text of each file, by name."""
    has_parts = any(role in stock.tables for role in (*_LANDINGS, Role.DISCARDS_N))
    layout = (_LANDINGS | _OTHERS | _TOTAL_CATCH) if has_parts else (_CATCH | _OTHERS)
    title = f"{stock.title} - {run_id}"
    texts = {
        f"{name}.txt": lowestoft.write_data(f"{title} - {role}", number, stock.tables[role])
        for role, (name, number) in layout.items()
        if role in stock.tables
    }
    for number, fleet in enumerate(stock.fleets, 1):
        texts[f"fleet{number}_numbers.txt"] = _fleet_numbers(title, fleet)
        if fleet.landings_wt:
            texts[f"fleet{number}_weights.txt"] = _fleet_weights(title, fleet, fleet.landings_wt)
    if stock.surveys:
        texts["tuning.txt"] = tuning.write_tuning(title, stock.surveys)
    if stock.summary:
        texts[SUMMARY_FILE] = aberdeen.write_summary(stock.summary)
    if uncertainty:
        texts[uncertainty_json.FILE_NAME] = uncertainty_json.write_uncertainty(uncertainty, stock, run_id)
    texts["index.txt"] = write_index(title, list(texts))
    return texts


def _fleet_numbers(title: str, fleet: FleetHistory) -> str:
    file = lowestoft.FleetFile(
        title=title,
        type_number=2,
        name=fleet.name,
        total=fleet.total_n,
        landings=fleet.landings_n,
        discards=fleet.discards_n,
    )
    return lowestoft.write_fleet(file)


def _fleet_weights(title: str, fleet: FleetHistory, landed: AgeTable) -> str:
    # Nothing reads the total weights, but the format needs the block.
    file = lowestoft.FleetFile(
        title=title, type_number=3, name=fleet.name, total=landed, landings=landed, discards=fleet.discards_wt
    )
    return lowestoft.write_fleet(file)
