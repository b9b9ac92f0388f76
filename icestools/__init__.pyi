# Made from the declarations of the commands and their settings by `python -m icestools.api.stub`. Do not edit.

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from icestools.api.reading import read_stock as read_stock
from icestools.api.runs import rerun as rerun
from icestools.api.runs import write_report as write_report
from icestools.api.stock import Stock as Stock
from icestools.api.types import Input, Matrix, Series, StrPath, Table
from icestools.commands.advise.result import AdviseResult as AdviseResult
from icestools.commands.check.result import CheckResult as CheckResult
from icestools.commands.dls.result import DlsResult as DlsResult
from icestools.commands.eqsim.result import EqsimResult as EqsimResult
from icestools.commands.hcr.result import HcrResult as HcrResult
from icestools.commands.ica.result import IcaResult as IcaResult
from icestools.commands.mtp.result import MtpResult as MtpResult
from icestools.commands.multispecies.result import MultispeciesResult as MultispeciesResult
from icestools.commands.prepare.result import PrepareResult as PrepareResult
from icestools.commands.production.result import ProductionResult as ProductionResult
from icestools.commands.rct3.result import Rct3Result as Rct3Result
from icestools.commands.refpts.result import RefptsResult as RefptsResult
from icestools.commands.result import Result as Result
from icestools.commands.sag.result import SagResult as SagResult
from icestools.commands.sam.result import SamResult as SamResult
from icestools.commands.sr.result import SrResult as SrResult
from icestools.commands.stf.result import StfResult as StfResult
from icestools.commands.vpa.result import VpaResult as VpaResult
from icestools.commands.xsa.result import XsaResult as XsaResult
from icestools.commands.ypr.result import YprResult as YprResult
from icestools.errors import IcesWarning as IcesWarning
from icestools.errors import InputError as InputError
from icestools.version import __version__ as __version__

__all__ = [
    "AdviseResult",
    "CheckResult",
    "DlsResult",
    "EqsimResult",
    "HcrResult",
    "IcaResult",
    "IcesWarning",
    "InputError",
    "MtpResult",
    "MultispeciesResult",
    "PrepareResult",
    "ProductionResult",
    "Rct3Result",
    "RefptsResult",
    "Result",
    "SagResult",
    "SamResult",
    "SrResult",
    "StfResult",
    "Stock",
    "VpaResult",
    "XsaResult",
    "YprResult",
    "__version__",
    "advise",
    "check",
    "dls",
    "eqsim",
    "hcr",
    "ica",
    "mtp",
    "multispecies",
    "prepare",
    "production",
    "rct3",
    "read_stock",
    "refpts",
    "rerun",
    "sag",
    "sam",
    "sr",
    "stf",
    "vpa",
    "write_report",
    "xsa",
    "ypr",
]

def check(
    *data: Input,
    n: Table | None = None,
    f: Table | None = None,
    object: str | None = None,
    fit: str | None = None,
    iteration: int | None = None,
    settings: StrPath | Result | None = None,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
) -> CheckResult:
    """Read any input files, say how each was understood, and warn of ranges that disagree, sums of products, unit
    errors, stray values, zeros that stand for missing, proportions outside 0-1, fleets that do not add up and
    SUM scales. Of an R file it lists the objects, and of a Gadget or Bormicon model what it holds. Only a file
    that cannot be read fails the run.

    Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its
    default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result.

    Parameters
    ----------
    *data : path, Stock, Result, DataFrame or dict of DataFrames
        The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for
        `Stock.from_frames`. Default: index.txt.
    n : Table
        Stock numbers: Lowestoft, an R file, or SAM, TAF or FLR CSV. Default: in the index.
    f : Table
        Fishing mortality, in the same formats. Default: in the index.
    object : str
        The stock to take from an R file: NAME, or LIST/NAME. `icestools check FILE` lists them. Default: the
        only one.
    fit : str
        The a4a or FLSAM fit in an R file that gives N and F. Default: the FLStock's own N and F, or else the
        only fit.
    iteration : int
        The iteration to take from FLR objects that have several. Default: each cell's median.
    settings : StrPath | Result
        The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.
    out : StrPath
        The folder for the results and the log. Without it, nothing is written.
    force : bool
        Replace existing files there.
    report : str | Sequence[str]
        Also write a report there: any of html, docx, xlsx, md, tex, txt.
    templates : StrPath
        A folder of Jinja templates that replace the built-in ones.

    Returns
    -------
    CheckResult
        Its parts: files_read.
    """

def prepare(
    data: Input | None = None,
    /,
    *,
    name: str | None = None,
    fbar: Sequence[int] | str | None = None,
    fleet_fbar: Mapping[Any, Sequence[int] | str] | str | Series | None = None,
    plus_group: bool | None = None,
    last_age: int | None = None,
    stock_recruit: Table | None = None,
    n: Table | None = None,
    f: Table | None = None,
    object: str | None = None,
    fit: str | None = None,
    iteration: int | None = None,
    selection_years: Sequence[int] | int | str | None = None,
    weight_years: Sequence[int] | int | str | None = None,
    biology_years: Sequence[int] | int | str | None = None,
    m_years: Sequence[int] | int | str | None = None,
    maturity_years: Sequence[int] | int | str | None = None,
    stock_weight_years: Sequence[int] | int | str | None = None,
    catch_weight_years: Sequence[int] | int | str | None = None,
    discard_weight_years: Sequence[int] | int | str | None = None,
    spawning_years: Sequence[int] | int | str | None = None,
    discard_years: Sequence[int] | int | str | None = None,
    rescale_f: bool | None = None,
    first_year: int | None = None,
    pf: float | None = None,
    pm: float | None = None,
    recruits: Mapping[Any, float] | str | Series | None = None,
    mean_recruits: float | None = None,
    recruit_years: Sequence[int] | str | None = None,
    numbers: Mapping[Any, float] | str | Series | None = None,
    rct3: Table | None = None,
    last_recruits: float | str | None = None,
    mohn_rho: float | str | None = None,
    mohn_rho_year: int | None = None,
    predicted_se: Mapping[Any, float] | str | Series | None = None,
    filled_in: Mapping[Any, float] | str | Series | None = None,
    marked_numbers: Mapping[Any, float] | str | Series | None = None,
    past_ssb: Mapping[Any, float] | str | Series | None = None,
    discard_rate: float | None = None,
    discard_survival: float | None = None,
    blim: float | None = None,
    bpa: float | None = None,
    btrigger: float | None = None,
    fmsy: float | None = None,
    fpa: float | None = None,
    flim: float | None = None,
    fmsy_lower: float | None = None,
    fmsy_upper: float | None = None,
    tac: float | None = None,
    advice: float | None = None,
    points_note: str | None = None,
    years: int | None = None,
    interim: Mapping[int, str] | str | Series | None = None,
    settings: StrPath | Result | None = None,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
) -> PrepareResult:
    """Average the history of a stock into prediction inputs: inputs.csv, which a spreadsheet can edit, with its
    icestools.toml. A forecast on them equals one on INPUT, which is anything that stf takes.

    Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its
    default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result.

    Parameters
    ----------
    data : path, Stock, Result, DataFrame or dict of DataFrames
        The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for
        `Stock.from_frames`. Default: index.txt.
    name : str
        The stock's name in titles. Default: the input's title.
    fbar : Sequence[int] | str
        The ages of Fbar, the reference F. Default: from an R, control, SEN or SUM file.
    fleet_fbar : Mapping[Any, Sequence[int] | str] | str | Series
        The ages of a fleet's own Fbar. Default: fbar.
    plus_group : bool
        Whether the last age is a plus group. Default: True.
    last_age : int
        Collapse the older ages into this one. Default: that of N and F.
    stock_recruit : Table
        Stock-recruit pairs: a CSV of year_class, ssb, recruits, a SUM file, or a stock in an R file. Default:
        from the stock's SUM file, or from N.
    n : Table
        Stock numbers: Lowestoft, an R file, or SAM, TAF or FLR CSV. Default: in the index.
    f : Table
        Fishing mortality, in the same formats. Default: in the index.
    object : str
        The stock to take from an R file: NAME, or LIST/NAME. `icestools check FILE` lists them. Default: the
        only one.
    fit : str
        The a4a or FLSAM fit in an R file that gives N and F. Default: the FLStock's own N and F, or else the
        only fit.
    iteration : int
        The iteration to take from FLR objects that have several. Default: each cell's median.
    selection_years : Sequence[int] | int | str
        Years to average F at age over: how many, or which. Default: 3.
    weight_years : Sequence[int] | int | str
        Years to average weights over. Default: 3.
    biology_years : Sequence[int] | int | str
        Years to average M and maturity over. Default: 3.
    m_years : Sequence[int] | int | str
        Years to average M over. Default: biology_years.
    maturity_years : Sequence[int] | int | str
        Years to average maturity over. Default: biology_years.
    stock_weight_years : Sequence[int] | int | str
        Years to average stock weights over. Default: weight_years.
    catch_weight_years : Sequence[int] | int | str
        Years to average catch, landings and discard weights over. Default: weight_years.
    discard_weight_years : Sequence[int] | int | str
        Years to average discard weights over. Default: catch_weight_years.
    spawning_years : Sequence[int] | int | str
        Years to average the shares of F and M before spawning over. Default: the last year.
    discard_years : Sequence[int] | int | str
        Years to average the discarded share of the catch numbers over, as FLR does. Default: each year's F is
        split before it is averaged.
    rescale_f : bool
        Scale the mean F at age to the last year's Fbar. Default: False.
    first_year : int
        The first forecast year. Default: the year after the last with both F and catches.
    pf : float
        The share of F before spawning, at all ages. Default: from the input.
    pm : float
        The share of M before spawning, at all ages. Default: from the input.
    recruits : Mapping[Any, float] | str | Series
        Recruits by year, in thousands. Default: mean_recruits.
    mean_recruits : float
        Recruits of the other years, in thousands. Default: the geometric mean over recruit_years.
    recruit_years : Sequence[int] | str
        Years of that geometric mean, or of the recruits that stf resamples. Default: all before the forecast;
        the last ten of a simulated SAM fit.
    numbers : Mapping[Any, float] | str | Series
        Starting numbers to replace, by age, in thousands.
    rct3 : Table
        Take recruits from a folder that rct3 wrote, or from its predictions file.
    last_recruits : float | str
        Replace the recruits of the year before the forecast: thousands, or mean for mean_recruits.
    mohn_rho : float | str
        Divide N by 1 + this Mohn's rho: a fraction, or retrospective for the rho of SSB in the run folder.
    mohn_rho_year : int
        The year of that N: the first forecast year, or the one before. Default: the later of the two that has
        an F.
    predicted_se : Mapping[Any, float] | str | Series
        Written with inputs.csv: the log s.e. of the year classes that RCT3 predicted.
    filled_in : Mapping[Any, float] | str | Series
        Written with inputs.csv: the year classes that have mean_recruits, and the share that survives to the
        start.
    marked_numbers : Mapping[Any, float] | str | Series
        Written with inputs.csv: the thousands of those year classes. One with another number counts as given.
    past_ssb : Mapping[Any, float] | str | Series
        Written with inputs.csv: the last years' SSB in tonnes, from which a simulation's first recruits come.
    discard_rate : float
        Discards as a share of the total catch by weight, if the assessment has only landings.
    discard_survival : float
        The share of discards that survives. Discards in the assessment are taken as the dead ones.
    blim : float
        Blim, in tonnes.
    bpa : float
        Bpa, in tonnes.
    btrigger : float
        MSY Btrigger, in tonnes.
    fmsy : float
        FMSY.
    fpa : float
        Fpa.
    flim : float
        Flim.
    fmsy_lower : float
        The lower end of the FMSY range.
    fmsy_upper : float
        The upper end of the FMSY range.
    tac : float
        The TAC of the year before the advice year, in tonnes.
    advice : float
        The catch advised for that year, in tonnes.
    points_note : str
        A sentence on the reference points, such as their source.
    years : int
        Years to forecast; the last but one is the advice year. Default: 3.
    interim : Mapping[int, str] | str | Series
        The target of the years before the advice year; by year as YEAR=TARGET. Default: 'fmult=1'.
    settings : StrPath | Result
        The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.
    out : StrPath
        The folder for the results and the log. Without it, nothing is written.
    force : bool
        Replace existing files there.
    report : str | Sequence[str]
        Also write a report there: any of html, docx, xlsx, md, tex, txt.
    templates : StrPath
        A folder of Jinja templates that replace the built-in ones.

    Returns
    -------
    PrepareResult
        Its parts: inputs, recruitment.
    """

