"""What the tables and charts of `stf` need besides its figures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from icestools.core.discarding import Discarding
from icestools.report.descriptions import Description, PredictionFacts, StockFacts, StockHistory
from icestools.runs.plain import INLINE, stored_as

# Statistics in results.csv, by scenario and year. The risk is a share from 0 to 1, under the quantity ssb.
RISK = "p_below_blim"
LOW, HIGH = "p2.5", "p97.5"
# The quantity of the parts of the change in the advised catch, in tonnes by name.
PART = "advice_change_part"
TITLE_START = "Short-term forecast: "


@dataclass(frozen=True, eq=False, kw_only=True)
class SimulationFacts:
    """A simulated forecast. Its plain rows are medians, with discards and their F as differences of medians.

    `recruitment ssb tsb f f_landings catch landings discards` also have statistics, from `LOW` to `HIGH`. Without noise
    there is one simulation and no seed. `advice_catch_se` is the Monte Carlo standard error of the advised catch, in
    tonnes.
    """

    simulations: int
    seed: int | None = None
    advice_catch_se: float | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class AdviceRowFacts:
    """A row of the catch-scenario table: `name` is its scenario, `text` its label. A blank row is out of reach."""

    name: str
    text: str
    is_basis: bool = field(default=False, metadata=stored_as("basis"))
    note: str = ""
    is_blank: bool = field(default=False, metadata=stored_as("blank"))


@dataclass(frozen=True, eq=False, kw_only=True)
class AdviceFacts:
    """`range_advice` is last year's advice at the ends of the FMSY range, and `interim` the targets as text.

    `selection` and `recruits` say in words where those inputs came from.
    """

    rows: Sequence[AdviceRowFacts]
    rounding: bool
    range_advice: Mapping[str, float] = field(metadata=stored_as("own_advice"))
    ssb_year: int
    spawns_in_autumn: bool = field(metadata=stored_as("autumn"))
    interim: Mapping[int, str]
    selection: str
    recruits: Mapping[int, str]


@dataclass(frozen=True, eq=False, kw_only=True)
class PreviousFacts:
    """The run that a forecast is compared with. Each quantity Q that is compared has rows previous_Q and current_Q.

    `first_year` is that of its starting numbers in the split, whose `parts` are names under `PART`. `compared` has the
    years of each total, and `numbers_year` is that of the numbers at age, if the two forecasts share a year.
    """

    run_id: str
    advice_year: int
    first_year: int
    fbar: str
    parts: Sequence[str]
    compared: Mapping[str, Sequence[int]]
    numbers_year: int | None = None
    history: StockHistory | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class StfDescription(Description):
    """`options` are the `scenarios` that the user asked for, the `grid` among them.

    `missed` says, by scenario, why a target was out of reach. `risk_basis` says in words what P(SSB < Blim) rests on,
    such as "10,000 simulations" or "a log s.d. of SSB of 0.2"; it is empty if there is no risk to show.
    """

    prediction: PredictionFacts = field(metadata=INLINE)
    stock: StockFacts = field(metadata=INLINE)
    years: range
    scenarios: Sequence[str]
    options: Sequence[str]
    grid: Sequence[str]
    status_quo: str
    missed: Mapping[str, str]
    advice: AdviceFacts | None = None
    simulation: SimulationFacts | None = None
    risk_basis: str = ""
    discarding: Discarding = field(default_factory=Discarding)
    previous: PreviousFacts | None = None

    @property
    def interim_years(self) -> range:
        return self.years[:-2]

    @property
    def advice_year(self) -> int:
        return self.years[-2]

    @property
    def final_year(self) -> int:
        return self.years[-1]

    @property
    def has_discards(self) -> bool:
        return any(fleet.has_discards for fleet in self.prediction.fleets)

    @property
    def has_discards_f(self) -> bool:
        """Discards that are added by a rate have no F."""
        return self.has_discards and not self.discarding.rate

    @property
    def options_outside_grid(self) -> list[str]:
        return [name for name in self.options if name not in self.grid]

    @property
    def advised(self) -> AdviceRowFacts | None:
        """The row of the advice itself, which is the first; None without an FMSY."""
        rows = self.advice_rows
        return rows[0] if rows and rows[0].is_basis and "fmsy" in self.stock.points else None

    @property
    def advice_rows(self) -> list[AdviceRowFacts]:
        """The rows of the catch-scenario table: the standard ones, then the user's own scenarios."""
        if self.advice is None:
            return []
        return [*self.advice.rows, *(AdviceRowFacts(name=name, text=name) for name in self.options_outside_grid)]
