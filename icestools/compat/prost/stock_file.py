"""stock.dat: years, ages, reference points and the names of the other files."""

from dataclasses import dataclass

from icestools.compat.prost.control import Control
from icestools.compat.prost.words import Words
from icestools.core import limits
from icestools.core.arrays import inclusive
from icestools.formats.text.file import TextFile


@dataclass(frozen=True, eq=False)
class Parts:
    """`option` is initial, density or historic; the last two have a `biology` file."""

    population: TextFile
    recruitment: TextFile
    management: TextFile
    option: str
    biology: TextFile | None


def read_control(file: TextFile) -> tuple[Control, Parts]:
    words = Words(file)
    name = words.word("name")
    first = words.integer("firstyear", 0, 9998)
    last = words.integer(
        "lastyear", first + 1, first + limits.FORECAST_YEARS - 1, f"A run has 2 to {limits.FORECAST_YEARS} years."
    )
    extra = words.bare_integer("extrayears", 0, limits.FORECAST_YEARS) if words.has("extrayears") else 0
    youngest = words.integer("minage", 0, limits.AGES - 1)
    oldest = words.integer("maxage", youngest + 1, limits.AGES)
    fbar_from = words.integer("fbarmin", youngest, oldest)
    fbar_ages = inclusive(fbar_from, words.integer("fbarmax", fbar_from, oldest))
    points = {keyword: words.number(keyword) for keyword in ("bpa", "blim", "flim")}
    if points["blim"] > points["bpa"] > 0:
        words.line.warn(f"blim ({points['blim']:g}) is above bpa ({points['bpa']:g}). Are they swapped?")
    rise, fall = words.percent("maxthreshold", 1000), words.percent("minthreshold", 100)
    max_f = words.number("maxf")
    advice = f"The rule sets the fishing of {first + 1}-{last}: summarise some or all of those years."
    summary_from = words.integer("summarystart", first + 1, last, advice)
    summary = inclusive(summary_from, words.integer("summaryend", summary_from, last, advice))
    population, recruitment, management = map(words.named_file, ("population", "recruitment", "management"))
    words.expect("weightandmaturity")
    option = words.expect("initial", "density", "historic")
    biology = None if option == "initial" else words.named_file("file")
    words.close()
    years, ages = inclusive(first, last), inclusive(youngest, oldest)
    return (
        Control(name, years, extra, ages, fbar_ages, points, rise, fall, max_f, summary),
        Parts(population, recruitment, management, option, biology),
    )
