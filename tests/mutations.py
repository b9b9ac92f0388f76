"""Seeded damage to sample files, and the rule that every outcome must keep."""

import math
import os
import random
import re
from pathlib import Path

# Raise it for a long search: ICESTOOLS_FUZZ=50 python -m pytest -k fuzz
EFFORT = int(os.environ.get("ICESTOOLS_FUZZ", "1"))
_WORDS = (
    b"0",
    b"-1",
    b"1",
    b"2",
    b"0.5",
    b"1e9",
    b"1e25",
    b"1e-300",
    b"1e999",
    b"nan",
    b"inf",
    b"NA",
    b"x",
    b"1,5",
    b"",
)
_GAP = re.compile(rb"(?<![^\s,;])(?:NA|nan|-[\d.]+|0)(?![^\s,;])")
_BYTES = (b"\0", b"\xff", b"\n", b",", b";", b'"', b" ", b"\t", b"#", b"-", b".", b"\x1a")


def mutated(data, rng):
    """`data` with one fault: a word replaced, a line lost, doubled or moved, a byte added, or the end cut off."""
    lines = data.splitlines(keepends=True) or [b""]
    position = rng.randrange(len(data) + 1)
    # Headers decide most, so they are hit as often as all the rest.
    row = rng.randrange(min(len(lines), rng.choice((8, len(lines)))))
    kind = rng.randrange(10)
    words = list(re.finditer(rb"[^\s,;]+", lines[row]))
    if kind < 5 and words:
        word = rng.choice(words)
        lines[row] = lines[row][: word.start()] + rng.choice(_WORDS) + lines[row][word.end() :]
    elif kind == 5:
        lines.insert(row, lines[row])
    elif kind == 6:
        lines.insert(rng.randrange(len(lines)), lines.pop(row))
    elif kind == 7:
        return data[:position] + rng.choice(_BYTES) + data[position:]
    elif kind == 8:
        return data[:position]
    else:
        del lines[row]
    return b"".join(lines)


def fuzz(run, command, names, rounds, gaps_show=False):
    """Run `command` on damaged copies of the files. A figure that the clean run has may be lost only with a warning,
    or, if the command shows its input (`gaps_show`), where the damage marks a value as missing.
    """
    rng, clean = random.Random(command), run(command)
    known = {key for key, value in clean.figures.rows.items() if not math.isnan(value)}
    for number in range(rounds * EFFORT):
        path = Path(rng.choice(sorted(map(str, names))))
        original = path.read_bytes()
        damaged = mutated(original, rng)
        path.write_bytes(damaged)
        outcome = run(f"{command} --force", out="fuzzed")
        context = f"round {number}, {path.absolute()}: {outcome.stderr}"
        has_new_warning = outcome.stderr.count("Warning") > clean.stderr.count("Warning")
        has_new_gap = gaps_show and len(_GAP.findall(damaged)) > len(_GAP.findall(original))
        if outcome.status:
            assert "Error: " in outcome.stderr, context
        elif not (has_new_warning or has_new_gap):
            lost = [key for key, value in outcome.figures.rows.items() if math.isnan(value) and key in known]
            assert not lost, f"{context} NaN in {lost[:3]}"
        path.write_bytes(original)
