"""Tiny Bormicon decks, written to the current folder. Years start at 2000, ages at 1, and lengths at 10 by 2."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from support import write

from icestools.ecosystem.simulation import populate, simulate
from icestools.ecosystem.state import State
from icestools.errors import collecting_warnings
from icestools.formats.bormicon.main import read_model


def words(values):
    return " ".join(map(repr, np.ravel(values).tolist()))


def lines(matrix):
    return "".join(f"\n{words(row)}" for row in matrix) + "\n"


@dataclass
class Simulated:
    """By stock, arrays by (numbers or biomass, area, age, length). `seen` is the last step before its ageing."""

    seen: dict
    final: dict
    warnings: str


class Deck:
    """Each method that adds something rewrites `main`. The temperature is 5."""

    def __init__(self, steps=1, months=(12,), sizes=(1,)):
        self.months = months
        self.areas = list(range(1, len(sizes) + 1))
        self.file_count = 0
        self.times = [(2000 + time // len(months), time % len(months) + 1) for time in range(steps)]
        self.sections = dict.fromkeys(("stockfiles", "otherfoodfiles", "totalfleet", "linearfleet"), "")
        self.sections |= {"printing": "", "likelihood": ""}
        year, step = self.times[-1]
        clock = f"firstyear 2000 firststep 1 lastyear {year} laststep {step} notimesteps {len(months)} {words(months)}"
        area = f"areas {words(self.areas)} size {words(sizes)} temperature {self.table([5] * len(sizes))}"
        self.head = f"timefile {self.file(clock)} areafile {self.file(area)}\n"
        self.add("stockfiles", "")

    def file(self, text):
        """Write a new file, and return its name."""
        self.file_count += 1
        write(f"f{self.file_count}", text + "\n")
        return f"f{self.file_count}"

    def table(self, row):
        """The same row for every year and step."""
        return lines([[*time, *row] for time in self.times])

    def add(self, section, entry):
        self.sections[section] += f" {entry}"
        write("main", self.head + "".join(f"{key} {text}\n" for key, text in self.sections.items()))

    def stock(self, name, numbers, weights=1, areas=None, age=1, dl=2, bands=None, m=0, groups=None, shape="", **does):
        """`numbers` is by (area, age, length). `does` holds the text after doesgrow 1 and the like; `eaten` too."""

        def flag(key, keyword=None):
            return f"\n{keyword or 'does' + key} " + (f"1 {does[key]}\n" if key in does else "0\n")

        numbers = np.array(numbers, dtype=float)
        weights = np.broadcast_to(weights, numbers.shape)
        area_count, ages, count = numbers.shape
        edges = 10 + dl * np.arange(count + 1)
        grid = f"minage {age} maxage {age + ages - 1} minlength 10 maxlength {edges[-1]} dl {dl}"
        lower, upper = np.transpose(bands or [(10, edges[-1])] * ages)
        files = [self.file(lines(table.T)) for pair in zip(numbers, weights, strict=True) for table in pair]
        text = (
            f"livesonareas {words(areas or self.areas)} {grid} lowerabslength {words(lower)} "
            f"upperabslength {words(upper)} growthandeatlengths {words(groups or edges)} {flag('grow')} "
            f"naturalmortality {f'{m} ' * ages} iscaught 0 {flag('eaten', 'iseaten')} {flag('eat')} "
            f"initialconditions {grid} agemultiple {'1 ' * ages} distribution {'1 ' * ages * area_count} {shape} "
            f"files {' '.join(files)} {''.join(map(flag, ('migrate', 'mature', 'move', 'renew', 'spawn')))}"
        )
        self.add("stockfiles", f"{name} {self.file(text)}")

    def growth(self, shares, groups, gain=0, power=0):
        """Every fish jumps by these shares, and gains `gain` on average."""
        files = f"{self.file(self.table([0] * groups))} {self.file(self.table([gain] * groups))} "
        head = f"resolution 1 maxmeangrowth 1 maxlengthgroupgrowth {len(shares)} power {power}"
        matrix = self.file(f"{head} distribution {lines([shares])}")
        return f"growthfunctionnumber 2 growthfiles {files * len(self.areas)} growthimplementfile {matrix}"

    def migration(self, *matrices, ages=None, terms=""):
        """A matrix for all ages, or one for each row of `ages`."""
        numbers = range(1, len(matrices) + 1)
        text = f"{'ages' + lines(ages) if ages else ''} matrixnumbers {self.table(numbers)} {terms}\nmigrationmatrices"
        text += "".join(f" {number} {lines(matrix)}" for number, matrix in zip(numbers, matrices, strict=True))
        return f"AgeDependentMigration {int(bool(ages))} migrationfile {self.file(text)}"

    def other(self, section, name, amounts, suitability=""):
        """A fleet or other food of length 15, in all areas."""
        text = f"livesonareas {words(self.areas)} lengths 10 20 {suitability} amount {self.table(amounts)}"
        self.add(section, f"{name} {self.file(text)}")

    def printers(self, *blocks):
        self.add("printing", self.file("".join(f"{block} YearsAndSteps all all\n" for block in blocks)))

    def component(self, text, weight=1):
        self.add("likelihood", f"{self.file(text)} {weight}")

    def model(self):
        return read_model(Path("main"))

    def simulate(self, switches=None):
        warnings, seen = [], {}
        with collecting_warnings(warnings):
            model = self.model()
            state = State(model, np.array([model.switches.values if switches is None else switches], dtype=float))

            def fish():
                return {name: cells[:, 0].copy() for name, cells in state.fish.items()}

            populate(state)
            simulate(state, [lambda: seen.update(fish())])
        return Simulated(seen=seen, final=fish(), warnings="\n".join(warnings))
