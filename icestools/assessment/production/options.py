"""The choices of a production or depletion model, and of its projections."""

import math
from dataclasses import dataclass

from icestools.core import limits
from icestools.errors import InputError, suggestion

PRODUCTION_MODELS = ("schaefer", "fox", "pella")
DEPLETION_MODELS = ("no_recruitment", "constant_recruitment", "indexed_recruitment")
MODELS = PRODUCTION_MODELS + DEPLETION_MODELS
MODELS_WITH_K = (*PRODUCTION_MODELS, "constant_recruitment")
ERRORS = ("log", "normal", "gamma")
FIT_TO = ("catch", "index")
SCENARIO_QUANTITIES = ("catch", "effort", "fbar")
# The range in which the initial proportion is estimated, or may be given.
LEAST_PROPORTION, MOST_PROPORTION = 0.01, 1.5


@dataclass(frozen=True, kw_only=True)
class ProductionOptions:
    """How the model is fitted. A choice that the model has no use for is refused.

    Attributes
    ----------
    model, error
        One of MODELS, and one of ERRORS.
    fit_to
        What normal errors apply to in an effort series: "catch" or "index".
    initial_proportion
        The first stock as a part of K; None to estimate it.
    shape
        p of the Pella-Tomlinson model, above -1.
    m
        Natural mortality per period, for the depletion models.
    timing
        When in the period the series see the stock, from 0 to 1.
    lag
        Production comes from the stock of so many periods before.
    remove_years
        Periods whose points are left out of every series. Their catches stay.
    """

    model: str = "schaefer"
    error: str = "log"
    fit_to: str = "catch"
    initial_proportion: float | None = 1.0
    shape: float | None = None
    m: float | None = None
    timing: float = 0.0
    lag: int = 0
    remove_years: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        _require_choice("model", self.model, MODELS)
        _require_choice("error", self.error, ERRORS)
        _require_choice("fit_to", self.fit_to, FIT_TO)
        if not 0 <= self.timing <= 1:
            raise InputError(f"timing: expected a part of the period from 0 to 1, found {self.timing:g}.")
        if self.lag < 0:
            raise InputError(f"lag: expected 0 or more periods, found {self.lag}.")
        self._require_proportion()
        self._require_shape()
        if not self.is_production:
            self._require_depletion()
        elif self.m is not None:
            raise InputError(
                f"m: the {self.model} model has natural mortality inside r.\nLeave m out, or choose a depletion model."
            )

    @property
    def is_production(self) -> bool:
        """Whether the model has a production curve, and so an MSY."""
        return self.model in PRODUCTION_MODELS

    @property
    def has_k(self) -> bool:
        """Whether the model has an unfished stock K, and so an initial proportion."""
        return self.model in MODELS_WITH_K

    @property
    def p(self) -> float:
        """The exponent of the production curve: 1 for Schaefer, 0 for Fox."""
        if self.shape is not None:
            return self.shape
        return 0.0 if self.model == "fox" else 1.0

    def _require_proportion(self) -> None:
        proportion = self.initial_proportion
        if not self.has_k and proportion != 1:
            raise InputError(
                f"initial_proportion: the {self.model} model has no K, and estimates its first stock.\nLeave it out."
            )
        if proportion is not None and not LEAST_PROPORTION <= proportion <= MOST_PROPORTION:
            raise InputError(
                f"initial_proportion: expected a part of K from {LEAST_PROPORTION} to {MOST_PROPORTION}, "
                f"found {proportion:g}.\nWrite 0.8 for 80%."
            )

    def _require_shape(self) -> None:
        if self.model != "pella":
            if self.shape is not None:
                raise InputError(f"shape: the {self.model} model has none.\nLeave it out, or choose the pella model.")
        elif self.shape is None:
            raise InputError("The pella model needs a shape.\nGive shape above -1: 1 is Schaefer's curve, 0 is Fox's.")
        elif not -1 < self.shape < math.inf:
            raise InputError(f"shape: expected a number above -1, found {self.shape:g}.")

    def _require_depletion(self) -> None:
        if self.m is None:
            raise InputError(f"The {self.model} model needs natural mortality.\nGive m, per period of the data.")
        if not 0 <= self.m < math.inf:
            raise InputError(f"m: expected a natural mortality of 0 or more, found {self.m:g}.")
        if self.model == "constant_recruitment" and self.m == 0:
            raise InputError(
                "m: constant_recruitment replaces natural deaths, so it needs natural mortality above 0.\n"
                "Give m above 0, or choose no_recruitment."
            )
        if self.lag:
            raise InputError(f"lag: the {self.model} model has no production to delay.\nLeave it out.")


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """A constant catch, effort or harvest rate ("fbar"). `value` None is FMSY. `label` is the option as written."""

    label: str
    quantity: str
    value: float | None

    def __post_init__(self) -> None:
        _require_choice(f"option {self.label}", self.quantity, SCENARIO_QUANTITIES)
        if self.value is None:
            if self.quantity != "fbar":
                raise InputError(f"option {self.label}: expected a number; only fbar may be fmsy.")
        elif not 0 <= self.value <= limits.LARGEST_VALUE:
            raise InputError(f"option {self.label}: expected a number of 0 or more, found {self.value:g}.")

    @classmethod
    def parse(cls, text: str) -> "Scenario":
        """From an option such as 'catch=200', 'effort=3000', 'fbar=0.2' or 'fbar=fmsy'."""
        quantity, _, number = (part.strip().lower() for part in text.partition("="))
        try:
            value = None if number == "fmsy" else float(number)
        except ValueError:
            raise InputError(
                f"option: expected catch=NUMBER, effort=NUMBER, fbar=NUMBER or fbar=fmsy, found {text}.\n"
                "Write numbers with decimal points."
            ) from None
        return cls(label=text, quantity=quantity, value=value)


def _require_choice(name: str, word: str, known: tuple[str, ...]) -> None:
    if word not in known:
        raise InputError(f"{name}: {word} is not known. {suggestion(word, list(known))}")
