"""[[hcr.operating_model]]: a name, and the settings in which that truth differs from the base."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from icestools.errors import suggestion
from icestools.runs import toml_text
from icestools.settings import carried as s_carried
from icestools.settings import stock as s_stock
from icestools.settings import uncertainty as s_uncertainty
from icestools.settings import values as v
from icestools.settings.model import Detail, Setting

BASE = "base"
MOST_MODELS = 20
_LONGEST_NAME = 40
_SECTION = "operating_model"

RECRUIT_FACTOR = Setting(_SECTION, "recruit_factor", v.number(0, 10, above=True), "A factor on the modelled recruits.")
M_FACTOR = Setting(_SECTION, "m_factor", v.number(0, 10, above=True), "The true M over the assumed one.")
UNREPORTED_CATCH = Setting(
    _SECTION, "unreported_catch", v.number(-1, 4, above=True), "The unreported catch, as a share of the reported one."
)
CATCHABILITY_DRIFT = Setting(
    _SECTION, "catchability_drift", v.number(-0.25, 0.25), "The yearly rise of the surveys' catchability, as a share."
)
# No base model has these.
OWN = (RECRUIT_FACTOR, M_FACTOR, UNREPORTED_CATCH, CATCHABILITY_DRIFT)


class ModelTable(NamedTuple):
    """One table: its name, and each setting that it gives, with the value as TOML holds it."""

    name: str
    changes: Mapping[Setting[Any], Any]


def operating_model_setting(of_hcr: Sequence[Setting[Any]]) -> Setting[tuple[ModelTable, ...]]:
    """The list of tables. A model may also give the settings `of_hcr`."""
    of_whole_run = (s_uncertainty.NOISE, s_uncertainty.FOLLOW_SR)
    uncertain = [setting for setting in s_uncertainty.FOR_PROJECTIONS if setting not in of_whole_run]
    allowed = {setting.key: setting for setting in (*OWN, s_stock.BLIM, *uncertain, *s_carried.FROM_SR, *of_hcr)}

    def parse(value: Any) -> tuple[ModelTable, ...]:
        v.require(isinstance(value, list) and len(value) <= MOST_MODELS)
        tables = tuple(_parse_table(table, allowed) for table in value)
        names = [BASE, *(table.name.casefold() for table in tables)]
        if len(set(names)) < len(names):
            raise Detail(f"each needs a name of its own, other than {BASE!r}")
        return tables

    kind = v.Kind(
        expected=f"at most {MOST_MODELS} tables [[hcr.operating_model]], each with a name and what differs",
        metavar="",
        parse=parse,
        annotation="Iterable[Mapping[str, Any]]",
    )
    return Setting(
        "hcr",
        "operating_model",
        kind,
        "Other truths under which the rules are tried too.",
        has_flag=False,
        file_keys=tuple(key for key, setting in allowed.items() if setting.is_file),
    )


def _parse_table(table: Any, allowed: Mapping[str, Setting[Any]]) -> ModelTable:
    v.require(isinstance(table, Mapping))
    name = table.get("name")
    if not (isinstance(name, str) and 0 < len(name.strip()) <= _LONGEST_NAME and name.isprintable()):
        raise Detail(f"each needs a name in quotes, of 1 to {_LONGEST_NAME} characters on one line")
    changes = {}
    for key, value in table.items():
        if key == "name":
            continue
        if key not in allowed:
            raise Detail(f"{name!r}: a model has no key {key!r}. {suggestion(key, list(allowed))}")
        kind = allowed[key].kind
        try:
            changes[allowed[key]] = plain = kind.from_text(value) if isinstance(value, str) else value
            kind.parse(plain)
        except (ValueError, TypeError, OverflowError):
            raise Detail(f"{name!r}: {key} must be {kind.expected}, not {toml_text.value(value)[:50]}") from None
    if not changes:
        raise Detail(f"{name!r} does not differ from the base")
    return ModelTable(name.strip(), changes)
