"""[advise]: which steps lead from the data to the advice."""

from dataclasses import replace
from typing import Any

from icestools.commands.sag import settings as s_sag
from icestools.commands.stf import settings as s_stf
from icestools.settings import stock as s_stock
from icestools.settings import values as v
from icestools.settings.model import Setting

MODELS = ("sam", "xsa", "ica")
DLS = "dls"
GIVEN = "given"

ASSESSMENT = Setting(
    "advise",
    "assessment",
    replace(v.choice(*MODELS, DLS, GIVEN), metavar="METHOD"),
    "The command that assesses the stock: sam, xsa, ica or dls; or given, if the input is an assessment already.",
    otherwise="what the input and the settings file point to",
)
INPUT = Setting(
    "advise",
    "input",
    v.FILE,
    "The data or the finished assessment, so that INPUT can be left out.",
    otherwise="what the folder holds",
)
PREVIOUS = Setting(
    "advise",
    "previous",
    v.RUN,
    "Last year's run of advise or stf. The sheet then says why the advice changed.",
)
UPLOAD = Setting("advise", "upload", v.SWITCH, "Write the upload file of SAG.", otherwise="if [sag] has any setting")

SETTINGS: tuple[Setting[Any], ...] = (
    *(ASSESSMENT, INPUT, PREVIOUS, UPLOAD),
    *(s_stock.NAME, s_stock.FBAR, *s_stock.CHOICE, *s_stock.POINTS),
    *(replace(s_stf.SIMULATIONS, default=None, otherwise="that of stf"), s_stf.SEED),
    *(s_sag.STOCK_CODE, s_sag.CATEGORY, s_sag.CONTACT, s_sag.MODEL_NAME, s_sag.RETRO),
)
