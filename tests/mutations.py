"""Seeded damage to sample files, and the rule that every outcome must keep."""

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
    lines, place = data.splitlines(keepends=True) or [b""], rng.randrange(len(data) + 1)
    # Headers decide most, so they are hit as often as all the rest.
    row = rng.randrange(min(len(lines), rng.choice((8, len(lines)))))
    kind = rng.randrange(10)
    if kind < 5 and (words := list(re.finditer(rb"[^\s,;]+", lines[row]))):
        word = rng.choice(words)
        lines[row] = lines[row][: word.start()] + rng.choice(_WORDS) + lines[row][word.end() :]
    elif kind == 5:
        lines.insert(row, lines[row])
    elif kind == 6:
        lines.insert(rng.randrange(len(lines)), lines.pop(row))
    elif kind == 7:
        return data[:place] + rng.choice(_BYTES) + data[place:]
    elif kind == 8:
        return data[:place]
    else:
        del lines[row]
    return b"".join(lines)


def fuzz(run, command, names, rounds, gaps_show=False):
    """Run `command` on damaged copies of the files. A figure that the clean run has may be lost only with a warning,
    or, if the command shows its input (`gaps_show`), where the damage marks a value as missing.
    """
    rng, clean = random.Random(command), run(command)
    known = {key for key, value in clean.figures.rows.items() if value == value}
    for number in range(rounds * EFFORT):
        path = Path(rng.choice(sorted(map(str, names))))
        original = path.read_bytes()
        path.write_bytes(damaged := mutated(original, rng))
        outcome = run(f"{command} --force", out="fuzzed")
        story = f"round {number}, {path.absolute()}: {outcome.stderr}"
        if outcome.status:
            assert "Error: " in outcome.stderr, story
        elif outcome.stderr.count("Warning") <= clean.stderr.count("Warning") and not (
            gaps_show and len(_GAP.findall(damaged)) > len(_GAP.findall(original))
        ):
            lost = [key for key, value in outcome.figures.rows.items() if value != value and key in known]
            assert not lost, f"{story} NaN in {lost[:3]}"
        path.write_bytes(original)
