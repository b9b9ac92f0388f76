"""The tutorial's Word report against `python -c "import numpy"`. Run: python tests/benchmarks/report.py"""

import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from timing import NUMPY, ROOT, icestools, once, side_by_side

TUTORIAL = ROOT / "docs" / "guides" / "tutorial.md"


def tutorial_report(folder):
    """Make the runs of the tutorial's report in `folder`, and return the report's arguments."""
    shutil.copytree(ROOT / "standard_datasets" / "sam_roundfish", folder, copy_function=shutil.copyfile)
    lines = re.findall(r"^icestools (.* --out \S+)$", TUTORIAL.read_text(encoding="utf-8"), re.MULTILINE)
    commands = [shlex.split(line) for line in lines]
    report = next(command for command in commands if command[0] == "report")
    for command in commands[: commands.index(report)]:
        if command[-1] in report:
            subprocess.run([sys.executable, "-m", "icestools", *command], cwd=folder, check=True, capture_output=True)
    return report[:-2]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        stock = Path(scratch, "stock")
        arguments = tutorial_report(stock)
        jobs = {"import numpy": partial(once, NUMPY), "report": partial(once, icestools(*arguments), stock)}
        side_by_side(jobs, 1)
        costs = side_by_side(jobs, 5)
    for name, cost in costs.items():
        ratio = cost.seconds / costs["import numpy"].seconds
        print(f"{name:14} {cost.seconds:6.3f} s {ratio:6.1f} x {cost.megabytes:6.0f} MB")
