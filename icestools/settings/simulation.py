"""The settings that every simulating command has, each in its own section."""

import os

from icestools.core import limits
from icestools.settings import values as v
from icestools.settings.model import DRAWN, Setting, Settings


def seed_setting(section: str, short: str = "") -> Setting[int]:
    kind = v.integer(0, 2**63 - 1)
    return Setting(section, "seed", kind, "The seed of the random numbers.", otherwise="drawn, and logged", short=short)


def seed_of(settings: Settings, setting: Setting[int]) -> int:
    """The seed of the user or the input, or else a fresh one that the log keeps."""
    if settings.get(setting) is None:
        settings.fix(setting, int.from_bytes(os.urandom(4), "little") // 2, DRAWN)
    return settings[setting]


def simulations_setting(section: str, default: int | None, otherwise: str = "", short: str = "") -> Setting[int]:
    kind = v.integer(1, limits.SIMULATIONS)
    return Setting(
        section, "simulations", kind, "The number of simulations.", default=default, otherwise=otherwise, short=short
    )


def bootstraps_setting(section: str, help_text: str) -> Setting[int]:
    return Setting(section, "bootstraps", v.integer(0, 100_000), help_text, default=1000)


def percentiles_setting(section: str, help_text: str) -> Setting[tuple[float, ...]]:
    return Setting(section, "percentiles", v.list_of(v.number(0, 100), 100), help_text)
