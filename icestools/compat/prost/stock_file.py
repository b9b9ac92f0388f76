"""stock.dat: years, ages, reference points and the names of the other files."""

from dataclasses import dataclass

from icestools.compat.prost.control import Control
from icestools.compat.prost.words import Words
from icestools.core import limits
from icestools.core.arrays import inclusive
from icestools.formats.text.file import TextFile
from icestools.simulation.management.simulation_summary import SummaryOptions


@dataclass(frozen=True, eq=False, kw_only=True)
class StockFile:
    """What stock.dat sets, and the files that it names. It names at most one of `density` and `historic`."""

    control: Control
    population: TextFile
    recruitment: TextFile
    management: TextFile
    density: TextFile | None
    historic: TextFile | None


def read_stock_file(file: TextFile) -> StockFile:
    words = Words(file)
    control = _read_control(words)
    population = words.named_file("population")
    recruitment = words.named_file("recruitment")
    management = words.named_file("management")
    words.expect("weightandmaturity")
    option = words.expect("initial", "density", "historic")
    biology = None if option == "initial" else words.named_file("file")
    words.close()
    return StockFile(
        control=control,
        population=population,
        recruitment=recruitment,
        management=management,
        density=biology if option == "density" else None,
        historic=biology if option == "historic" else None,
    )


def _read_control(words: Words) -> Control:
    name = words.word("name")
    first = words.integer("firstyear", 0, 9998)
    most = limits.FORECAST_YEARS
    last = words.integer("lastyear", first + 1, first + most - 1, way_out=f"A run has 2 to {most} years.")
    extra_years = words.bare_integer("extrayears", 0, most) if words.accept("extrayears") else 0

    youngest = words.integer("minage", 0, limits.AGES - 1)
    oldest = words.integer("maxage", youngest + 1, limits.AGES)
    fbar_first = words.integer("fbarmin", youngest, oldest)
    fbar_last = words.integer("fbarmax", fbar_first, oldest)

    points = {keyword: words.number(keyword) for keyword in ("bpa", "blim", "flim")}
    if points["blim"] > points["bpa"] > 0:
        words.line.warn(f"blim ({points['blim']:g}) is above bpa ({points['bpa']:g}). Are they swapped?")
    large_increase = words.percent("maxthreshold", out_of_reach=1000)
    large_decrease = words.percent("minthreshold", out_of_reach=100)
    max_f = words.number("maxf")

    way_out = f"The rule sets the fishing of {first + 1}-{last}: summarise some or all of those years."
    summary_first = words.integer("summarystart", first + 1, last, way_out=way_out)
    summary_last = words.integer("summaryend", summary_first, last, way_out=way_out)
    return Control(
        name=name,
        summary=SummaryOptions(
            years=inclusive(first, last),
            period=inclusive(summary_first, summary_last),
            points=points,
            large_increase=large_increase,
            large_decrease=large_decrease,
        ),
        ages=inclusive(youngest, oldest),
        fbar_ages=inclusive(fbar_first, fbar_last),
        max_f=max_f,
        extra_years=extra_years,
    )
