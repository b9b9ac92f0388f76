"""Sizes past which input is refused before anything is allocated. All are far above real use."""

from icestools.errors import InputError

YEARS = 1000
AGES = 200
FLEETS = 100
FORECAST_YEARS = 200
SCENARIOS = 10_000
FORECAST_CELLS = 600_000
SIMULATED_CELLS = 5_000_000
SIMULATED_FORECAST_CELLS = 2_000_000_000
SIMULATIONS = 10_000_000
KEPT_VALUES = 500_000_000
AREAS = 200
LENGTH_GROUPS = 2000
TIME_STEPS = 50_000
STATE_CELLS = 5_000_000
JUMPS = 200
GROWTH_ROWS = 20_000
SWITCHES = 2000
PARAMETER_SETS = 50_000
RESULT_ROWS = 5_000_000
FILE_BYTES = 200_000_000
FILE_LINES = 5_000_000
TABLE_ROWS = 500_000
TABLE_COLUMNS = 2000
WORKBOOK_BYTES = 50_000_000
WORKBOOK_CELLS = 1_000_000
R_BYTES = 500_000_000
R_NUMBERS = 60_000_000
R_TEXTS = 5_000_000
R_ITEMS = 1_000_000
R_DEPTH = 200
SAM_AGES = 60
SAM_YEARS = 500
FIELD_CELLS = 2500
CONFIGURATION_CHARACTERS = 1_000_000
FLR_CELLS = 50_000_000
TOML_DEPTH = 32
LARGEST_VALUE = 1e30


def require_within(count: float, limit: int, what: str, way_out: str = "Ask for fewer.") -> None:
    """Refuse a count above its limit. `what` names the things counted, in the plural."""
    if count > limit:
        raise InputError(f"Expected at most {limit:,} {what}, found {count:,.0f}.\n{way_out}")
