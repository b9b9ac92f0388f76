"""The setting of [rct3] that a forecast reads too."""

from icestools.settings import values as v
from icestools.settings.model import Setting

AGE = Setting("rct3", "age", v.AGE, "The age of the VPA recruits.", otherwise="the stock's first age")
