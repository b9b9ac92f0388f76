"""[multispecies]: the options of the Bormicon manual, and the optimisers' settings."""

from typing import Any

from icestools.settings import values as v
from icestools.settings.model import Former, Setting
from icestools.settings.simulation import seed_setting

_HERE = "multispecies"
_COUNT = v.integer(1, 10_000_000)
_NAME = v.named(v.TEXT, "NAME")
_SHARE = v.number(0, 0.999, above=True)

LIKELIHOOD = Setting(
    _HERE, "likelihood", v.SWITCH, "Give the likelihood of each parameter set.", default=False, short="-s"
)
OPTIMISE = Setting(_HERE, "optimise", v.SWITCH, "Minimise the likelihood over the switches.", default=False, short="-l")
SWITCHES = Setting(
    _HERE,
    "switches",
    v.FILE,
    "The switch file, which Gadget calls the parameter file.",
    otherwise="the model's values",
    short="-i",
)
METHOD = Setting(
    _HERE,
    "method",
    v.list_of(v.choice("gauss", "bfgs", "hooke", "annealing"), 10),
    "The optimisers, each starting where the last one ended.",
    default="gauss",
    former=Former(value="bfgs", before=(0, 4, 0)),
)
OPTIMISER = Setting(
    _HERE, "optimiser", v.FILE, "A file of the optimisers' keywords; Gadget's also chooses the methods.", short="-opt"
)
TRACE = Setting(_HERE, "trace", _NAME, "Write each simulation's switches and likelihood to this file.", short="-o")
COLUMNS = Setting(_HERE, "columns", _NAME, "The same under a header row.", short="-co")
TRACE_EVERY = Setting(
    _HERE, "trace_every", _COUNT, "Write only every Nth simulation to -o.", default=1, short="-print1"
)
COLUMNS_EVERY = Setting(
    _HERE, "columns_every", _COUNT, "Write only every Nth simulation to -co.", default=1, short="-print2"
)
INITIAL = Setting(_HERE, "initial_state", _NAME, "Write the initial state to this file.", short="-printinitial")
FINAL = Setting(_HERE, "final_state", _NAME, "Write the final state to this file.", short="-printfinal")
OPTIONS = Setting(_HERE, "options", v.FILE, "A file of further options.", short="-m")
ALL_CELLS = Setting(
    _HERE,
    "all_cells",
    v.SWITCH,
    "Keep the fit to every cell of a large age-length table, in place of its sums by age and by length.",
    default=False,
    former=Former(value=True, before=(0, 4, 0)),
)
SEED = seed_setting(_HERE)

GAUSSITER = Setting(_HERE, "gaussiter", _COUNT, "The most Gauss-Newton iterations.", default=300, has_flag=False)
GAUSSEPS = Setting(
    _HERE, "gausseps", _SHARE, "Stop when three gain less than this share of the total.", default=1e-8, has_flag=False
)
BFGSITER = Setting(_HERE, "bfgsiter", _COUNT, "The most quasi-Newton iterations.", default=1000, has_flag=False)
RHO = Setting(_HERE, "rho", _SHARE, "What Hooke and Jeeves multiplies its steps by.", default=0.5, has_flag=False)
LAMBDA = Setting(_HERE, "lambda", v.number(0, 1), "Its first step, as a share; 0 for rho.", default=0, has_flag=False)
HOOKEEPS = Setting(_HERE, "hookeeps", _SHARE, "Its smallest step, as a share.", default=1e-6, has_flag=False)
HOOKEITER = Setting(_HERE, "hookeiter", _COUNT, "Its most simulations.", default=5000, has_flag=False)
SIMANNITER = Setting(_HERE, "simanniter", _COUNT, "The most simulations of annealing.", default=2000, has_flag=False)
T = Setting(_HERE, "t", v.POSITIVE, "Its first temperature.", default=100, has_flag=False)
RT = Setting(_HERE, "rt", _SHARE, "What the temperature is multiplied by.", default=0.85, has_flag=False)
NT = Setting(_HERE, "nt", _COUNT, "Adjustments of the steps at each temperature.", default=10, has_flag=False)
NS = Setting(_HERE, "ns", _COUNT, "Rounds of moves between adjustments.", default=15, has_flag=False)
VM = Setting(_HERE, "vm", v.POSITIVE, "The first step.", default=1, has_flag=False)
CSTEP = Setting(_HERE, "cstep", v.number(0, 100), "How strongly steps are adjusted.", default=2, has_flag=False)
SIMANNEPS = Setting(
    _HERE, "simanneps", v.POSITIVE, "Stop when four temperatures end this close.", default=1e-4, has_flag=False
)

KEYWORDS_BY_METHOD: dict[str, tuple[Setting[Any], ...]] = {
    "gauss": (GAUSSITER, GAUSSEPS),
    "bfgs": (BFGSITER,),
    "hooke": (RHO, LAMBDA, HOOKEEPS, HOOKEITER),
    "annealing": (SIMANNITER, T, RT, NT, NS, VM, CSTEP, SIMANNEPS, SEED),
}
KEYWORDS = tuple(setting for keywords in KEYWORDS_BY_METHOD.values() for setting in keywords)
# The flags that the file of -m may hold.
OF_THE_MANUAL: tuple[Setting[Any], ...] = (
    LIKELIHOOD,
    OPTIMISE,
    SWITCHES,
    OPTIMISER,
    TRACE,
    COLUMNS,
    TRACE_EVERY,
    COLUMNS_EVERY,
    INITIAL,
    FINAL,
)

SETTINGS: tuple[Setting[Any], ...] = (*OF_THE_MANUAL, OPTIONS, ALL_CELLS, METHOD, *KEYWORDS)