def sam(
    data: Input | None = None,
    /,
    *,
    config: StrPath | None = None,
    retro: int | None = None,
    leave_out: bool | None = None,
    residuals: bool | None = None,
    weights: Mapping[Any, StrPath] | str | Series | None = None,
    fleets: Iterable[int | str] | int | str | None = None,
    fleet_years: Mapping[Any, Sequence[int] | str] | str | Series | None = None,
    fleet_ages: Mapping[Any, Sequence[int] | str] | str | Series | None = None,
    first_year: int | None = None,
    last_year: int | None = None,
    first_age: int | None = None,
    tuning: StrPath | None = None,
    survey_timing: Mapping[Any, Sequence[float] | str] | Sequence[float] | str | Series | None = None,
    plus_group: bool | None = None,
    name: str | None = None,
    fbar: Sequence[int] | str | None = None,
    last_age: int | None = None,
    object: str | None = None,
    fit: str | None = None,
    iteration: int | None = None,
    blim: float | None = None,
    bpa: float | None = None,
    btrigger: float | None = None,
    fmsy: float | None = None,
    fpa: float | None = None,
    flim: float | None = None,
    points_note: str | None = None,
    settings: StrPath | Result | None = None,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> SamResult:
    """The state-space assessment model SAM, with intervals and diagnostics. INPUT is a SAM folder, an index file,
    an FLR table, or an R file with an FLStock and its FLIndices or with a saved SAM fit. The run's folder is an
    INPUT for stf and the other commands, and holds the model.cfg that was used, ready to edit.

    Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its
    default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result.

    Parameters
    ----------
    data : path, Stock, Result, DataFrame or dict of DataFrames
        The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for
        `Stock.from_frames`. Default: ..
    config : StrPath
        SAM's configuration file. Default: model.cfg with the data or in ../conf, or else SAM's defaults.
    retro : int
        Peels of the retrospective analysis. Default: 0.
    leave_out : bool
        Fit again without each survey in turn. Default: False.
    residuals : bool
        Work out one-step-ahead residuals. Default: False.
    weights : Mapping[Any, StrPath] | str | Series
        Lowestoft tables of the weights of a fleet's observations. As in model.cfg, the catch is fleet 1.
    fleets : Iterable[int | str] | int | str
        The surveys to use, by name or by number in the tuning file, from 1. Default: all.
    fleet_years : Mapping[Any, Sequence[int] | str] | str | Series
        Use such a survey in these years only.
    fleet_ages : Mapping[Any, Sequence[int] | str] | str | Series
        Use such a survey at these ages only.
    first_year : int
        The first year of the analysis. Default: that of the catches and surveys.
    last_year : int
        Its last year. Default: that of the catches and surveys.
    first_age : int
        Its first age. Default: that of the catches and surveys.
    tuning : StrPath
        The tuning file, or an R file with FLIndices. Default: in the index, or beside the stock.
    survey_timing : Mapping[Any, Sequence[float] | str] | Sequence[float] | str | Series
        Start and end of the surveys, as fractions of the year: one period for all that have none, or periods by
        number or name. Default: in the tuning file.
    plus_group : bool
        Whether the last age is a plus group. Default: True.
    name : str
        The stock's name in titles. Default: the input's title.
    fbar : Sequence[int] | str
        The ages of Fbar, the reference F. Default: from an R, control, SEN or SUM file.
    last_age : int
        Collapse the older ages into this one. Default: that of N and F.
    object : str
        The stock to take from an R file: NAME, or LIST/NAME. `icestools check FILE` lists them. Default: the
        only one.
    fit : str
        The a4a or FLSAM fit in an R file that gives N and F. Default: the FLStock's own N and F, or else the
        only fit.
    iteration : int
        The iteration to take from FLR objects that have several. Default: each cell's median.
    blim : float
        Blim, in tonnes.
    bpa : float
        Bpa, in tonnes.
    btrigger : float
        MSY Btrigger, in tonnes.
    fmsy : float
        FMSY.
    fpa : float
        Fpa.
    flim : float
        Flim.
    points_note : str
        A sentence on the reference points, such as their source.
    settings : StrPath | Result
        The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.
    out : StrPath
        The folder for the results and the log. Without it, nothing is written.
    force : bool
        Replace existing files there.
    report : str | Sequence[str]
        Also write a report there: any of html, docx, xlsx, md, tex, txt.
    templates : StrPath
        A folder of Jinja templates that replace the built-in ones.
    workers : int
        Cores to use; the figures do not depend on it. Default: all, up to 4.
    scheduler : str
        Simulate on the workers of this Dask scheduler, such as tcp://HOST:8786.

    Returns
    -------
    SamResult
        Its parts: summary, n, f, retrospective, mohn_rho, parameters, residuals, leave_out, converged,
        objective, aic.
    """

def xsa(
    data: Input | None = None,
    /,
    *,
    rage: int | None = None,
    qage: int | None = None,
    tsrange: int | None = None,
    tspower: float | None = None,
    min_nse: float | None = None,
    shk_f: bool | None = None,
    fse: float | None = None,
    shk_yrs: int | None = None,
    shk_ages: int | None = None,
    shk_n: bool | None = None,
    exact: bool | None = None,
    tol: float | None = None,
    maxit: int | None = None,
    window: int | None = None,
    retro: int | None = None,
    uncertainty: bool | None = None,
    tuning: StrPath | None = None,
    fleets: Iterable[int | str] | int | str | None = None,
    fleet_years: Mapping[Any, Sequence[int] | str] | str | Series | None = None,
    fleet_ages: Mapping[Any, Sequence[int] | str] | str | Series | None = None,
    survey_timing: Mapping[Any, Sequence[float] | str] | Sequence[float] | str | Series | None = None,
    first_year: int | None = None,
    last_year: int | None = None,
    first_age: int | None = None,
    name: str | None = None,
    fbar: Sequence[int] | str | None = None,
    last_age: int | None = None,
    object: str | None = None,
    fit: str | None = None,
    iteration: int | None = None,
    blim: float | None = None,
    bpa: float | None = None,
    btrigger: float | None = None,
    fmsy: float | None = None,
    fpa: float | None = None,
    flim: float | None = None,
    points_note: str | None = None,
    settings: StrPath | Result | None = None,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
) -> XsaResult:
    """Extended Survivors Analysis of catch at age, tuned to surveys, with diagnostics and a retrospective. INPUT
    is an index file, a SAM folder, an FLR table, or an R file with an FLStock and its FLIndices. The run's
    folder is an INPUT for stf and the other commands.

    Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its
    default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result.

    Parameters
    ----------
    data : path, Stock, Result, DataFrame or dict of DataFrames
        The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for
        `Stock.from_frames`. Default: index.txt.
    rage : int
        Ages up to this one have the power model; -1 for none. Default: 0.
    qage : int
        Catchability is flat from this age on. Default: 10.
    tsrange : int
        The years of the time taper; older data get no weight. Default: 20.
    tspower : float
        Its power: 3 is tricubic, 0 is none. Default: 3.
    min_nse : float
        The lowest s.e. of a fleet's estimate. Default: 0.3.
    shk_f : bool
        Shrink the survivors toward the mean F. Default: True.
    fse : float
        The s.e. of that mean. Default: 0.5.
    shk_yrs : int
        Its years, for the last year. Default: 5.
    shk_ages : int
        Its ages, for the oldest age. Default: 5.
    shk_n : bool
        Shrink the ages up to rage toward the population mean. Default: True.
    exact : bool
        Use the catch equation, not Pope's approximation. Default: False.
    tol : float
        Stop when the last year's F changes by less, in mean square. Default: 1e-16.
    maxit : int
        The most iterations. Default: 5000.
    window : int
        Use only the last so many years of tuning data.
    retro : int
        Peels of the retrospective analysis. Default: 5, or as many as the years allow.
    uncertainty : bool
        Give intervals from the s.e. of the survivors, and hand those errors on to mtp and hcr. Default: True.
    tuning : StrPath
        The tuning file, or an R file with FLIndices. Default: in the index, or beside the stock.
    fleets : Iterable[int | str] | int | str
        The tuning fleets, by number or name. Default: all.
    fleet_years : Mapping[Any, Sequence[int] | str] | str | Series
        Use a fleet in these years only.
    fleet_ages : Mapping[Any, Sequence[int] | str] | str | Series
        Use a fleet at these ages only.
    survey_timing : Mapping[Any, Sequence[float] | str] | Sequence[float] | str | Series
        Start and end of the surveys, as fractions of the year: one period for all that have none, or periods by
        number or name. Default: in the tuning file.
    first_year : int
        The first year of the analysis. Default: that of the catches.
    last_year : int
        Its last year. Default: that of the catches.
    first_age : int
        Its first age. Default: that of the catches.
    name : str
        The stock's name in titles. Default: the input's title.
    fbar : Sequence[int] | str
        The ages of Fbar, the reference F. Default: from an R, control, SEN or SUM file.
    last_age : int
        Collapse the older ages into this one. Default: that of N and F.
    object : str
        The stock to take from an R file: NAME, or LIST/NAME. `icestools check FILE` lists them. Default: the
        only one.
    fit : str
        The a4a or FLSAM fit in an R file that gives N and F. Default: the FLStock's own N and F, or else the
        only fit.
    iteration : int
        The iteration to take from FLR objects that have several. Default: each cell's median.
    blim : float
        Blim, in tonnes.
    bpa : float
        Bpa, in tonnes.
    btrigger : float
        MSY Btrigger, in tonnes.
    fmsy : float
        FMSY.
    fpa : float
        Fpa.
    flim : float
        Flim.
    points_note : str
        A sentence on the reference points, such as their source.
    settings : StrPath | Result
        The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.
    out : StrPath
        The folder for the results and the log. Without it, nothing is written.
    force : bool
        Replace existing files there.
    report : str | Sequence[str]
        Also write a report there: any of html, docx, xlsx, md, tex, txt.
    templates : StrPath
        A folder of Jinja templates that replace the built-in ones.

    Returns
    -------
    XsaResult
        Its parts: summary, n, f, retrospective, mohn_rho, catchability, residuals, survivors, converged.
    """

def ica(
    data: Input | None = None,
    /,
    *,
    sep_years: int | None = None,
    ref_age: int | None = None,
    terminal_s: float | None = None,
    change_year: int | None = None,
    gradual: bool | None = None,
    terminal_s2: float | None = None,
    age_weights: Mapping[Any, float] | str | Series | None = None,
    year_weights: Mapping[Any, float] | str | Series | None = None,
    cell_weights: Iterable[Sequence[float]] | Sequence[float] | str | None = None,
    tuning: StrPath | None = None,
    fleets: Iterable[int | str] | int | str | None = None,
    fleet_years: Mapping[Any, Sequence[int] | str] | str | Series | None = None,
    fleet_ages: Mapping[Any, Sequence[int] | str] | str | Series | None = None,
    fleet_omit: Mapping[Any, Iterable[int] | int | str] | str | Series | None = None,
    fleet_plus: Iterable[int | str] | int | str | None = None,
    fleet_model: Mapping[Any, str] | str | Series | None = None,
    fleet_weights: Mapping[Any, Sequence[float] | float] | Sequence[float] | float | str | Series | None = None,
    fleet_correlation: Mapping[Any, float] | float | str | Series | None = None,
    ssb_indices: Table | None = None,
    ssb_model: Mapping[Any, str] | str | Series | None = None,
    ssb_weights: Mapping[Any, float] | float | str | Series | None = None,
    sr_weight: float | None = None,
    sr_lag: int | None = None,
    reweight: bool | None = None,
    max_weight: float | None = None,
    retro: int | None = None,
    survey_timing: Mapping[Any, Sequence[float] | str] | Sequence[float] | str | Series | None = None,
    first_year: int | None = None,
    last_year: int | None = None,
    first_age: int | None = None,
    name: str | None = None,
    fbar: Sequence[int] | str | None = None,
    last_age: int | None = None,
    object: str | None = None,
    fit: str | None = None,
    iteration: int | None = None,
    blim: float | None = None,
    bpa: float | None = None,
    btrigger: float | None = None,
    fmsy: float | None = None,
    fpa: float | None = None,
    flim: float | None = None,
    points_note: str | None = None,
    settings: StrPath | Result | None = None,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
) -> IcaResult:
    """Integrated Catch at Age: a separable model of the last years' catches, fitted together with indices by age
    and of SSB, and a VPA before. INPUT is as for xsa. The run's folder is an INPUT for stf and the other
    commands, and mtp projects from its covariance, as ICP did.

    Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its
    default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result.

    Parameters
    ----------
    data : path, Stock, Result, DataFrame or dict of DataFrames
        The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for
        `Stock.from_frames`. Default: index.txt.
    sep_years : int
        In so many last years, F is a level times a selection. Default: 6.
    ref_age : int
        The age whose selection is 1. Default: the first age + 3, or the oldest allowed.
    terminal_s : float
        The selection at the oldest true age. Default: 1.
    change_year : int
        The last year of the first of two selection patterns. Default: one pattern.
    gradual : bool
        Move to the second pattern year by year, not in a step. Default: False.
    terminal_s2 : float
        The second pattern's selection at the oldest true age. Default: terminal_s.
    age_weights : Mapping[Any, float] | str | Series
        Weights of the catches by age; an age's holds for the older ones. Default: 1.
    year_weights : Mapping[Any, float] | str | Series
        Weights of the catches in these separable years. Default: 1.
    cell_weights : Iterable[Sequence[float]] | Sequence[float] | str
        Weights of single catches, in place of age weight times year weight.
    tuning : StrPath
        The tuning file, or an R file with FLIndices. Default: in the index, or beside the stock.
    fleets : Iterable[int | str] | int | str
        The tuning fleets, by number or name. Default: all.
    fleet_years : Mapping[Any, Sequence[int] | str] | str | Series
        Use a fleet in these years only.
    fleet_ages : Mapping[Any, Sequence[int] | str] | str | Series
        Use a fleet at these ages only.
    fleet_omit : Mapping[Any, Iterable[int] | int | str] | str | Series
        Leave out these years of a fleet.
    fleet_plus : Iterable[int | str] | int | str
        The fleets whose last age in use is a plus group.
    fleet_model : Mapping[Any, str] | str | Series
        Catchability of the fleets: absolute, linear or power. Default: 'linear'.
    fleet_weights : Mapping[Any, Sequence[float] | float] | Sequence[float] | float | str | Series
        Weights of the fleets: one, or one for each age in use. Default: 1.
    fleet_correlation : Mapping[Any, float] | float | str | Series
        Correlation of errors between a fleet's ages. At 1 the fleet counts as one series; at 0 each age does.
        Default: 1.
    ssb_indices : Table
        Indices of SSB: ICA's file, or a CSV of year and indices.
    ssb_model : Mapping[Any, str] | str | Series
        Their catchability: absolute, linear or power. Default: 'linear'.
    ssb_weights : Mapping[Any, float] | float | str | Series
        Their weights. Default: 1.
    sr_weight : float
        The weight of a Beverton-Holt curve; 0 for none. Default: 0.
    sr_lag : int
        Its years from spawning to recruitment. Default: the first age.
    reweight : bool
        Weight the indices and the curve by their inverse variances. Default: False.
    max_weight : float
        The highest such weight. Default: 1.
    retro : int
        Peels of the retrospective analysis. Default: 5, or as many as the years allow.
    survey_timing : Mapping[Any, Sequence[float] | str] | Sequence[float] | str | Series
        Start and end of the surveys, as fractions of the year: one period for all that have none, or periods by
        number or name. Default: in the tuning file.
    first_year : int
        The first year of the analysis. Default: that of the catches.
    last_year : int
        Its last year. Default: that of the catches.
    first_age : int
        Its first age. Default: that of the catches.
    name : str
        The stock's name in titles. Default: the input's title.
    fbar : Sequence[int] | str
        The ages of Fbar, the reference F. Default: from an R, control, SEN or SUM file.
    last_age : int
        Collapse the older ages into this one. Default: that of N and F.
    object : str
        The stock to take from an R file: NAME, or LIST/NAME. `icestools check FILE` lists them. Default: the
        only one.
    fit : str
        The a4a or FLSAM fit in an R file that gives N and F. Default: the FLStock's own N and F, or else the
        only fit.
    iteration : int
        The iteration to take from FLR objects that have several. Default: each cell's median.
    blim : float
        Blim, in tonnes.
    bpa : float
        Bpa, in tonnes.
    btrigger : float
        MSY Btrigger, in tonnes.
    fmsy : float
        FMSY.
    fpa : float
        Fpa.
    flim : float
        Flim.
    points_note : str
        A sentence on the reference points, such as their source.
    settings : StrPath | Result
        The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.
    out : StrPath
        The folder for the results and the log. Without it, nothing is written.
    force : bool
        Replace existing files there.
    report : str | Sequence[str]
        Also write a report there: any of html, docx, xlsx, md, tex, txt.
    templates : StrPath
        A folder of Jinja templates that replace the built-in ones.

    Returns
    -------
    IcaResult
        Its parts: summary, n, f, retrospective, mohn_rho, f_level, selection, catchability, residuals,
        stock_recruit, parameters, covariance, converged, sum_of_squares.
    """

def vpa(
    data: Input | None = None,
    /,
    *,
    exact: bool | None = None,
    last_f: Mapping[Any, float] | str | Series | None = None,
    oldest_f: float | None = None,
    oldest_ages: int | None = None,
    oldest_factor: float | None = None,
    separable: bool | None = None,
    ref_age: int | None = None,
    terminal_f: float | None = None,
    terminal_s: float | None = None,
    maxit: int | None = None,
    all_sweeps: bool | None = None,
    first_year: int | None = None,
    last_year: int | None = None,
    first_age: int | None = None,
    name: str | None = None,
    fbar: Sequence[int] | str | None = None,
    last_age: int | None = None,
    object: str | None = None,
    fit: str | None = None,
    iteration: int | None = None,
    blim: float | None = None,
    bpa: float | None = None,
    btrigger: float | None = None,
    fmsy: float | None = None,
    fpa: float | None = None,
    flim: float | None = None,
    points_note: str | None = None,
    settings: StrPath | Result | None = None,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
) -> VpaResult:
    """Untuned cohort analysis, exact VPA or separable VPA of catch at age. INPUT is as for xsa. The run's folder
    is an INPUT for stf and the other commands.

    Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its
    default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result.

    Parameters
    ----------
    data : path, Stock, Result, DataFrame or dict of DataFrames
        The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for
        `Stock.from_frames`. Default: index.txt.
    exact : bool
        Use the catch equation (VPA), not Pope's approximation (cohort analysis). Default: False.
    last_f : Mapping[Any, float] | str | Series
        F in the last year; an age's holds for the older ones. Default: the type 10 file.
    oldest_f : float
        F at the oldest true age, in all years. Default: the type 9 file.
    oldest_ages : int
        Instead, take it from the mean F of so many younger ages.
    oldest_factor : float
        What that mean is multiplied by. Default: 1.
    separable : bool
        Fit F as a year effect times a selection. Default: False.
    ref_age : int
        Separable: the age whose selection is 1.
    terminal_f : float
        Separable: F at that age in the last year.
    terminal_s : float
        Separable: the selection at the oldest true age. Default: 1.
    maxit : int
        Separable: the most sweeps. Default: 200.
    all_sweeps : bool
        Separable: make maxit sweeps, even if one does not improve the fit. Default: False.
    first_year : int
        The first year of the analysis. Default: that of the catches.
    last_year : int
        Its last year. Default: that of the catches.
    first_age : int
        Its first age. Default: that of the catches.
    name : str
        The stock's name in titles. Default: the input's title.
    fbar : Sequence[int] | str
        The ages of Fbar, the reference F. Default: from an R, control, SEN or SUM file.
    last_age : int
        Collapse the older ages into this one. Default: that of N and F.
    object : str
        The stock to take from an R file: NAME, or LIST/NAME. `icestools check FILE` lists them. Default: the
        only one.
    fit : str
        The a4a or FLSAM fit in an R file that gives N and F. Default: the FLStock's own N and F, or else the
        only fit.
    iteration : int
        The iteration to take from FLR objects that have several. Default: each cell's median.
    blim : float
        Blim, in tonnes.
    bpa : float
        Bpa, in tonnes.
    btrigger : float
        MSY Btrigger, in tonnes.
    fmsy : float
        FMSY.
    fpa : float
        Fpa.
    flim : float
        Flim.
    points_note : str
        A sentence on the reference points, such as their source.
    settings : StrPath | Result
        The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.
    out : StrPath
        The folder for the results and the log. Without it, nothing is written.
    force : bool
        Replace existing files there.
    report : str | Sequence[str]
        Also write a report there: any of html, docx, xlsx, md, tex, txt.
    templates : StrPath
        A folder of Jinja templates that replace the built-in ones.

    Returns
    -------
    VpaResult
        Its parts: summary, n, f, retrospective, mohn_rho, f_level, selection, residuals.
    """

def production(
    data: Input | None = None,
    /,
    *,
    model: str | None = None,
    error: str | None = None,
    fit_to: str | None = None,
    initial_proportion: float | str | None = None,
    shape: float | None = None,
    m: float | None = None,
    timing: float | None = None,
    lag: int | None = None,
    indices: Iterable[str] | str | None = None,
    remove_years: Iterable[int | str] | int | str | None = None,
    bootstraps: int | None = None,
    seed: int | None = None,
    percentiles: Iterable[float] | float | str | None = None,
    retro: int | None = None,
    option: Iterable[str] | str | None = None,
    years: int | None = None,
    name: str | None = None,
    settings: StrPath | Result | None = None,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
) -> ProductionResult:
    """Fit a production or depletion model to catches and catch rates, with bootstrap intervals and projections.
    INPUT is a CSV file or workbook of year (or week, month ...), catch, and columns named index, cpue or
    effort.

    Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its
    default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result.

    Parameters
    ----------
    data : path, Stock, Result, DataFrame or dict of DataFrames
        The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for
        `Stock.from_frames`. Default: data.csv.
    model : str
        A production model (schaefer, fox, pella) or a depletion model (no_recruitment, constant_recruitment,
        indexed_recruitment). Default: 'schaefer'.
    error : str
        The distribution of the series' errors. Choices: log, normal, gamma. Default: 'log'.
    fit_to : str
        What normal errors apply to in an effort series. Choices: catch, index. Default: 'catch'.
    initial_proportion : float | str
        The first stock as a part of K. Choices: estimate. Default: 1.
    shape : float
        The exponent p of pella: 1 is Schaefer's curve, and 0 is Fox's.
    m : float
        Natural mortality per period of the data, for a depletion model.
    timing : float
        When the series see the stock: 0 is the period's start, 1 its end. Default: 0.
    lag : int
        Production comes from the stock of so many periods before. Default: 0.
    indices : Iterable[str] | str
        The columns to fit. Default: those whose names start with index, cpue or effort.
    remove_years : Iterable[int | str] | int | str
        Periods left out of every series. Their catches stay.
    bootstraps : int
        Resamples of the residuals, for the intervals; 0 for none. Default: 1000.
    seed : int
        The seed of the random numbers. Default: drawn, and logged.
    percentiles : Iterable[float] | float | str
        Percentiles besides 5, 50 and 95, in results.csv.
    retro : int
        Peels of the retrospective analysis. Default: 5, or as many as the years allow; 0 for a depletion model.
    option : Iterable[str] | str
        A projection under catch=NUMBER, effort=NUMBER, or a harvest rate: fbar=NUMBER or fbar=fmsy. Repeatable.
    years : int
        Periods to project. Default: 10.
    name : str
        The stock's name in titles. Default: the input's file name.
    settings : StrPath | Result
        The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.
    out : StrPath
        The folder for the results and the log. Without it, nothing is written.
    force : bool
        Replace existing files there.
    report : str | Sequence[str]
        Also write a report there: any of html, docx, xlsx, md, tex, txt.
    templates : StrPath
        A folder of Jinja templates that replace the built-in ones.

    Returns
    -------
    ProductionResult
        Its parts: estimates, log_likelihood, summary, intervals, series, fitted, projections,
        projection_intervals, sensitivity, retrospective.
    """

def rct3(
    data: Input | None = None,
    /,
    *,
    predictions: Iterable[int] | int | str | None = None,
    log_plus_one: bool | None = None,
    power: float | None = None,
    range: int | None = None,
    shrink: bool | None = None,
    min_se: float | None = None,
    weighted_means: bool | None = None,
    age: int | None = None,
    fleets: Iterable[int | str] | int | str | None = None,
    survey_ages: Sequence[int] | str | None = None,
    leave_out: int | None = None,
    name: str | None = None,
    n: Table | None = None,
    object: str | None = None,
    fit: str | None = None,
    iteration: int | None = None,
    settings: StrPath | Result | None = None,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
) -> Rct3Result:
    """Predict recruitment from survey indices by calibration regression. INPUT is an RCT3 file, a CSV of
    year_class, vpa and indices, or a stock with N and tuning data (an R file, an index or a run folder). A
    forecast takes the predictions with --rct3 FOLDER.

    Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its
    default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result.

    Parameters
    ----------
    data : path, Stock, Result, DataFrame or dict of DataFrames
        The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for
        `Stock.from_frames`. Default: index.txt.
    predictions : Iterable[int] | int | str
        The year classes to predict. Default: those without a VPA value.
    log_plus_one : bool
        Transform every value v as ln(v + 1), not ln v. Off for a stock. Default: True.
    power : float
        The power of the time taper; 0 for none. Default: 3.
    range : int
        The years over which the taper falls to 0. Default: 20.
    shrink : bool
        Give the VPA mean a weight. Default: False.
    min_se : float
        The floor on each s.e. when weights are made. Default: 0.2.
    weighted_means : bool
        Take r2 and the s.e. of the VPA mean about taper-weighted means. Default: False.
    age : int
        The age of the VPA recruits. Default: the stock's first age.
    fleets : Iterable[int | str] | int | str
        The tuning fleets, by number or name. Default: those of xsa, or all.
    survey_ages : Sequence[int] | str
        The ages to take from a stock's tuning file. Default: up to age + 2.
    leave_out : int
        How many of a stock's last VPA values to leave out as uncertain. Default: 2.
    name : str
        The stock's name in titles. Default: the input's title.
    n : Table
        Stock numbers: Lowestoft, an R file, or SAM, TAF or FLR CSV. Default: in the index.
    object : str
        The stock to take from an R file: NAME, or LIST/NAME. `icestools check FILE` lists them. Default: the
        only one.
    fit : str
        The a4a or FLSAM fit in an R file that gives N and F. Default: the FLStock's own N and F, or else the
        only fit.
    iteration : int
        The iteration to take from FLR objects that have several. Default: each cell's median.
    settings : StrPath | Result
        The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.
    out : StrPath
        The folder for the results and the log. Without it, nothing is written.
    force : bool
        Replace existing files there.
    report : str | Sequence[str]
        Also write a report there: any of html, docx, xlsx, md, tex, txt.
    templates : StrPath
        A folder of Jinja templates that replace the built-in ones.

    Returns
    -------
    Rct3Result
        Its parts: predictions, estimates.
    """

def sr(
    data: Input | None = None,
    /,
    *,
    models: Iterable[str] | str | None = None,
    break_: float | None = None,
    weighting: str | None = None,
    bootstraps: int | None = None,
    seed: int | None = None,
    source: str | None = None,
    lag: int | None = None,
    year_classes: Sequence[int] | str | None = None,
    remove_years: Iterable[int | str] | int | str | None = None,
    name: str | None = None,
    fbar: Sequence[int] | str | None = None,
    plus_group: bool | None = None,
    last_age: int | None = None,
    stock_recruit: Table | None = None,
    n: Table | None = None,
    f: Table | None = None,
    object: str | None = None,
    fit: str | None = None,
    iteration: int | None = None,
    pf: float | None = None,
    pm: float | None = None,
    blim: float | None = None,
    bpa: float | None = None,
    btrigger: float | None = None,
    points_note: str | None = None,
    settings: StrPath | Result | None = None,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
) -> SrResult:
    """Fit stock-recruit curves by maximum likelihood, and bootstrap parameter sets for simulations. INPUT is a SUM
    file, a stock as stf takes it (an R file, an index, a run folder ...), or a CSV of year_class, ssb and
    recruits.

    Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its
    default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result.

    Parameters
    ----------
    data : path, Stock, Result, DataFrame or dict of DataFrames
        The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for
        `Stock.from_frames`. Default: index.txt.
    models : Iterable[str] | str
        The curves to fit, from ricker, bevholt, segreg, shepherd, geomean. Default: ['ricker', 'bevholt',
        'segreg', 'shepherd', 'geomean'].
    break_ : float
        Fix the break of segreg at this SSB, in tonnes. Default: estimated.
    weighting : str
        Each resample keeps the model with the highest likelihood, as in msy, or with the lowest AICc. Choices:
        likelihood, aicc. Default: 'likelihood'.
    bootstraps : int
        Bootstrap parameter sets; 0 for none. Default: 1000.
    seed : int
        The seed of the random numbers. Default: drawn, and logged.
    source : str
        Take a stock's pairs from its SUM file (summary), or from N and the weights (numbers). Default:
        stock_recruit, else the SUM file, else N.
    lag : int
        Years from spawning to recruitment. Default: the first age.
    year_classes : Sequence[int] | str
        Cut the series to these year classes (SSB years), for the curves and the autocorrelation. Default: all.
    remove_years : Iterable[int | str] | int | str
        Year classes (SSB years) left out of the fit, but not of the autocorrelation.
    name : str
        The stock's name in titles. Default: the input's title.
    fbar : Sequence[int] | str
        The ages of Fbar, the reference F. Default: from an R, control, SEN or SUM file.
    plus_group : bool
        Whether the last age is a plus group. Default: True.
    last_age : int
        Collapse the older ages into this one. Default: that of N and F.
    stock_recruit : Table
        Stock-recruit pairs: a CSV of year_class, ssb, recruits, a SUM file, or a stock in an R file. Default:
        from the stock's SUM file, or from N.
    n : Table
        Stock numbers: Lowestoft, an R file, or SAM, TAF or FLR CSV. Default: in the index.
    f : Table
        Fishing mortality, in the same formats. Default: in the index.
    object : str
        The stock to take from an R file: NAME, or LIST/NAME. `icestools check FILE` lists them. Default: the
        only one.
    fit : str
        The a4a or FLSAM fit in an R file that gives N and F. Default: the FLStock's own N and F, or else the
        only fit.
    iteration : int
        The iteration to take from FLR objects that have several. Default: each cell's median.
    pf : float
        The share of F before spawning, at all ages. Default: from the input.
    pm : float
        The share of M before spawning, at all ages. Default: from the input.
    blim : float
        Blim, in tonnes. Only marked in a report; it changes no result.
    bpa : float
        Bpa, in tonnes. Only marked in a report; it changes no result.
    btrigger : float
        MSY Btrigger, in tonnes. Only marked in a report; it changes no result.
    points_note : str
        A sentence on the reference points, such as their source.
    settings : StrPath | Result
        The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.
    out : StrPath
        The folder for the results and the log. Without it, nothing is written.
    force : bool
        Replace existing files there.
    report : str | Sequence[str]
        Also write a report there: any of html, docx, xlsx, md, tex, txt.
    templates : StrPath
        A folder of Jinja templates that replace the built-in ones.

    Returns
    -------
    SrResult
        Its parts: best_model, fits, intervals, pairs, residuals.
    """

def advise(
    data: Input | None = None,
    /,
    *,
    assessment: str | None = None,
    input: StrPath | None = None,
    previous: Table | None = None,
    upload: bool | None = None,
    name: str | None = None,
    fbar: Sequence[int] | str | None = None,
    object: str | None = None,
    fit: str | None = None,
    iteration: int | None = None,
    blim: float | None = None,
    bpa: float | None = None,
    btrigger: float | None = None,
    fmsy: float | None = None,
    fpa: float | None = None,
    flim: float | None = None,
    fmsy_lower: float | None = None,
    fmsy_upper: float | None = None,
    tac: float | None = None,
    advice: float | None = None,
    simulations: int | None = None,
    seed: int | None = None,
    stock_code: str | None = None,
    category: float | None = None,
    contact: str | None = None,
    model_name: str | None = None,
    retro: Mapping[str, float | bool | str] | str | Series | None = None,
    settings: StrPath | Result | None = None,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
) -> AdviseResult:
    """Go from the data to a draft advice sheet, advice.docx and advice.html. The steps are check; sam, xsa or ica
    and then stf, or else dls; and sag. Each is an ordinary run in a subfolder, and takes its own section of
    icestools.toml. INPUT is the data, or an assessment made elsewhere: an R file, a Report.sso or a run folder.

    Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its
    default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result.

    Parameters
    ----------
    data : path, Stock, Result, DataFrame or dict of DataFrames
        The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for
        `Stock.from_frames`. Default: ..
    assessment : str
        The command that assesses the stock: sam, xsa, ica or dls; or given, if the input is an assessment
        already. Default: what the input and the settings file point to.
    input : StrPath
        The data or the finished assessment, so that INPUT can be left out. Default: what the folder holds.
    previous : Table
        Last year's run of advise or stf. The sheet then says why the advice changed.
    upload : bool
        Write the upload file of SAG. Default: if [sag] has any setting.
    name : str
        The stock's name in titles. Default: the input's title.
    fbar : Sequence[int] | str
        The ages of Fbar, the reference F. Default: from an R, control, SEN or SUM file.
    object : str
        The stock to take from an R file: NAME, or LIST/NAME. `icestools check FILE` lists them. Default: the
        only one.
    fit : str
        The a4a or FLSAM fit in an R file that gives N and F. Default: the FLStock's own N and F, or else the
        only fit.
    iteration : int
        The iteration to take from FLR objects that have several. Default: each cell's median.
    blim : float
        Blim, in tonnes.
    bpa : float
        Bpa, in tonnes.
    btrigger : float
        MSY Btrigger, in tonnes.
    fmsy : float
        FMSY.
    fpa : float
        Fpa.
    flim : float
        Flim.
    fmsy_lower : float
        The lower end of the FMSY range.
    fmsy_upper : float
        The upper end of the FMSY range.
    tac : float
        The TAC of the year before the advice year, in tonnes.
    advice : float
        The catch advised for that year, in tonnes.
    simulations : int
        The number of simulations. If it is given, the iterations of an FLStock are simulated too. Default: that
        of stf.
    seed : int
        The seed of the random numbers. Default: drawn, and logged.
    stock_code : str
        The stock's ICES code. It starts the name of the file.
    category : float
        The stock's ICES data category, such as 1 or 3.2.
    contact : str
        The assessor's address.
    model_name : str
        The model, such as SAM, SS3 or XSA. Default: that of an assessment run.
    retro : Mapping[str, float | bool | str] | str | Series
        The retrospective record: peels, Mohn's rho of f, ssb and recruitment as fractions, and comments.
        Categories 1 and 2 need it. Default: that of an assessment run.
    settings : StrPath | Result
        The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.
    out : StrPath
        The folder for the results and the log. Without it, nothing is written.
    force : bool
        Replace existing files there.
    report : str | Sequence[str]
        Also write a report there: any of html, docx, xlsx, md, tex, txt.
    templates : StrPath
        A folder of Jinja templates that replace the built-in ones.

    Returns
    -------
    AdviseResult
        Its parts: catch, sentence, advice.
    """

def stf(
    data: Input | None = None,
    /,
    *,
    years: int | None = None,
    interim: Mapping[int, str] | str | Series | None = None,
    multipliers: Iterable[float] | float | str | None = None,
    grid_fleets: str | None = None,
    option: Iterable[str] | str | None = None,
    scenario: Iterable[Mapping[str, Any]] | Mapping[str, Any] | str | None = None,
    max_f: float | None = None,
    advice_tables: bool | None = None,
    basis: str | None = None,
    rule_ssb: str | None = None,
    target_ssb: str | None = None,
    tac_changes: Iterable[float] | float | str | None = None,
    advice_lower: float | None = None,
    advice_upper: float | None = None,
    rounding: bool | None = None,
    max_increase: float | None = None,
    max_decrease: float | None = None,
    limit_base: str | None = None,
    limit_when: str | None = None,
    limited_option: Iterable[str] | str | None = None,
    previous: Table | None = None,
    stochastic: bool | None = None,
    simulations: int | None = None,
    seed: int | None = None,
    resample_recruits: bool | None = None,
    f_noise: bool | None = None,
    average_years: Sequence[int] | str | None = None,
    fixed_selection_years: Sequence[int] | str | None = None,
    noise: bool | None = None,
    ssb_sd: float | None = None,
    name: str | None = None,
    fbar: Sequence[int] | str | None = None,
    fleet_fbar: Mapping[Any, Sequence[int] | str] | str | Series | None = None,
    plus_group: bool | None = None,
    last_age: int | None = None,
    stock_recruit: Table | None = None,
    n: Table | None = None,
    f: Table | None = None,
    object: str | None = None,
    fit: str | None = None,
    iteration: int | None = None,
    selection_years: Sequence[int] | int | str | None = None,
    weight_years: Sequence[int] | int | str | None = None,
    biology_years: Sequence[int] | int | str | None = None,
    m_years: Sequence[int] | int | str | None = None,
    maturity_years: Sequence[int] | int | str | None = None,
    stock_weight_years: Sequence[int] | int | str | None = None,
    catch_weight_years: Sequence[int] | int | str | None = None,
    discard_weight_years: Sequence[int] | int | str | None = None,
    spawning_years: Sequence[int] | int | str | None = None,
    discard_years: Sequence[int] | int | str | None = None,
    rescale_f: bool | None = None,
    first_year: int | None = None,
    pf: float | None = None,
    pm: float | None = None,
    recruits: Mapping[Any, float] | str | Series | None = None,
    mean_recruits: float | None = None,
    recruit_years: Sequence[int] | str | None = None,
    numbers: Mapping[Any, float] | str | Series | None = None,
    rct3: Table | None = None,
    last_recruits: float | str | None = None,
    mohn_rho: float | str | None = None,
    mohn_rho_year: int | None = None,
    predicted_se: Mapping[Any, float] | str | Series | None = None,
    filled_in: Mapping[Any, float] | str | Series | None = None,
    marked_numbers: Mapping[Any, float] | str | Series | None = None,
    past_ssb: Mapping[Any, float] | str | Series | None = None,
    discard_rate: float | None = None,
    discard_survival: float | None = None,
    blim: float | None = None,
    bpa: float | None = None,
    btrigger: float | None = None,
    fmsy: float | None = None,
    fpa: float | None = None,
    flim: float | None = None,
    fmsy_lower: float | None = None,
    fmsy_upper: float | None = None,
    tac: float | None = None,
    advice: float | None = None,
    points_note: str | None = None,
    settings: StrPath | Result | None = None,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
) -> StfResult:
    """Project a stock through the interim year and print the catch options of the advice year. INPUT is an R file
    (an FLStock or a SAM fit), a Report.sso, an index file, a run, TAF or SAM folder, an FLR table, prediction
    inputs or a SEN file. A SAM fit is simulated, and its tables hold medians.

    Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its
    default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result.

    Parameters
    ----------
    data : path, Stock, Result, DataFrame or dict of DataFrames
        The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for
        `Stock.from_frames`. Default: index.txt.
    years : int
        Years to forecast; the last but one is the advice year. Default: 3.
    interim : Mapping[int, str] | str | Series
        The target of the years before the advice year; by year as YEAR=TARGET. Default: 'fmult=1'.
    multipliers : Iterable[float] | float | str
        The grid of F multipliers in the advice year. Default: '0:2:0.1'.
    grid_fleets : str
        The fleets that the grid moves: A+B, or all. Default: the first.
    option : Iterable[str] | str
        One more scenario, with this target in the advice year: [FLEET:]KIND=VALUE. KIND is fmult, fbar, catch,
        catch_exact, landings, ssb, ssb_next or risk (of SSB below Blim); VALUE a number or a name like
        tac*1.15. Repeatable.
    scenario : Iterable[Mapping[str, Any]] | Mapping[str, Any] | str
        Named scenarios, with targets by year.
    max_f : float
        The highest Fbar that a catch or SSB target may ask for. Default: 5.
    advice_tables : bool
        Make the two ICES advice tables if any reference point or TAC is set. Default: True.
    basis : str
        The advice: the MSY approach alone, or with the FMSY range. Choices: msy, range. Default: 'msy'.
    rule_ssb : str
        The year whose SSB the MSY rule uses; auto takes the interim year for autumn spawners. Choices: auto,
        advice, interim. Default: 'auto'.
    target_ssb : str
        The year whose SSB the advice table shows and aims at; tables of autumn spawners use the advice year.
        Choices: final, advice. Default: 'final'.
    tac_changes : Iterable[float] | float | str
        Changes of the TAC to show, in percent. Default: [-25, -20, -15, -10, -5, 5, 10, 15, 20, 25].
    advice_lower : float
        Last year's advice at FMSY lower. Default: advice.
    advice_upper : float
        Last year's advice at FMSY upper. Default: advice.
    rounding : bool
        Round the advice tables by the ICES rule. Default: True.
    max_increase : float
        The largest rise of the advised catch, in percent.
    max_decrease : float
        Its largest fall, in percent.
    limit_base : str
        What those limits are measured from. Choices: tac, advice. Default: 'tac'.
    limit_when : str
        When they hold: unless SSB is below MSY Btrigger (above), or always. Default: 'above'.
    limited_option : Iterable[str] | str
        Another target for the advice year, held within those limits.
    previous : Table
        Last year's run of stf or advise. The change in the advised catch is then split into its causes.
    stochastic : bool
        Simulate the forecast of a SAM fit. Without it, any input gets the ordinary averaging and no
        simulations. Default: True.
    simulations : int
        The number of simulations. If it is given, the iterations of an FLStock are simulated too. Default:
        2000.
    seed : int
        The seed of the random numbers. Default: drawn, and logged.
    resample_recruits : bool
        Simulate, with recruits drawn from those of recruit_years. Default: only for a SAM fit without
        mean_recruits.
    f_noise : bool
        Whether F goes on with the random walk of a SAM fit. Default: True.
    average_years : Sequence[int] | str
        In the simulated forecast of a SAM fit: the years to average weights, M and maturity over. Default: the
        fit's last five.
    fixed_selection_years : Sequence[int] | str
        In that forecast: fix the selection at the mean of these years.
    noise : bool
        Whether anything varies at all. Default: True.
    ssb_sd : float
        The s.d. of log SSB that gives P(SSB < Blim) for a stock without a covariance.
    name : str
        The stock's name in titles. Default: the input's title.
    fbar : Sequence[int] | str
        The ages of Fbar, the reference F. Default: from an R, control, SEN or SUM file.
    fleet_fbar : Mapping[Any, Sequence[int] | str] | str | Series
        The ages of a fleet's own Fbar. Default: fbar.
    plus_group : bool
        Whether the last age is a plus group. Default: True.
    last_age : int
        Collapse the older ages into this one. Default: that of N and F.
    stock_recruit : Table
        Stock-recruit pairs: a CSV of year_class, ssb, recruits, a SUM file, or a stock in an R file. Default:
        from the stock's SUM file, or from N.
    n : Table
        Stock numbers: Lowestoft, an R file, or SAM, TAF or FLR CSV. Default: in the index.
    f : Table
        Fishing mortality, in the same formats. Default: in the index.
    object : str
        The stock to take from an R file: NAME, or LIST/NAME. `icestools check FILE` lists them. Default: the
        only one.
    fit : str
        The a4a or FLSAM fit in an R file that gives N and F. Default: the FLStock's own N and F, or else the
        only fit.
    iteration : int
        The iteration to take from FLR objects that have several. Default: each cell's median.
    selection_years : Sequence[int] | int | str
        Years to average F at age over: how many, or which. Default: 3.
    weight_years : Sequence[int] | int | str
        Years to average weights over. Default: 3.
    biology_years : Sequence[int] | int | str
        Years to average M and maturity over. Default: 3.
    m_years : Sequence[int] | int | str
        Years to average M over. Default: biology_years.
    maturity_years : Sequence[int] | int | str
        Years to average maturity over. Default: biology_years.
    stock_weight_years : Sequence[int] | int | str
        Years to average stock weights over. Default: weight_years.
    catch_weight_years : Sequence[int] | int | str
        Years to average catch, landings and discard weights over. Default: weight_years.
    discard_weight_years : Sequence[int] | int | str
        Years to average discard weights over. Default: catch_weight_years.
    spawning_years : Sequence[int] | int | str
        Years to average the shares of F and M before spawning over. Default: the last year.
    discard_years : Sequence[int] | int | str
        Years to average the discarded share of the catch numbers over, as FLR does. Default: each year's F is
        split before it is averaged.
    rescale_f : bool
        Scale the mean F at age to the last year's Fbar. Default: False.
    first_year : int
        The first forecast year. Default: the year after the last with both F and catches.
    pf : float
        The share of F before spawning, at all ages. Default: from the input.
    pm : float
        The share of M before spawning, at all ages. Default: from the input.
    recruits : Mapping[Any, float] | str | Series
        Recruits by year, in thousands. Default: mean_recruits.
    mean_recruits : float
        Recruits of the other years, in thousands. Default: the geometric mean over recruit_years.
    recruit_years : Sequence[int] | str
        Years of that geometric mean, or of the recruits that stf resamples. Default: all before the forecast;
        the last ten of a simulated SAM fit.
    numbers : Mapping[Any, float] | str | Series
        Starting numbers to replace, by age, in thousands.
    rct3 : Table
        Take recruits from a folder that rct3 wrote, or from its predictions file.
    last_recruits : float | str
        Replace the recruits of the year before the forecast: thousands, or mean for mean_recruits.
    mohn_rho : float | str
        Divide N by 1 + this Mohn's rho: a fraction, or retrospective for the rho of SSB in the run folder.
    mohn_rho_year : int
        The year of that N: the first forecast year, or the one before. Default: the later of the two that has
        an F.
    predicted_se : Mapping[Any, float] | str | Series
        Written with inputs.csv: the log s.e. of the year classes that RCT3 predicted.
    filled_in : Mapping[Any, float] | str | Series
        Written with inputs.csv: the year classes that have mean_recruits, and the share that survives to the
        start.
    marked_numbers : Mapping[Any, float] | str | Series
        Written with inputs.csv: the thousands of those year classes. One with another number counts as given.
    past_ssb : Mapping[Any, float] | str | Series
        Written with inputs.csv: the last years' SSB in tonnes, from which a simulation's first recruits come.
    discard_rate : float
        Discards as a share of the total catch by weight, if the assessment has only landings.
    discard_survival : float
        The share of discards that survives. Discards in the assessment are taken as the dead ones.
    blim : float
        Blim, in tonnes.
    bpa : float
        Bpa, in tonnes.
    btrigger : float
        MSY Btrigger, in tonnes.
    fmsy : float
        FMSY.
    fpa : float
        Fpa.
    flim : float
        Flim.
    fmsy_lower : float
        The lower end of the FMSY range.
    fmsy_upper : float
        The upper end of the FMSY range.
    tac : float
        The TAC of the year before the advice year, in tonnes.
    advice : float
        The catch advised for that year, in tonnes.
    points_note : str
        A sentence on the reference points, such as their source.
    settings : StrPath | Result
        The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.
    out : StrPath
        The folder for the results and the log. Without it, nothing is written.
    force : bool
        Replace existing files there.
    report : str | Sequence[str]
        Also write a report there: any of html, docx, xlsx, md, tex, txt.
    templates : StrPath
        A folder of Jinja templates that replace the built-in ones.

    Returns
    -------
    StfResult
        Its parts: advice_year, options, advice, summary, statistics, risks, advice_catch_se, fleets, n, f,
        by_age, inputs, advice_change, revisions, revisions_by_age.
    """

def dls(
    data: Input | None = None,
    /,
    *,
    rule: str | None = None,
    index_file: Table | None = None,
    lengths: Table | None = None,
    columns: Mapping[Any, str] | str | Series | None = None,
    first_year: int | None = None,
    years: int | None = None,
    catch_years: int | None = None,
    recent_years: int | None = None,
    earlier_years: int | None = None,
    itrigger: float | None = None,
    trigger_percentile: float | None = None,
    trigger_factor: float | None = None,
    trigger_years: Sequence[int] | str | None = None,
    lc: float | None = None,
    lc_years: Sequence[int] | str | None = None,
    lc_method: str | None = None,
    length_step: float | None = None,
    include_lc: bool | None = None,
    lref: float | None = None,
    linf: float | None = None,
    mk: float | None = None,
    k: float | None = None,
    harvest_rate: float | None = None,
    harvest_years: Iterable[int] | int | str | None = None,
    harvest_factor: float | None = None,
    multiplier: float | None = None,
    cap: Sequence[float] | str | None = None,
    buffer: bool | None = None,
    discard_rate: float | None = None,
    discard_years: Sequence[int] | str | None = None,
    discard_survival: float | None = None,
    name: str | None = None,
    advice: float | None = None,
    settings: StrPath | Result | None = None,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
) -> DlsResult:
    """Work out the catch advice for a stock without ages by an ICES category 3 rule: rfb, chr, rb, 2-over-3 or
    1-over-2. INPUT is a table by year with a biomass index and any of catch, landings, discards and advice. The
    run's icestools.toml keeps the years of Itrigger, Lc and H for the next advice.

    Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its
    default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result.

    Parameters
    ----------
    data : path, Stock, Result, DataFrame or dict of DataFrames
        The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for
        `Stock.from_frames`. Default: stock.csv.
    rule : str
        The rule: rfb with lengths and k under 0.32, chr for k from 0.32 to 0.45, rb without lengths, 1over2 for
        short-lived stocks; 2over3 is superseded.
    index_file : Table
        A second table by year, such as the survey's.
    lengths : Table
        Catch numbers at length, as a long or a wide table.
    columns : Mapping[Any, str] | str | Series
        Your headings for index, catch, landings, discards, advice, advice_landings, lmean; 2+3+4 adds columns.
    first_year : int
        The first year of the advice. Default: the year after the last advice, or two after the last index.
    years : int
        For how many years the advice holds. Default: 1 for chr and 1over2, else 2.
    catch_years : int
        Start from the mean of so many last catches. Default: from the last advice.
    recent_years : int
        How many years make index A. Default: 1 for chr and 1over2, else 2.
    earlier_years : int
        How many years make index B. Default: 2 for 1over2, else 3.
    itrigger : float
        The safeguard's trigger, in the unit of the index. Default: from trigger_years.
    trigger_percentile : float
        Take this percentile of the index as Itrigger.
    trigger_factor : float
        Itrigger over the lowest index. Default: 1.4.
    trigger_years : Sequence[int] | str
        The years that set Itrigger. Default: all.
    lc : float
        The length at first capture. Default: from lc_years.
    lc_years : Sequence[int] | str
        The years that set Lc. Default: the last five with lengths.
    lc_method : str
        Pool those years, or average their own Lc. Choices: pool, mean. Default: 'pool'.
    length_step : float
        Find Lc in length classes of this width.
    include_lc : bool
        Count the class Lc in the mean length. Default: True.
    lref : float
        The reference length, L(F=M). Default: from Lc, linf and mk.
    linf : float
        The asymptotic length, in the unit of the lengths.
    mk : float
        Natural mortality over k. Default: 1.5.
    k : float
        The von Bertalanffy growth rate, per year.
    harvest_rate : float
        The target H of chr, in tonnes per unit of index. Default: from harvest_years.
    harvest_years : Iterable[int] | int | str
        The years that set H. Default: those with a mean length of Lref or more.
    harvest_factor : float
        H over the mean harvest rate of those years. Default: 1.
    multiplier : float
        The precautionary multiplier m. Default: by rule and k.
    cap : Sequence[float] | str
        The stability clause, in percent; write --cap=-30,20. Default: -30,20, but -20,20 for 2over3 and -80,80
        for 1over2.
    buffer : bool
        Take the precautionary buffer, a fifth, off last. Default: False.
    discard_rate : float
        Discards in percent of the catch.
    discard_years : Sequence[int] | str
        Take the discard rate as the mean of these years.
    discard_survival : float
        The percent of discards that survive (chr). Default: 0.
    name : str
        The stock's name in titles. Default: the input's title.
    advice : float
        The catch advised for that year, in tonnes.
    settings : StrPath | Result
        The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.
    out : StrPath
        The folder for the results and the log. Without it, nothing is written.
    force : bool
        Replace existing files there.
    report : str | Sequence[str]
        Also write a report there: any of html, docx, xlsx, md, tex, txt.
    templates : StrPath
        A folder of Jinja templates that replace the built-in ones.

    Returns
    -------
    DlsResult
        Its parts: catch, advice, components, summary, factors, explanation.
    """

def sag(
    *data: Input,
    stock_code: str | None = None,
    assessment_year: int | None = None,
    component: str | None = None,
    category: float | None = None,
    contact: str | None = None,
    purpose: str | None = None,
    model_type: str | None = None,
    model_name: str | None = None,
    retro: Mapping[str, float | bool | str] | str | Series | None = None,
    bmgt: float | None = None,
    fmgt: float | None = None,
    catch_unit: str | None = None,
    name: str | None = None,
    fbar: Sequence[int] | str | None = None,
    plus_group: bool | None = None,
    last_age: int | None = None,
    n: Table | None = None,
    f: Table | None = None,
    object: str | None = None,
    fit: str | None = None,
    iteration: int | None = None,
    pf: float | None = None,
    pm: float | None = None,
    blim: float | None = None,
    bpa: float | None = None,
    btrigger: float | None = None,
    fmsy: float | None = None,
    fmsy_lower: float | None = None,
    fmsy_upper: float | None = None,
    fpa: float | None = None,
    flim: float | None = None,
    settings: StrPath | Result | None = None,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
) -> SagResult:
    """Write the upload file of the ICES Stock Assessment Graphs, STOCKCODE_YEAR.xml. INPUT is an assessment: a SUM
    file, an R file, a Report.sso, an index file, a run, SAM or TAF folder, or an FLR table. Add a run of stf
    for the assessment year's recruitment and SSB, and a run of refpts for its points. A run of production or
    dls is given alone.

    Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its
    default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result.

    Parameters
    ----------
    *data : path, Stock, Result, DataFrame or dict of DataFrames
        The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for
        `Stock.from_frames`. Default: index.txt.
    stock_code : str
        The stock's ICES code. It starts the name of the file.
    assessment_year : int
        The year in which the assessment is made. Default: the forecast's last interim year, or the year after
        the last catches.
    component : str
        The part of the stock that is assessed, if it has several.
    category : float
        The stock's ICES data category, such as 1 or 3.2.
    contact : str
        The assessor's address.
    purpose : str
        What the assessment is for. Choices: Advice, Bench, InitAdvice. Default: 'Advice'.
    model_type : str
        SAG's code for the kind of model. Default: A (age-based), B for production, DLS for dls.
    model_name : str
        The model, such as SAM, SS3 or XSA. Default: that of an assessment run.
    retro : Mapping[str, float | bool | str] | str | Series
        The retrospective record: peels, Mohn's rho of f, ssb and recruitment as fractions, and comments.
        Categories 1 and 2 need it. Default: that of an assessment run.
    bmgt : float
        The biomass trigger of a management plan, in tonnes.
    fmgt : float
        The target F of a management plan.
    catch_unit : str
        The unit of the catches in a run of production. The file has them in tonnes. Choices: t, kt, kg.
        Default: t, with a warning.
    name : str
        The stock's name in titles. Default: the input's title.
    fbar : Sequence[int] | str
        The ages of Fbar, the reference F. Default: from an R, control, SEN or SUM file.
    plus_group : bool
        Whether the last age is a plus group. Default: True.
    last_age : int
        Collapse the older ages into this one. Default: that of N and F.
    n : Table
        Stock numbers: Lowestoft, an R file, or SAM, TAF or FLR CSV. Default: in the index.
    f : Table
        Fishing mortality, in the same formats. Default: in the index.
    object : str
        The stock to take from an R file: NAME, or LIST/NAME. `icestools check FILE` lists them. Default: the
        only one.
    fit : str
        The a4a or FLSAM fit in an R file that gives N and F. Default: the FLStock's own N and F, or else the
        only fit.
    iteration : int
        The iteration to take from FLR objects that have several. Default: each cell's median.
    pf : float
        The share of F before spawning, at all ages. Default: from the input.
    pm : float
        The share of M before spawning, at all ages. Default: from the input.
    blim : float
        Blim, in tonnes.
    bpa : float
        Bpa, in tonnes.
    btrigger : float
        MSY Btrigger, in tonnes.
    fmsy : float
        FMSY.
    fmsy_lower : float
        The lower end of the FMSY range.
    fmsy_upper : float
        The upper end of the FMSY range.
    fpa : float
        Fpa.
    flim : float
        Flim. SAG no longer takes it, so it is left out with a warning.
    settings : StrPath | Result
        The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.
    out : StrPath
        The folder for the results and the log. Without it, nothing is written.
    force : bool
        Replace existing files there.
    report : str | Sequence[str]
        Also write a report there: any of html, docx, xlsx, md, tex, txt.
    templates : StrPath
        A folder of Jinja templates that replace the built-in ones.

    Returns
    -------
    SagResult
        Its parts: file_name, xml, summary, elements.
    """

def ypr(
    data: Input | None = None,
    /,
    *,
    multipliers: Iterable[float] | float | str | None = None,
    grid_fleets: str | None = None,
    spr: Iterable[float] | float | str | None = None,
    name: str | None = None,
    fbar: Sequence[int] | str | None = None,
    fleet_fbar: Mapping[Any, Sequence[int] | str] | str | Series | None = None,
    plus_group: bool | None = None,
    last_age: int | None = None,
    stock_recruit: Table | None = None,
    n: Table | None = None,
    f: Table | None = None,
    object: str | None = None,
    fit: str | None = None,
    iteration: int | None = None,
    selection_years: Sequence[int] | int | str | None = None,
    weight_years: Sequence[int] | int | str | None = None,
    biology_years: Sequence[int] | int | str | None = None,
    m_years: Sequence[int] | int | str | None = None,
    maturity_years: Sequence[int] | int | str | None = None,
    stock_weight_years: Sequence[int] | int | str | None = None,
    catch_weight_years: Sequence[int] | int | str | None = None,
    discard_weight_years: Sequence[int] | int | str | None = None,
    spawning_years: Sequence[int] | int | str | None = None,
    discard_years: Sequence[int] | int | str | None = None,
    rescale_f: bool | None = None,
    first_year: int | None = None,
    pf: float | None = None,
    pm: float | None = None,
    blim: float | None = None,
    bpa: float | None = None,
    btrigger: float | None = None,
    fmsy: float | None = None,
    fpa: float | None = None,
    flim: float | None = None,
    points_note: str | None = None,
    settings: StrPath | Result | None = None,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
) -> YprResult:
    """Landings, discards, SSB and biomass per recruit, with F0.1, Fmax, F%SPR, Flow, Fmed and Fhigh. INPUT is
    anything that stf takes.

    Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its
    default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result.

    Parameters
    ----------
    data : path, Stock, Result, DataFrame or dict of DataFrames
        The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for
        `Stock.from_frames`. Default: index.txt.
    multipliers : Iterable[float] | float | str
        The grid of F multipliers. Default: '0:3:0.1'.
    grid_fleets : str
        The fleets that the grid moves: A+B, or all. Default: the first.
    spr : Iterable[float] | float | str
        Percentages for F%SPR besides 20, 30, 35 and 40.
    name : str
        The stock's name in titles. Default: the input's title.
    fbar : Sequence[int] | str
        The ages of Fbar, the reference F. Default: from an R, control, SEN or SUM file.
    fleet_fbar : Mapping[Any, Sequence[int] | str] | str | Series
        The ages of a fleet's own Fbar. Default: fbar.
    plus_group : bool
        Whether the last age is a plus group. Default: True.
    last_age : int
        Collapse the older ages into this one. Default: that of N and F.
    stock_recruit : Table
        Stock-recruit pairs: a CSV of year_class, ssb, recruits, a SUM file, or a stock in an R file. Default:
        from the stock's SUM file, or from N.
    n : Table
        Stock numbers: Lowestoft, an R file, or SAM, TAF or FLR CSV. Default: in the index.
    f : Table
        Fishing mortality, in the same formats. Default: in the index.
    object : str
        The stock to take from an R file: NAME, or LIST/NAME. `icestools check FILE` lists them. Default: the
        only one.
    fit : str
        The a4a or FLSAM fit in an R file that gives N and F. Default: the FLStock's own N and F, or else the
        only fit.
    iteration : int
        The iteration to take from FLR objects that have several. Default: each cell's median.
    selection_years : Sequence[int] | int | str
        Years to average F at age over: how many, or which. Default: 3.
    weight_years : Sequence[int] | int | str
        Years to average weights over. Default: 3.
    biology_years : Sequence[int] | int | str
        Years to average M and maturity over. Default: 3.
    m_years : Sequence[int] | int | str
        Years to average M over. Default: biology_years.
    maturity_years : Sequence[int] | int | str
        Years to average maturity over. Default: biology_years.
    stock_weight_years : Sequence[int] | int | str
        Years to average stock weights over. Default: weight_years.
    catch_weight_years : Sequence[int] | int | str
        Years to average catch, landings and discard weights over. Default: weight_years.
    discard_weight_years : Sequence[int] | int | str
        Years to average discard weights over. Default: catch_weight_years.
    spawning_years : Sequence[int] | int | str
        Years to average the shares of F and M before spawning over. Default: the last year.
    discard_years : Sequence[int] | int | str
        Years to average the discarded share of the catch numbers over, as FLR does. Default: each year's F is
        split before it is averaged.
    rescale_f : bool
        Scale the mean F at age to the last year's Fbar. Default: False.
    first_year : int
        The first forecast year. Default: the year after the last with both F and catches.
    pf : float
        The share of F before spawning, at all ages. Default: from the input.
    pm : float
        The share of M before spawning, at all ages. Default: from the input.
    blim : float
        Blim, in tonnes. Only marked in a report; it changes no result.
    bpa : float
        Bpa, in tonnes. Only marked in a report; it changes no result.
    btrigger : float
        MSY Btrigger, in tonnes. Only marked in a report; it changes no result.
    fmsy : float
        FMSY. Only marked in a report; it changes no result.
    fpa : float
        Fpa. Only marked in a report; it changes no result.
    flim : float
        Flim. Only marked in a report; it changes no result.
    points_note : str
        A sentence on the reference points, such as their source.
    settings : StrPath | Result
        The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.
    out : StrPath
        The folder for the results and the log. Without it, nothing is written.
    force : bool
        Replace existing files there.
    report : str | Sequence[str]
        Also write a report there: any of html, docx, xlsx, md, tex, txt.
    templates : StrPath
        A folder of Jinja templates that replace the built-in ones.

    Returns
    -------
    YprResult
        Its parts: curves, points, fleet_curves.
    """

def eqsim(
    data: Input | None = None,
    /,
    *,
    simulations: int | None = None,
    seed: int | None = None,
    years: int | None = None,
    f_scan: Iterable[float] | float | str | None = None,
    sr_sets: Table | None = None,
    bio_years: Sequence[int] | str | None = None,
    bio_const: bool | None = None,
    sel_years: Sequence[int] | str | None = None,
    sel_const: bool | None = None,
    f_cv: float | None = None,
    f_phi: float | None = None,
    ssb_cv: float | None = None,
    process_error: bool | None = None,
    recruit_rho: float | str | None = None,
    recruit_trim: Sequence[float] | float | str | None = None,
    spawning_f: str | None = None,
    models: Iterable[str] | str | None = None,
    break_: float | None = None,
    weighting: str | None = None,
    source: str | None = None,
    lag: int | None = None,
    year_classes: Sequence[int] | str | None = None,
    remove_years: Iterable[int | str] | int | str | None = None,
    name: str | None = None,
    fbar: Sequence[int] | str | None = None,
    plus_group: bool | None = None,
    last_age: int | None = None,
    stock_recruit: Table | None = None,
    n: Table | None = None,
    f: Table | None = None,
    object: str | None = None,
    fit: str | None = None,
    iteration: int | None = None,
    pf: float | None = None,
    pm: float | None = None,
    fleet_fbar: Mapping[Any, Sequence[int] | str] | str | Series | None = None,
    first_year: int | None = None,
    trigger: float | None = None,
    extreme_trim: Sequence[float] | str | None = None,
    smooth: bool | None = None,
    series: bool | None = None,
    blim: float | None = None,
    bpa: float | None = None,
    btrigger: float | None = None,
    points_note: str | None = None,
    settings: StrPath | Result | None = None,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> EqsimResult:
    """Simulate a stock to equilibrium at each of a range of Fs, for FMSY with its range and the Fs at 5, 10 and
    50% risk. INPUT is a stock with N and F, such as an R file or an index, or prediction inputs with
    stock_recruit.

    Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its
    default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result.

    Parameters
    ----------
    data : path, Stock, Result, DataFrame or dict of DataFrames
        The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for
        `Stock.from_frames`. Default: index.txt.
    simulations : int
        The number of simulations. Default: 1000.
    seed : int
        The seed of the random numbers. Default: drawn, and logged.
    years : int
        Years to simulate; the last 50 are pooled. Default: 200.
    f_scan : Iterable[float] | float | str
        The target Fs. Default: 0:1:0.025, lengthened up to 4 if need be.
    sr_sets : Table
        Parameter sets, as sr writes them. Default: a bootstrap of the models.
    bio_years : Sequence[int] | str
        The years to draw M, maturity and weights from. Default: the last 5.
    bio_const : bool
        Use their mean instead. Default: False.
    sel_years : Sequence[int] | str
        The years to draw selection and discarding from. Default: the last 5.
    sel_const : bool
        Use their mean instead. Default: False.
    f_cv : float
        The s.d. of the innovations of the log advice error. Default: 0.212.
    f_phi : float
        Its autocorrelation. Default: 0.423.
    ssb_cv : float
        The s.d. of the log error on the SSB that the rule sees. Default: 0.
    process_error : bool
        Whether recruitment varies about its curve. Default: True.
    recruit_rho : float | str
        The autocorrelation of that variation. Default: 'estimate'.
    recruit_trim : Sequence[float] | float | str
        Where it is cut off, in s.d. Default: 3.
    spawning_f : str
        The F and M that act before spawning: the same year's, or last year's as in msy. Choices: same_year,
        last_year. Default: 'same_year'.
    models : Iterable[str] | str
        The curves to fit, from ricker, bevholt, segreg, shepherd, geomean. Default: ['ricker', 'segreg',
        'bevholt'].
    break_ : float
        Fix the break of segreg at this SSB, in tonnes. Default: estimated.
    weighting : str
        Each resample keeps the model with the highest likelihood, as in msy, or with the lowest AICc. Choices:
        likelihood, aicc. Default: 'likelihood'.
    source : str
        Take a stock's pairs from its SUM file (summary), or from N and the weights (numbers). Default:
        stock_recruit, else the SUM file, else N.
    lag : int
        Years from spawning to recruitment. Default: the first age.
    year_classes : Sequence[int] | str
        Cut the series to these year classes (SSB years), for the curves and the autocorrelation. Default: all.
    remove_years : Iterable[int | str] | int | str
        Year classes (SSB years) left out of the fit, but not of the autocorrelation.
    name : str
        The stock's name in titles. Default: the input's title.
    fbar : Sequence[int] | str
        The ages of Fbar, the reference F. Default: from an R, control, SEN or SUM file.
    plus_group : bool
        Whether the last age is a plus group. Default: True.
    last_age : int
        Collapse the older ages into this one. Default: that of N and F.
    stock_recruit : Table
        Stock-recruit pairs: a CSV of year_class, ssb, recruits, a SUM file, or a stock in an R file. Default:
        from the stock's SUM file, or from N.
    n : Table
        Stock numbers: Lowestoft, an R file, or SAM, TAF or FLR CSV. Default: in the index.
    f : Table
        Fishing mortality, in the same formats. Default: in the index.
    object : str
        The stock to take from an R file: NAME, or LIST/NAME. `icestools check FILE` lists them. Default: the
        only one.
    fit : str
        The a4a or FLSAM fit in an R file that gives N and F. Default: the FLStock's own N and F, or else the
        only fit.
    iteration : int
        The iteration to take from FLR objects that have several. Default: each cell's median.
    pf : float
        The share of F before spawning, at all ages. Default: from the input.
    pm : float
        The share of M before spawning, at all ages. Default: from the input.
    fleet_fbar : Mapping[Any, Sequence[int] | str] | str | Series
        The ages of a fleet's own Fbar. Default: fbar.
    first_year : int
        The first forecast year. Default: the year after the last with both F and catches.
    trigger : float
        The SSB below which F is reduced, in tonnes; 0 for none. Default: btrigger, if set.
    extreme_trim : Sequence[float] | str
        Take mean yields between these percentiles only.
    smooth : bool
        Also give FMSY from smoothed median landings. Default: False.
    series : bool
        Write the pooled years of every replicate to series.csv. Default: False.
    blim : float
        Blim, in tonnes.
    bpa : float
        Bpa, in tonnes.
    btrigger : float
        MSY Btrigger, in tonnes.
    points_note : str
        A sentence on the reference points, such as their source.
    settings : StrPath | Result
        The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.
    out : StrPath
        The folder for the results and the log. Without it, nothing is written.
    force : bool
        Replace existing files there.
    report : str | Sequence[str]
        Also write a report there: any of html, docx, xlsx, md, tex, txt.
    templates : StrPath
        A folder of Jinja templates that replace the built-in ones.
    workers : int
        Cores to use; the figures do not depend on it. Default: all, up to 4.
    scheduler : str
        Simulate on the workers of this Dask scheduler, such as tcp://HOST:8786.

    Returns
    -------
    EqsimResult
        Its parts: points, curves, statistics, shares.
    """

def refpts(
    data: Input | None = None,
    /,
    *,
    stock_type: int | None = None,
    blim_basis: str | None = None,
    unfished_share: float | None = None,
    blim_years: Sequence[int] | str | None = None,
    large_year_class: float | None = None,
    break_at_blim: bool | None = None,
    bpa: float | None = None,
    btrigger: float | None = None,
    sigma_ssb: float | None = None,
    msy_yield: str | None = None,
    fpa_basis: str | None = None,
    sigma_f: float | None = None,
    fished_at_fmsy: bool | None = None,
    years_at_fmsy: int | None = None,
    blim_from_bpa: bool | None = None,
    limit_btrigger: bool | None = None,
    cap_at_fpa: bool | None = None,
    recompute_lower: bool | None = None,
    keep_flim: bool | None = None,
    lowess_span: float | None = None,
    blim: float | None = None,
    simulations: int | None = None,
    seed: int | None = None,
    years: int | None = None,
    f_scan: Iterable[float] | float | str | None = None,
    sr_sets: Table | None = None,
    bio_years: Sequence[int] | str | None = None,
    bio_const: bool | None = None,
    sel_years: Sequence[int] | str | None = None,
    sel_const: bool | None = None,
    f_cv: float | None = None,
    f_phi: float | None = None,
    ssb_cv: float | None = None,
    process_error: bool | None = None,
    recruit_rho: float | str | None = None,
    recruit_trim: Sequence[float] | float | str | None = None,
    spawning_f: str | None = None,
    models: Iterable[str] | str | None = None,
    break_: float | None = None,
    weighting: str | None = None,
    source: str | None = None,
    lag: int | None = None,
    year_classes: Sequence[int] | str | None = None,
    remove_years: Iterable[int | str] | int | str | None = None,
    name: str | None = None,
    fbar: Sequence[int] | str | None = None,
    plus_group: bool | None = None,
    last_age: int | None = None,
    stock_recruit: Table | None = None,
    n: Table | None = None,
    f: Table | None = None,
    object: str | None = None,
    fit: str | None = None,
    iteration: int | None = None,
    pf: float | None = None,
    pm: float | None = None,
    fleet_fbar: Mapping[Any, Sequence[int] | str] | str | Series | None = None,
    first_year: int | None = None,
    settings: StrPath | Result | None = None,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> RefptsResult:
    """Work out the ICES reference points: Blim, Bpa, Flim, Fp.05, Fpa, FMSY with its range and MSY Btrigger, each
    with its basis; also Floss and the other older points. INPUT is as for eqsim.

    Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its
    default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result.

    Parameters
    ----------
    data : path, Stock, Result, DataFrame or dict of DataFrames
        The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for
        `Stock.from_frames`. Default: index.txt.
    stock_type : int
        Choose Blim by the ICES type of the stock-recruit plot. Default: use blim.
    blim_basis : str
        Instead, take Blim from the three lowest SSBs with recruitment above the median, or from unfished SSB.
        Choices: good_recruitment, unfished.
    unfished_share : float
        The share of unfished SSB that is Blim. Default: 0.15.
    blim_years : Sequence[int] | str
        The SSB years that Blim is taken from. Default: all, whatever year_classes is.
    large_year_class : float
        Type 1: the percentile from which a year class is large. Default: 90.
    break_at_blim : bool
        Fix the break of segreg at the Blim of this run. Default: False.
    bpa : float
        Fix Bpa, in tonnes. Default: worked out; that of [stock] is not used.
    btrigger : float
        Fix MSY Btrigger, in tonnes. Default: worked out; that of [stock] is not used.
    sigma_ssb : float
        The s.e. of log SSB in the last year, for Bpa and MSY Btrigger. An input with intervals gives its own.
        Default: 0.2.
    msy_yield : str
        What FMSY maximises. Choices: landings, catch. Default: 'landings'.
    fpa_basis : str
        Fpa is Fp.05, or from Flim as before 2021. Choices: fp05, flim. Default: 'fp05'.
    sigma_f : float
        The s.e. of log F in the last year, for an Fpa from Flim. An input with intervals gives its own.
        Default: 0.2.
    fished_at_fmsy : bool
        Whether F has been at or below FMSY for 5 years. Default: from the assessment.
    years_at_fmsy : int
        How many of the last 5 Fs must be so, if they decide. Default: 5.
    blim_from_bpa : bool
        Give a stock with only a Bpa a Blim one margin below it. Default: True.
    limit_btrigger : bool
        Stop MSY Btrigger at the 5th percentile of the last SSB. Default: True.
    cap_at_fpa : bool
        Stop FMSY at an Fpa from Flim. Default: True.
    recompute_lower : bool
        Move the lower end of the range with an FMSY that is cut. Default: True.
    keep_flim : bool
        Give Flim even if Fpa = Fp.05 is above it. Default: False.
    lowess_span : float
        The share of the pairs that smooths Gloss. Default: 1.
    blim : float
        Blim, in tonnes.
    simulations : int
        The number of simulations. Default: 1000.
    seed : int
        The seed of the random numbers. Default: drawn, and logged.
    years : int
        Years to simulate; the last 50 are pooled. Default: 200.
    f_scan : Iterable[float] | float | str
        The target Fs. Default: 0:1:0.025, lengthened up to 4 if need be.
    sr_sets : Table
        Parameter sets, as sr writes them. Default: a bootstrap of the models.
    bio_years : Sequence[int] | str
        The years to draw M, maturity and weights from. Default: the last 5.
    bio_const : bool
        Use their mean instead. Default: False.
    sel_years : Sequence[int] | str
        The years to draw selection and discarding from. Default: the last 5.
    sel_const : bool
        Use their mean instead. Default: False.
    f_cv : float
        The s.d. of the innovations of the log advice error. Default: 0.212.
    f_phi : float
        Its autocorrelation. Default: 0.423.
    ssb_cv : float
        The s.d. of the log error on the SSB that the rule sees. Default: 0.
    process_error : bool
        Whether recruitment varies about its curve. Default: True.
    recruit_rho : float | str
        The autocorrelation of that variation. Default: 'estimate'.
    recruit_trim : Sequence[float] | float | str
        Where it is cut off, in s.d. Default: 3.
    spawning_f : str
        The F and M that act before spawning: the same year's, or last year's as in msy. Choices: same_year,
        last_year. Default: 'same_year'.
    models : Iterable[str] | str
        The curves to fit, from ricker, bevholt, segreg, shepherd, geomean. Default: ['ricker', 'segreg',
        'bevholt'].
    break_ : float
        Fix the break of segreg at this SSB, in tonnes. Default: estimated.
    weighting : str
        Each resample keeps the model with the highest likelihood, as in msy, or with the lowest AICc. Choices:
        likelihood, aicc. Default: 'likelihood'.
    source : str
        Take a stock's pairs from its SUM file (summary), or from N and the weights (numbers). Default:
        stock_recruit, else the SUM file, else N.
    lag : int
        Years from spawning to recruitment. Default: the first age.
    year_classes : Sequence[int] | str
        Cut the series to these year classes (SSB years), for the curves and the autocorrelation. Default: all.
    remove_years : Iterable[int | str] | int | str
        Year classes (SSB years) left out of the fit, but not of the autocorrelation.
    name : str
        The stock's name in titles. Default: the input's title.
    fbar : Sequence[int] | str
        The ages of Fbar, the reference F. Default: from an R, control, SEN or SUM file.
    plus_group : bool
        Whether the last age is a plus group. Default: True.
    last_age : int
        Collapse the older ages into this one. Default: that of N and F.
    stock_recruit : Table
        Stock-recruit pairs: a CSV of year_class, ssb, recruits, a SUM file, or a stock in an R file. Default:
        from the stock's SUM file, or from N.
    n : Table
        Stock numbers: Lowestoft, an R file, or SAM, TAF or FLR CSV. Default: in the index.
    f : Table
        Fishing mortality, in the same formats. Default: in the index.
    object : str
        The stock to take from an R file: NAME, or LIST/NAME. `icestools check FILE` lists them. Default: the
        only one.
    fit : str
        The a4a or FLSAM fit in an R file that gives N and F. Default: the FLStock's own N and F, or else the
        only fit.
    iteration : int
        The iteration to take from FLR objects that have several. Default: each cell's median.
    pf : float
        The share of F before spawning, at all ages. Default: from the input.
    pm : float
        The share of M before spawning, at all ages. Default: from the input.
    fleet_fbar : Mapping[Any, Sequence[int] | str] | str | Series
        The ages of a fleet's own Fbar. Default: fbar.
    first_year : int
        The first forecast year. Default: the year after the last with both F and catches.
    settings : StrPath | Result
        The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.
    out : StrPath
        The folder for the results and the log. Without it, nothing is written.
    force : bool
        Replace existing files there.
    report : str | Sequence[str]
        Also write a report there: any of html, docx, xlsx, md, tex, txt.
    templates : StrPath
        A folder of Jinja templates that replace the built-in ones.
    workers : int
        Cores to use; the figures do not depend on it. Default: all, up to 4.
    scheduler : str
        Simulate on the workers of this Dask scheduler, such as tcp://HOST:8786.

    Returns
    -------
    RefptsResult
        Its parts: points, blim_candidates, older_points, curves, shares.
    """

def mtp(
    data: Input | None = None,
    /,
    *,
    years: int | None = None,
    simulations: int | None = None,
    seed: int | None = None,
    target: Mapping[int, str] | str | Series | None = None,
    f_levels: Iterable[float] | float | str | None = None,
    option: Iterable[str] | str | None = None,
    scenario: Iterable[Mapping[str, Any]] | Mapping[str, Any] | str | None = None,
    max_f: float | None = None,
    percentiles: Iterable[float] | float | str | None = None,
    rebuild_year: int | None = None,
    rebuild_ssb: float | str | None = None,
    rebuild_probability: float | None = None,
    rebuild_by: str | None = None,
    pstar: Iterable[float] | float | str | None = None,
    pstar_year: int | None = None,
    pstar_f: float | str | None = None,
    interim: Mapping[int, str] | str | Series | None = None,
    sigma_ssb: float | None = None,
    sr_sets: Table | None = None,
    recruit_rho: float | str | None = None,
    noise: bool | None = None,
    start_sd: float | None = None,
    numbers_cv: Mapping[int, float] | float | str | Series | None = None,
    numbers_covariance: Matrix | None = None,
    numbers_bootstrap: Matrix | None = None,
    replicate_f: bool | None = None,
    replicate_recruitment: bool | None = None,
    survival_noise: bool | None = None,
    recruitment: str | None = None,
    follow_sr: bool | None = None,
    sr: Table | None = None,
    recruit_error: str | None = None,
    recruit_cv: float | None = None,
    recruit_start: str | None = None,
    parameter_uncertainty: bool | None = None,
    known_recruits_cv: float | None = None,
    rct3_errors: bool | None = None,
    draw_filled_in: bool | None = None,
    from_curve: int | None = None,
    least_start_sd: float | None = None,
    weight_cv: Mapping[int, float] | float | str | Series | None = None,
    m_cv: Mapping[int, float] | float | str | Series | None = None,
    maturity_cv: Mapping[int, float] | float | str | Series | None = None,
    selection_cv: Mapping[int, float] | float | str | Series | None = None,
    resample: Iterable[str] | str | None = None,
    resample_years: Sequence[int] | str | None = None,
    resample_in_order: bool | None = None,
    models: Iterable[str] | str | None = None,
    break_: float | None = None,
    weighting: str | None = None,
    source: str | None = None,
    lag: int | None = None,
    year_classes: Sequence[int] | str | None = None,
    remove_years: Iterable[int | str] | int | str | None = None,
    name: str | None = None,
    fbar: Sequence[int] | str | None = None,
    fleet_fbar: Mapping[Any, Sequence[int] | str] | str | Series | None = None,
    plus_group: bool | None = None,
    last_age: int | None = None,
    stock_recruit: Table | None = None,
    n: Table | None = None,
    f: Table | None = None,
    object: str | None = None,
    fit: str | None = None,
    iteration: int | None = None,
    selection_years: Sequence[int] | int | str | None = None,
    weight_years: Sequence[int] | int | str | None = None,
    biology_years: Sequence[int] | int | str | None = None,
    m_years: Sequence[int] | int | str | None = None,
    maturity_years: Sequence[int] | int | str | None = None,
    stock_weight_years: Sequence[int] | int | str | None = None,
    catch_weight_years: Sequence[int] | int | str | None = None,
    discard_weight_years: Sequence[int] | int | str | None = None,
    spawning_years: Sequence[int] | int | str | None = None,
    discard_years: Sequence[int] | int | str | None = None,
    rescale_f: bool | None = None,
    first_year: int | None = None,
    pf: float | None = None,
    pm: float | None = None,
    recruits: Mapping[Any, float] | str | Series | None = None,
    mean_recruits: float | None = None,
    recruit_years: Sequence[int] | str | None = None,
    numbers: Mapping[Any, float] | str | Series | None = None,
    rct3: Table | None = None,
    last_recruits: float | str | None = None,
    mohn_rho: float | str | None = None,
    mohn_rho_year: int | None = None,
    predicted_se: Mapping[Any, float] | str | Series | None = None,
    filled_in: Mapping[Any, float] | str | Series | None = None,
    marked_numbers: Mapping[Any, float] | str | Series | None = None,
    past_ssb: Mapping[Any, float] | str | Series | None = None,
    blim: float | None = None,
    bpa: float | None = None,
    btrigger: float | None = None,
    fmsy: float | None = None,
    fpa: float | None = None,
    flim: float | None = None,
    fmsy_lower: float | None = None,
    fmsy_upper: float | None = None,
    tac: float | None = None,
    advice: float | None = None,
    points_note: str | None = None,
    settings: StrPath | Result | None = None,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> MtpResult:
    """Project a stock for some years under uncertainty, at given F or catch. INPUT is anything that stf takes, or
    an AGEPRO input file, for which only --seed and --simulations apply.

    Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its
    default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result.

    Parameters
    ----------
    data : path, Stock, Result, DataFrame or dict of DataFrames
        The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for
        `Stock.from_frames`. Default: index.txt.
    years : int
        Years to project. Default: 10.
    simulations : int
        The number of simulations. Default: 2000, or as the AGEPRO file says.
    seed : int
        The seed of the random numbers. Default: drawn and logged, or as the AGEPRO file says.
    target : Mapping[int, str] | str | Series
        F or catch after the interim years; by year as YEAR=TARGET, each holding until the next. Default:
        'fmult=1'.
    f_levels : Iterable[float] | float | str
        Levels of Fbar to compare, side by side.
    option : Iterable[str] | str
        One more scenario, with this F or catch target throughout. Repeatable.
    scenario : Iterable[Mapping[str, Any]] | Mapping[str, Any] | str
        Named scenarios, with targets by year.
    max_f : float
        The highest Fbar that a catch target may ask for. Default: 5.
    percentiles : Iterable[float] | float | str
        Percentiles besides 5, 25, 50, 75 and 95.
    rebuild_year : int
        Search for the F or catch that rebuilds SSB by this year.
    rebuild_ssb : float | str
        The SSB to reach: tonnes, or blim, bpa or btrigger. Default: 'bpa'.
    rebuild_probability : float
        The chance with which to reach it. Default: 0.5.
    rebuild_by : str
        What is held constant until then. Choices: f, catch, landings. Default: 'f'.
    pstar : Iterable[float] | float | str
        Search for the catches with these chances of overfishing (P*).
    pstar_year : int
        The year of those catches. Default: the first after the interim.
    pstar_f : float | str
        The F above which it is overfishing: a number, or fmsy, fpa or flim. Default: 'fmsy'.
    interim : Mapping[int, str] | str | Series
        The target of the years before the advice year; by year as YEAR=TARGET. Default: 'fmult=1'.
    sigma_ssb : float
        The s.e. of log SSB in the last year, for Bpa and MSY Btrigger. An input with intervals gives its own.
    sr_sets : Table
        Parameter sets, as sr writes them. Default: a bootstrap of the models.
    recruit_rho : float | str
        The autocorrelation of the lognormal errors. Default: that of [eqsim], or estimated from 8 pairs or
        more, or 0.
    noise : bool
        Whether anything varies at all. Default: True.
    start_sd : float
        The s.d. of log SSB at the start, from one error for all ages. Default: the input's own uncertainty;
        else sigma_ssb of [refpts], or 0.2.
    numbers_cv : Mapping[int, float] | float | str | Series
        Instead, independent CVs of the starting numbers; an age's holds for older ones.
    numbers_covariance : Matrix
        Instead, the covariance of their logarithms, ages by ages.
    numbers_bootstrap : Matrix
        Instead, replicates of them in thousands, one a row.
    replicate_f : bool
        Take selection and status quo F from the same replicate of the assessment as the starting numbers.
        Default: True.
    replicate_recruitment : bool
        Take the past SSB from that replicate too, and fit the curve to it if the input has whole histories.
        Default: True.
    survival_noise : bool
        Whether survival has the yearly process error of a SAM fit. Default: True.
    recruitment : str
        ricker, bevholt, segreg, shepherd, geomean: fitted to the pairs; mean: mean_recruits; resample: past
        recruitments; auto: as [sr] says, or else segreg if there are 8 pairs or more, or else mean. Default:
        'auto'.
    follow_sr : bool
        Take the pairs, lag and curves of [sr], as the reference points do. Default: True.
    sr : Table
        Take the recruitment model from a folder that sr wrote, or a CSV of parameter sets.
    recruit_error : str
        Lognormal errors, or resampled residuals. Choices: lognormal, residuals. Default: 'lognormal'.
    recruit_cv : float
        The s.d. of log recruitment about the curve. Default: as fitted.
    recruit_start : str
        Those errors go on from the last residual, from it as if it were last year's (undated), or from none
        (random). Default: 'last'.
    parameter_uncertainty : bool
        Give each simulation a bootstrap set of the curve's parameters. Default: True.
    known_recruits_cv : float
        The CV of recruits given for later years. Default: 0.3.
    rct3_errors : bool
        A year class that RCT3 predicted has the s.e. of that prediction. Default: True.
    draw_filled_in : bool
        Recruits that were filled in with the mean are unknown: the recruitment model gives them. Default: True.
    from_curve : int
        Take so many of the first year's youngest ages from the recruitment model, in place of the assessment.
        Default: 0.
    least_start_sd : float
        An error for all ages raises the s.d. of log SSB from an XSA or ICA to this; 0 for its errors alone.
        Default: sigma_ssb of [refpts], or 0.2; after an ICA, 0.
    weight_cv : Mapping[int, float] | float | str | Series
        The yearly CV of weights at age. Default: 0.
    m_cv : Mapping[int, float] | float | str | Series
        The yearly CV of M at age. Default: 0.
    maturity_cv : Mapping[int, float] | float | str | Series
        The yearly CV of maturity at age. Default: 0.
    selection_cv : Mapping[int, float] | float | str | Series
        The yearly CV of selection at age. Default: 0.
    resample : Iterable[str] | str
        Tables that each year take the values of a past year: weights, m, maturity, selection.
    resample_years : Sequence[int] | str
        The years to resample. Default: the last ten.
    resample_in_order : bool
        Take consecutive years from a random start. Default: False.
    models : Iterable[str] | str
        The curves to fit, from ricker, bevholt, segreg, shepherd, geomean. Default: those of refpts if the
        points are its own, else segreg.
    break_ : float
        Fix the break of segreg at this SSB, in tonnes. Default: estimated.
    weighting : str
        Each resample keeps the model with the highest likelihood, as in msy, or with the lowest AICc. Choices:
        likelihood, aicc. Default: 'likelihood'.
    source : str
        Take a stock's pairs from its SUM file (summary), or from N and the weights (numbers). Default:
        stock_recruit, else the SUM file, else N.
    lag : int
        Years from spawning to recruitment. Default: the first age.
    year_classes : Sequence[int] | str
        Cut the series to these year classes (SSB years), for the curves and the autocorrelation. Default: all.
    remove_years : Iterable[int | str] | int | str
        Year classes (SSB years) left out of the fit, but not of the autocorrelation.
    name : str
        The stock's name in titles. Default: the input's title.
    fbar : Sequence[int] | str
        The ages of Fbar, the reference F. Default: from an R, control, SEN or SUM file.
    fleet_fbar : Mapping[Any, Sequence[int] | str] | str | Series
        The ages of a fleet's own Fbar. Default: fbar.
    plus_group : bool
        Whether the last age is a plus group. Default: True.
    last_age : int
        Collapse the older ages into this one. Default: that of N and F.
    stock_recruit : Table
        Stock-recruit pairs: a CSV of year_class, ssb, recruits, a SUM file, or a stock in an R file. Default:
        from the stock's SUM file, or from N.
    n : Table
        Stock numbers: Lowestoft, an R file, or SAM, TAF or FLR CSV. Default: in the index.
    f : Table
        Fishing mortality, in the same formats. Default: in the index.
    object : str
        The stock to take from an R file: NAME, or LIST/NAME. `icestools check FILE` lists them. Default: the
        only one.
    fit : str
        The a4a or FLSAM fit in an R file that gives N and F. Default: the FLStock's own N and F, or else the
        only fit.
    iteration : int
        The iteration to take from FLR objects that have several. Default: each cell's median.
    selection_years : Sequence[int] | int | str
        Years to average F at age over: how many, or which. Default: 3.
    weight_years : Sequence[int] | int | str
        Years to average weights over. Default: 3.
    biology_years : Sequence[int] | int | str
        Years to average M and maturity over. Default: 3.
    m_years : Sequence[int] | int | str
        Years to average M over. Default: biology_years.
    maturity_years : Sequence[int] | int | str
        Years to average maturity over. Default: biology_years.
    stock_weight_years : Sequence[int] | int | str
        Years to average stock weights over. Default: weight_years.
    catch_weight_years : Sequence[int] | int | str
        Years to average catch, landings and discard weights over. Default: weight_years.
    discard_weight_years : Sequence[int] | int | str
        Years to average discard weights over. Default: catch_weight_years.
    spawning_years : Sequence[int] | int | str
        Years to average the shares of F and M before spawning over. Default: the last year.
    discard_years : Sequence[int] | int | str
        Years to average the discarded share of the catch numbers over, as FLR does. Default: each year's F is
        split before it is averaged.
    rescale_f : bool
        Scale the mean F at age to the last year's Fbar. Default: False.
    first_year : int
        The first forecast year. Default: the year after the last with both F and catches.
    pf : float
        The share of F before spawning, at all ages. Default: from the input.
    pm : float
        The share of M before spawning, at all ages. Default: from the input.
    recruits : Mapping[Any, float] | str | Series
        Recruits by year, in thousands. Default: mean_recruits.
    mean_recruits : float
        Recruits of the other years, in thousands. Default: the geometric mean over recruit_years.
    recruit_years : Sequence[int] | str
        Years of that geometric mean, or of the recruits that stf resamples. Default: all before the forecast;
        the last ten of a simulated SAM fit.
    numbers : Mapping[Any, float] | str | Series
        Starting numbers to replace, by age, in thousands.
    rct3 : Table
        Take recruits from a folder that rct3 wrote, or from its predictions file.
    last_recruits : float | str
        Replace the recruits of the year before the forecast: thousands, or mean for mean_recruits.
    mohn_rho : float | str
        Divide N by 1 + this Mohn's rho: a fraction, or retrospective for the rho of SSB in the run folder.
    mohn_rho_year : int
        The year of that N: the first forecast year, or the one before. Default: the later of the two that has
        an F.
    predicted_se : Mapping[Any, float] | str | Series
        Written with inputs.csv: the log s.e. of the year classes that RCT3 predicted.
    filled_in : Mapping[Any, float] | str | Series
        Written with inputs.csv: the year classes that have mean_recruits, and the share that survives to the
        start.
    marked_numbers : Mapping[Any, float] | str | Series
        Written with inputs.csv: the thousands of those year classes. One with another number counts as given.
    past_ssb : Mapping[Any, float] | str | Series
        Written with inputs.csv: the last years' SSB in tonnes, from which a simulation's first recruits come.
    blim : float
        Blim, in tonnes.
    bpa : float
        Bpa, in tonnes.
    btrigger : float
        MSY Btrigger, in tonnes.
    fmsy : float
        FMSY.
    fpa : float
        Fpa.
    flim : float
        Flim.
    fmsy_lower : float
        The lower end of the FMSY range.
    fmsy_upper : float
        The upper end of the FMSY range.
    tac : float
        The TAC of the year before the advice year, in tonnes.
    advice : float
        The catch advised for that year, in tonnes.
    points_note : str
        A sentence on the reference points, such as their source.
    settings : StrPath | Result
        The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.
    out : StrPath
        The folder for the results and the log. Without it, nothing is written.
    force : bool
        Replace existing files there.
    report : str | Sequence[str]
        Also write a report there: any of html, docx, xlsx, md, tex, txt.
    templates : StrPath
        A folder of Jinja templates that replace the built-in ones.
    workers : int
        Cores to use; the figures do not depend on it. Default: all, up to 4.
    scheduler : str
        Simulate on the workers of this Dask scheduler, such as tcp://HOST:8786.

    Returns
    -------
    MtpResult
        Its parts: summary, ssb, catch, f, recruitment, risks, missed_targets, searches.
    """

def hcr(
    data: Input | None = None,
    /,
    *,
    years: int | None = None,
    simulations: int | None = None,
    seed: int | None = None,
    periods: Mapping[Any, Sequence[int] | str] | str | Series | None = None,
    choose_by: str | None = None,
    rule: str | Callable[..., Any] | None = None,
    target_f: Iterable[float] | float | str | None = None,
    trigger: Iterable[float] | float | str | None = None,
    closure_ssb: float | None = None,
    floor_f: float | None = None,
    lookahead: int | None = None,
    catch: Mapping[int, float] | float | str | Series | None = None,
    escapement: float | None = None,
    cap_f: float | None = None,
    min_f: float | None = None,
    max_tac: float | None = None,
    low_recruits: float | None = None,
    low_years: int | None = None,
    low_factor: float | None = None,
    max_increase: float | None = None,
    max_decrease: float | None = None,
    max_increase_tonnes: float | None = None,
    max_decrease_tonnes: float | None = None,
    limit_when: str | None = None,
    banking: float | None = None,
    banking_scheme: str | None = None,
    advice_interval: int | None = None,
    first_quota: float | None = None,
    assessment: str | Callable[..., Any] | None = None,
    survey_error_factor: float | None = None,
    catch_error_cv: float | None = None,
    forecast_interim: str | None = None,
    failed_fit: str | None = None,
    write_data: int | None = None,
    write_simulation: int | None = None,
    assessment_bias: float | None = None,
    assessment_cv: float | None = None,
    assessment_rho: float | None = None,
    assessment_numbers_cv: Mapping[int, float] | float | str | Series | None = None,
    assessment_covariance: Matrix | None = None,
    assessment_f_cv: Mapping[int, float] | float | str | Series | None = None,
    assessment_recruits_cv: float | None = None,
    truncation: float | None = None,
    forecast_biology: str | None = None,
    implementation_bias: float | None = None,
    implementation_cv: float | None = None,
    implementation_age_cv: Mapping[int, float] | float | str | Series | None = None,
    max_f: float | None = None,
    density: Iterable[Mapping[str, Any]] | Mapping[str, Any] | str | None = None,
    generators: StrPath | None = None,
    operating_model: Iterable[Mapping[str, Any]] | None = None,
    trajectories: bool | None = None,
    detail: bool | None = None,
    large_increase: float | None = None,
    large_decrease: float | None = None,
    verbose: bool | None = None,
    socket: int | None = None,
    interim: Mapping[int, str] | str | Series | None = None,
    sigma_ssb: float | None = None,
    sr_sets: Table | None = None,
    recruit_rho: float | str | None = None,
    noise: bool | None = None,
    start_sd: float | None = None,
    numbers_cv: Mapping[int, float] | float | str | Series | None = None,
    numbers_covariance: Matrix | None = None,
    numbers_bootstrap: Matrix | None = None,
    replicate_f: bool | None = None,
    replicate_recruitment: bool | None = None,
    survival_noise: bool | None = None,
    recruitment: str | None = None,
    follow_sr: bool | None = None,
    sr: Table | None = None,
    recruit_error: str | None = None,
    recruit_cv: float | None = None,
    recruit_start: str | None = None,
    parameter_uncertainty: bool | None = None,
    known_recruits_cv: float | None = None,
    rct3_errors: bool | None = None,
    draw_filled_in: bool | None = None,
    from_curve: int | None = None,
    least_start_sd: float | None = None,
    weight_cv: Mapping[int, float] | float | str | Series | None = None,
    m_cv: Mapping[int, float] | float | str | Series | None = None,
    maturity_cv: Mapping[int, float] | float | str | Series | None = None,
    selection_cv: Mapping[int, float] | float | str | Series | None = None,
    resample: Iterable[str] | str | None = None,
    resample_years: Sequence[int] | str | None = None,
    resample_in_order: bool | None = None,
    models: Iterable[str] | str | None = None,
    break_: float | None = None,
    weighting: str | None = None,
    source: str | None = None,
    lag: int | None = None,
    year_classes: Sequence[int] | str | None = None,
    remove_years: Iterable[int | str] | int | str | None = None,
    name: str | None = None,
    fbar: Sequence[int] | str | None = None,
    fleet_fbar: Mapping[Any, Sequence[int] | str] | str | Series | None = None,
    plus_group: bool | None = None,
    last_age: int | None = None,
    stock_recruit: Table | None = None,
    n: Table | None = None,
    f: Table | None = None,
    object: str | None = None,
    fit: str | None = None,
    iteration: int | None = None,
    selection_years: Sequence[int] | int | str | None = None,
    weight_years: Sequence[int] | int | str | None = None,
    biology_years: Sequence[int] | int | str | None = None,
    m_years: Sequence[int] | int | str | None = None,
    maturity_years: Sequence[int] | int | str | None = None,
    stock_weight_years: Sequence[int] | int | str | None = None,
    catch_weight_years: Sequence[int] | int | str | None = None,
    discard_weight_years: Sequence[int] | int | str | None = None,
    spawning_years: Sequence[int] | int | str | None = None,
    discard_years: Sequence[int] | int | str | None = None,
    rescale_f: bool | None = None,
    first_year: int | None = None,
    pf: float | None = None,
    pm: float | None = None,
    recruits: Mapping[Any, float] | str | Series | None = None,
    mean_recruits: float | None = None,
    recruit_years: Sequence[int] | str | None = None,
    numbers: Mapping[Any, float] | str | Series | None = None,
    rct3: Table | None = None,
    last_recruits: float | str | None = None,
    mohn_rho: float | str | None = None,
    mohn_rho_year: int | None = None,
    predicted_se: Mapping[Any, float] | str | Series | None = None,
    filled_in: Mapping[Any, float] | str | Series | None = None,
    marked_numbers: Mapping[Any, float] | str | Series | None = None,
    past_ssb: Mapping[Any, float] | str | Series | None = None,
    blim: float | None = None,
    bpa: float | None = None,
    btrigger: float | None = None,
    fmsy: float | None = None,
    fpa: float | None = None,
    flim: float | None = None,
    fmsy_lower: float | None = None,
    fmsy_upper: float | None = None,
    tac: float | None = None,
    advice: float | None = None,
    points_note: str | None = None,
    settings: StrPath | Result | None = None,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    resume: bool = False,
) -> HcrResult:
    """Simulate a harvest rule in a closed loop, with errors in assessment and implementation, and give catch and
    risk. INPUT is anything that stf takes, or the stock.dat of a Prost deck.

    Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its
    default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result.

    Parameters
    ----------
    data : path, Stock, Result, DataFrame or dict of DataFrames
        The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for
        `Stock.from_frames`. Default: index.txt.
    years : int
        Years to simulate, the interim year included. Default: 31.
    simulations : int
        The number of simulations. Default: 2000, or 100 for a Prost deck.
    seed : int
        The seed of the random numbers. Default: drawn, and logged.
    periods : Mapping[Any, Sequence[int] | str] | str | Series
        Periods to summarise. Default: short: years 1-5 of the rule, medium: 6-15, long: the rest.
    choose_by : str
        The period whose catch and risk pick the best rule of a grid. Default: the last.
    rule : str | Callable[..., Any]
        ices, hockey, constant_f, constant_catch, escapement. Choices: ices, hockey, constant_f, constant_catch,
        escapement, python. Default: 'ices'.
    target_f : Iterable[float] | float | str
        The rule's Fbar, or a grid of them; for a Prost deck, FaboveBpa. Default: fmsy.
    trigger : Iterable[float] | float | str
        The SSB below which the rule changes, in tonnes; or a grid. Default: btrigger.
    closure_ssb : float
        hockey: the SSB at which F has fallen to floor_f, in tonnes. Default: 0.
    floor_f : float
        hockey: the F at and below closure_ssb. Default: 0.
    lookahead : int
        Set the quota to the mean catch of so many years at the rule's F. Default: 0.
    catch : Mapping[int, float] | float | str | Series
        constant_catch: the quota in tonnes; by year, each holds until the next. Default: tac.
    escapement : float
        escapement: the SSB to leave for the year after, in tonnes. Default: bpa.
    cap_f : float
        The highest Fbar that the rule may intend.
    min_f : float
        The lowest Fbar that it may intend above the trigger.
    max_tac : float
        The highest quota, in tonnes.
    low_recruits : float
        Cut F when mean recruitment is below this, in thousands.
    low_years : int
        The years of that mean. Default: 3.
    low_factor : float
        What F is then multiplied by. Default: 0.5.
    max_increase : float
        The largest rise of the quota, in percent.
    max_decrease : float
        Its largest fall, in percent.
    max_increase_tonnes : float
        Its largest rise, in tonnes.
    max_decrease_tonnes : float
        Its largest fall, in tonnes.
    limit_when : str
        When those limits hold: always; or with SSB above the trigger now (above), last year too (stays_above),
        or throughout the forecast (forecast_above). Default: 'above'.
    banking : float
        The percentage of the quota that is banked or borrowed. Default: 0.
    banking_scheme : str
        bank, borrow, alternate or random. Default: 'alternate'.
    advice_interval : int
        Years between new quotas. Default: 1.
    first_quota : float
        The quota of the year after the interim year, if it is known, in tonnes.
    assessment : str | Callable[..., Any]
        shortcut: the truth with errors. xsa or sam: refit the INPUT run to simulated data for each advice.
        Choices: shortcut, xsa, sam, python. Default: 'shortcut'.
    survey_error_factor : float
        For a refit: multiplies the fitted s.d. of the simulated log indices. Default: 1.
    catch_error_cv : float
        For a refit: the CV of the simulated catch at age. Default: as fitted by sam; 0 for xsa.
    forecast_interim : str
        After a refit: how the manager takes the year of the assessment to be fished. Choices: quota,
        status_quo. Default: 'quota'.
    failed_fit : str
        If a refit fails: carry the last estimates forward, or hold the quota. Default: 'carry'.
    write_data : int
        Write the data of one simulation's refit in this year, as an INPUT for xsa or sam.
    write_simulation : int
        That simulation. Default: 1.
    assessment_bias : float
        The share by which the stock is overestimated. Default: 0.
    assessment_cv : float
        The s.d. of the log error on the whole stock. Default: 0.2.
    assessment_rho : float
        Its autocorrelation. Default: 0.5.
    assessment_numbers_cv : Mapping[int, float] | float | str | Series
        A further normal error on the numbers at each age. Default: 0.
    assessment_covariance : Matrix
        Instead, an additive one with this covariance, in thousands.
    assessment_f_cv : Mapping[int, float] | float | str | Series
        A normal error on the estimated F at each age. Default: 0.
    assessment_recruits_cv : float
        A normal error on the year classes on their way. Default: 0.
    truncation : float
        Normal errors are drawn again beyond so many s.d. Default: 2.
    forecast_biology : str
        The weights, M and maturity that the manager forecasts with. Choices: mean, true. Default: 'mean'.
    implementation_bias : float
        The share by which the quota is overfished. Default: 0.
    implementation_cv : float
        The s.d. of the log error on the catch. Default: 0.
    implementation_age_cv : Mapping[int, float] | float | str | Series
        Take the planned numbers at age, with this normal error, not tonnes.
    max_f : float
        The highest Fbar that the fishery can reach. Default: 2.
    density : Iterable[Mapping[str, Any]] | Mapping[str, Any] | str
        Density dependence.
    generators : StrPath
        A Prost recruitment file, instead of the recruitment of [uncertainty].
    operating_model : Iterable[Mapping[str, Any]]
        Other truths under which the rules are tried too.
    trajectories : bool
        Write Prost's files with a line for each simulation. Default: for a Prost deck only.
    detail : bool
        Also write Prost's out.csv, by age. Default: False.
    large_increase : float
        summary.csv counts quota rises above this, in percent. Default: 20.
    large_decrease : float
        And falls above this. Default: 20.
    verbose : bool
        Prost: say how many years of each table are read. Default: False.
    socket : int
        Prost: run in step with a program that connects to this port of 127.0.0.1.
    interim : Mapping[int, str] | str | Series
        The target of the years before the advice year; by year as YEAR=TARGET. Default: 'fmult=1'.
    sigma_ssb : float
        The s.e. of log SSB in the last year, for Bpa and MSY Btrigger. An input with intervals gives its own.
    sr_sets : Table
        Parameter sets, as sr writes them. Default: a bootstrap of the models.
    recruit_rho : float | str
        The autocorrelation of the lognormal errors. Default: that of [eqsim], or estimated from 8 pairs or
        more, or 0.
    noise : bool
        Whether anything varies at all. Default: True.
    start_sd : float
        The s.d. of log SSB at the start, from one error for all ages. Default: the input's own uncertainty;
        else sigma_ssb of [refpts], or 0.2.
    numbers_cv : Mapping[int, float] | float | str | Series
        Instead, independent CVs of the starting numbers; an age's holds for older ones.
    numbers_covariance : Matrix
        Instead, the covariance of their logarithms, ages by ages.
    numbers_bootstrap : Matrix
        Instead, replicates of them in thousands, one a row.
    replicate_f : bool
        Take selection and status quo F from the same replicate of the assessment as the starting numbers.
        Default: True.
    replicate_recruitment : bool
        Take the past SSB from that replicate too, and fit the curve to it if the input has whole histories.
        Default: True.
    survival_noise : bool
        Whether survival has the yearly process error of a SAM fit. Default: True.
    recruitment : str
        ricker, bevholt, segreg, shepherd, geomean: fitted to the pairs; mean: mean_recruits; resample: past
        recruitments; auto: as [sr] says, or else segreg if there are 8 pairs or more, or else mean. Default:
        'auto'.
    follow_sr : bool
        Take the pairs, lag and curves of [sr], as the reference points do. Default: True.
    sr : Table
        Take the recruitment model from a folder that sr wrote, or a CSV of parameter sets.
    recruit_error : str
        Lognormal errors, or resampled residuals. Choices: lognormal, residuals. Default: 'lognormal'.
    recruit_cv : float
        The s.d. of log recruitment about the curve. Default: as fitted.
    recruit_start : str
        Those errors go on from the last residual, from it as if it were last year's (undated), or from none
        (random). Default: 'last'.
    parameter_uncertainty : bool
        Give each simulation a bootstrap set of the curve's parameters. Default: True.
    known_recruits_cv : float
        The CV of recruits given for later years. Default: 0.3.
    rct3_errors : bool
        A year class that RCT3 predicted has the s.e. of that prediction. Default: True.
    draw_filled_in : bool
        Recruits that were filled in with the mean are unknown: the recruitment model gives them. Default: True.
    from_curve : int
        Take so many of the first year's youngest ages from the recruitment model, in place of the assessment.
        Default: 0.
    least_start_sd : float
        An error for all ages raises the s.d. of log SSB from an XSA or ICA to this; 0 for its errors alone.
        Default: sigma_ssb of [refpts], or 0.2; after an ICA, 0.
    weight_cv : Mapping[int, float] | float | str | Series
        The yearly CV of weights at age. Default: 0.
    m_cv : Mapping[int, float] | float | str | Series
        The yearly CV of M at age. Default: 0.
    maturity_cv : Mapping[int, float] | float | str | Series
        The yearly CV of maturity at age. Default: 0.
    selection_cv : Mapping[int, float] | float | str | Series
        The yearly CV of selection at age. Default: 0.
    resample : Iterable[str] | str
        Tables that each year take the values of a past year: weights, m, maturity, selection.
    resample_years : Sequence[int] | str
        The years to resample. Default: the last ten.
    resample_in_order : bool
        Take consecutive years from a random start. Default: False.
    models : Iterable[str] | str
        The curves to fit, from ricker, bevholt, segreg, shepherd, geomean. Default: those of refpts if the
        points are its own, else segreg.
    break_ : float
        Fix the break of segreg at this SSB, in tonnes. Default: estimated.
    weighting : str
        Each resample keeps the model with the highest likelihood, as in msy, or with the lowest AICc. Choices:
        likelihood, aicc. Default: 'likelihood'.
    source : str
        Take a stock's pairs from its SUM file (summary), or from N and the weights (numbers). Default:
        stock_recruit, else the SUM file, else N.
    lag : int
        Years from spawning to recruitment. Default: the first age.
    year_classes : Sequence[int] | str
        Cut the series to these year classes (SSB years), for the curves and the autocorrelation. Default: all.
    remove_years : Iterable[int | str] | int | str
        Year classes (SSB years) left out of the fit, but not of the autocorrelation.
    name : str
        The stock's name in titles. Default: the input's title.
    fbar : Sequence[int] | str
        The ages of Fbar, the reference F. Default: from an R, control, SEN or SUM file.
    fleet_fbar : Mapping[Any, Sequence[int] | str] | str | Series
        The ages of a fleet's own Fbar. Default: fbar.
    plus_group : bool
        Whether the last age is a plus group. Default: True.
    last_age : int
        Collapse the older ages into this one. Default: that of N and F.
    stock_recruit : Table
        Stock-recruit pairs: a CSV of year_class, ssb, recruits, a SUM file, or a stock in an R file. Default:
        from the stock's SUM file, or from N.
    n : Table
        Stock numbers: Lowestoft, an R file, or SAM, TAF or FLR CSV. Default: in the index.
    f : Table
        Fishing mortality, in the same formats. Default: in the index.
    object : str
        The stock to take from an R file: NAME, or LIST/NAME. `icestools check FILE` lists them. Default: the
        only one.
    fit : str
        The a4a or FLSAM fit in an R file that gives N and F. Default: the FLStock's own N and F, or else the
        only fit.
    iteration : int
        The iteration to take from FLR objects that have several. Default: each cell's median.
    selection_years : Sequence[int] | int | str
        Years to average F at age over: how many, or which. Default: 3.
    weight_years : Sequence[int] | int | str
        Years to average weights over. Default: 3.
    biology_years : Sequence[int] | int | str
        Years to average M and maturity over. Default: 3.
    m_years : Sequence[int] | int | str
        Years to average M over. Default: biology_years.
    maturity_years : Sequence[int] | int | str
        Years to average maturity over. Default: biology_years.
    stock_weight_years : Sequence[int] | int | str
        Years to average stock weights over. Default: weight_years.
    catch_weight_years : Sequence[int] | int | str
        Years to average catch, landings and discard weights over. Default: weight_years.
    discard_weight_years : Sequence[int] | int | str
        Years to average discard weights over. Default: catch_weight_years.
    spawning_years : Sequence[int] | int | str
        Years to average the shares of F and M before spawning over. Default: the last year.
    discard_years : Sequence[int] | int | str
        Years to average the discarded share of the catch numbers over, as FLR does. Default: each year's F is
        split before it is averaged.
    rescale_f : bool
        Scale the mean F at age to the last year's Fbar. Default: False.
    first_year : int
        The first forecast year. Default: the year after the last with both F and catches.
    pf : float
        The share of F before spawning, at all ages. Default: from the input.
    pm : float
        The share of M before spawning, at all ages. Default: from the input.
    recruits : Mapping[Any, float] | str | Series
        Recruits by year, in thousands. Default: mean_recruits.
    mean_recruits : float
        Recruits of the other years, in thousands. Default: the geometric mean over recruit_years.
    recruit_years : Sequence[int] | str
        Years of that geometric mean, or of the recruits that stf resamples. Default: all before the forecast;
        the last ten of a simulated SAM fit.
    numbers : Mapping[Any, float] | str | Series
        Starting numbers to replace, by age, in thousands.
    rct3 : Table
        Take recruits from a folder that rct3 wrote, or from its predictions file.
    last_recruits : float | str
        Replace the recruits of the year before the forecast: thousands, or mean for mean_recruits.
    mohn_rho : float | str
        Divide N by 1 + this Mohn's rho: a fraction, or retrospective for the rho of SSB in the run folder.
    mohn_rho_year : int
        The year of that N: the first forecast year, or the one before. Default: the later of the two that has
        an F.
    predicted_se : Mapping[Any, float] | str | Series
        Written with inputs.csv: the log s.e. of the year classes that RCT3 predicted.
    filled_in : Mapping[Any, float] | str | Series
        Written with inputs.csv: the year classes that have mean_recruits, and the share that survives to the
        start.
    marked_numbers : Mapping[Any, float] | str | Series
        Written with inputs.csv: the thousands of those year classes. One with another number counts as given.
    past_ssb : Mapping[Any, float] | str | Series
        Written with inputs.csv: the last years' SSB in tonnes, from which a simulation's first recruits come.
    blim : float
        Blim, in tonnes.
    bpa : float
        Bpa, in tonnes.
    btrigger : float
        MSY Btrigger, in tonnes.
    fmsy : float
        FMSY.
    fpa : float
        Fpa.
    flim : float
        Flim.
    fmsy_lower : float
        The lower end of the FMSY range.
    fmsy_upper : float
        The upper end of the FMSY range.
    tac : float
        The TAC of the year before the advice year, in tonnes.
    advice : float
        The catch advised for that year, in tonnes.
    points_note : str
        A sentence on the reference points, such as their source.
    settings : StrPath | Result
        The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.
    out : StrPath
        The folder for the results and the log. Without it, nothing is written.
    force : bool
        Replace existing files there.
    report : str | Sequence[str]
        Also write a report there: any of html, docx, xlsx, md, tex, txt.
    templates : StrPath
        A folder of Jinja templates that replace the built-in ones.
    workers : int
        Cores to use; the figures do not depend on it. Default: all, up to 4.
    scheduler : str
        Simulate on the workers of this Dask scheduler, such as tcp://HOST:8786.
    resume : bool
        Go on from the blocks that the same call saved before it was stopped. Without `out`, they are saved in
        runs/.

    Returns
    -------
    HcrResult
        Its parts: summary, ssb, catch, f, recruitment, risks, best_rule, rules, performance, set_by, quota,
        assessment, best_under_all, model_verdicts, model_performance, model_summary, model_risks.
    """

def multispecies(
    data: Input | None = None,
    /,
    *,
    likelihood: bool | None = None,
    optimise: bool | None = None,
    switches: StrPath | None = None,
    optimiser: StrPath | None = None,
    trace: str | None = None,
    columns: str | None = None,
    trace_every: int | None = None,
    columns_every: int | None = None,
    initial_state: str | None = None,
    final_state: str | None = None,
    options: StrPath | None = None,
    all_cells: bool | None = None,
    method: Iterable[str] | str | None = None,
    gaussiter: int | None = None,
    gausseps: float | None = None,
    bfgsiter: int | None = None,
    rho: float | None = None,
    lambda_: float | None = None,
    hookeeps: float | None = None,
    hookeiter: int | None = None,
    simanniter: int | None = None,
    t: float | None = None,
    rt: float | None = None,
    nt: int | None = None,
    ns: int | None = None,
    vm: float | None = None,
    cstep: float | None = None,
    simanneps: float | None = None,
    seed: int | None = None,
    settings: StrPath | Result | None = None,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> MultispeciesResult:
    """Run a Gadget 2 or Bormicon model: stocks by area, age and length that grow and are fished and, in Bormicon,
    migrate and eat each other. INPUT is the main file, whose content tells which kind it is, or its folder;
    within $BORMICON_DATA_DIR if that is set. Printed files go to the run's folder, as does a Gadget model's
    params.out.

    Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its
    default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result.

    Parameters
    ----------
    data : path, Stock, Result, DataFrame or dict of DataFrames
        The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for
        `Stock.from_frames`. Default: main.
    likelihood : bool
        Give the likelihood of each parameter set. Default: False.
    optimise : bool
        Minimise the likelihood over the switches. Default: False.
    switches : StrPath
        The switch file, which Gadget calls the parameter file. Default: the model's values.
    optimiser : StrPath
        A file of the optimisers' keywords; Gadget's also chooses the methods.
    trace : str
        Write each simulation's switches and likelihood to this file.
    columns : str
        The same under a header row.
    trace_every : int
        Write only every Nth simulation to -o. Default: 1.
    columns_every : int
        Write only every Nth simulation to -co. Default: 1.
    initial_state : str
        Write the initial state to this file.
    final_state : str
        Write the final state to this file.
    options : StrPath
        A file of further options.
    all_cells : bool
        Keep the fit to every cell of a large age-length table, in place of its sums by age and by length.
        Default: False.
    method : Iterable[str] | str
        The optimisers, each starting where the last one ended. Choices: gauss, bfgs, hooke, annealing. Default:
        'gauss'.
    gaussiter : int
        The most Gauss-Newton iterations. Default: 300.
    gausseps : float
        Stop when three gain less than this share of the total. Default: 1e-08.
    bfgsiter : int
        The most quasi-Newton iterations. Default: 1000.
    rho : float
        What Hooke and Jeeves multiplies its steps by. Default: 0.5.
    lambda_ : float
        Its first step, as a share; 0 for rho. Default: 0.
    hookeeps : float
        Its smallest step, as a share. Default: 1e-06.
    hookeiter : int
        Its most simulations. Default: 5000.
    simanniter : int
        The most simulations of annealing. Default: 2000.
    t : float
        Its first temperature. Default: 100.
    rt : float
        What the temperature is multiplied by. Default: 0.85.
    nt : int
        Adjustments of the steps at each temperature. Default: 10.
    ns : int
        Rounds of moves between adjustments. Default: 15.
    vm : float
        The first step. Default: 1.
    cstep : float
        How strongly steps are adjusted. Default: 2.
    simanneps : float
        Stop when four temperatures end this close. Default: 0.0001.
    seed : int
        The seed of the random numbers. Default: drawn, and logged.
    settings : StrPath | Result
        The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.
    out : StrPath
        The folder for the results and the log. Without it, nothing is written.
    force : bool
        Replace existing files there.
    report : str | Sequence[str]
        Also write a report there: any of html, docx, xlsx, md, tex, txt.
    templates : StrPath
        A folder of Jinja templates that replace the built-in ones.
    workers : int
        Cores to use; the figures do not depend on it. Default: all, up to 4.
    scheduler : str
        Simulate on the workers of this Dask scheduler, such as tcp://HOST:8786.

    Returns
    -------
    MultispeciesResult
        Its parts: biomass, consumption, catch, recruitment, by_age, likelihood, fits, components, survey_lines,
        length_distributions, age_distributions, stock_shares, switches, best_set, converged.
    """
