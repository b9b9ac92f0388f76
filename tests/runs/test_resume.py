"""Long runs: saved blocks, `--resume` and progress."""

import re
import threading
from pathlib import Path

import numpy as np
import pytest
from support import DATASETS, read, write

import icestools
from icestools.cli import progress
from icestools.errors import UsageError, warn
from icestools.parallel.backlog import Backlog
from icestools.runs import fingerprint, saved_blocks
from icestools.runs.block_files import packed, read_block
from icestools.simulation.blocks import BlockResult, blocks_of, small_blocks_of
from icestools.simulation.management.task import BlockTask, SimulatedBlock

pytestmark = pytest.mark.filterwarnings("ignore::icestools.IcesWarning")

GRID = "hcr --target-f 0.2,0.3,0.4,0.5 --simulations 30 --years 4 --workers 1"
SEEDED = f"{GRID} --seed 5"
MODELS = "\n[[hcr.operating_model]]\nname = 'more M'\nm_factor = 1.2\n"


class Blocks:
    """Counts the blocks that are simulated here, and presses Ctrl-C after `stop_after` of them."""

    count, stop_after = 0, None


@pytest.fixture
def blocks(haddock, monkeypatch):
    state, real = Blocks(), BlockTask.__call__

    def simulate(task, item):
        if state.count == state.stop_after:
            state.count, state.stop_after = 0, None
            raise KeyboardInterrupt
        state.count += 1
        warn(f"From rule {item[0]}.")
        return real(task, item)

    monkeypatch.setattr(BlockTask, "__call__", simulate)
    return state


@pytest.fixture
def stop(blocks, run, monkeypatch):
    """Run a command as if it were long, and stop it after some blocks."""

    def call(command, after=3, out="out"):
        blocks.count, blocks.stop_after = 0, after
        with monkeypatch.context() as patch:
            patch.setattr(saved_blocks, "JUDGING_SECONDS", 0)
            patch.setattr(saved_blocks, "LONG_SECONDS", 0)
            stopped = run(command, out=out)
        assert stopped.status == 130, stopped.stderr
        return stopped

    return call


def unfinished():
    return sorted(Path().rglob("unfinished-*"))


def warnings_of(done):
    return [line for line in done.stderr.splitlines() if line.startswith("Warning")]


@pytest.mark.parametrize("more", ["", "--trajectories --detail"])
def test_a_resumed_run_equals_an_uninterrupted_one(stop, blocks, run, more):
    stopped = stop(f"{SEEDED} {more}")
    assert "3 of 4 blocks are saved in" in stopped.stderr and stopped.stderr.rstrip().endswith("--resume")
    resumed = run(f"{SEEDED} {more} --resume", out="out")
    assert blocks.count == 1 and "3 of 4 blocks are done" in resumed.stderr and not unfinished()
    whole = run(f"{SEEDED} {more}")
    np.testing.assert_equal(resumed.figures.rows, whole.figures.rows)
    assert warnings_of(resumed) == warnings_of(whole) and "Warning: From rule 0." in warnings_of(resumed)
    names = {path.name for path in whole.folder.iterdir()}
    assert names == {path.name for path in resumed.folder.iterdir()} and (len(names) > 10) == bool(more)
    for name in names - {"results.csv", "run.json", "hcr.log"}:
        assert (resumed.folder / name).read_bytes() == (whole.folder / name).read_bytes()
    assert "resume =" not in read("out/hcr.log")


def test_a_drawn_seed_is_found_again_in_the_default_folder_also_after_a_second_stop(stop, blocks, run):
    stop(GRID, after=1, out=False)
    assert "3 of 4 blocks are saved" in stop(f"{GRID} --resume", after=2, out=False).stderr
    assert run(f"{GRID} --resume", out=False).status == 0 and blocks.count == 1
    (folder,) = Path("runs").iterdir()
    assert icestools.rerun(folder)[1]


def test_operating_models_are_one_list_of_blocks_with_one_progress(stop, blocks, run, monkeypatch):
    write("icestools.toml", read("icestools.toml") + MODELS)
    assert "6 of 8 blocks are saved" in stop(SEEDED, after=6).stderr
    reports = []
    monkeypatch.setattr(progress.Display, "__call__", lambda _, *report: reports.append(report))
    resumed = run(f"{SEEDED} --resume", out="out")
    assert [report[1:] for report in reports if report[0] == "Simulating"] == [(6, 8), (7, 8), (8, 8)]
    whole = run(SEEDED)
    np.testing.assert_equal(resumed.figures.rows, whole.figures.rows)
    assert warnings_of(resumed) == warnings_of(whole)


def test_a_rerun_resumes(stop, blocks, run):
    assert run(GRID, out="first").status == 0
    stop("rerun first --workers 1")
    assert run("rerun first --workers 1 --resume", out="out").status == 0 and blocks.count == 1
    assert run("stf", out="forecast").status == 0
    assert "nothing to resume" in run("rerun forecast --resume").stderr


@pytest.mark.parametrize("change", ["setting", "seed", "input", "version"])
def test_the_blocks_of_another_run_are_not_used(stop, blocks, run, monkeypatch, change):
    command = SEEDED if change == "seed" else GRID
    stop(command)
    if change == "setting":
        command, expected = command.replace("--years 4", "--years 5"), "another run: years was 4 and is 5.\n"
    elif change == "seed":
        command, expected = f"{GRID} --seed 6", "another run: seed was 5 and is 6.\n"
    elif change == "input":
        write("index.txt", read("index.txt") + "\n")
        expected = "another run: the input differs in index.txt.\n"
    else:
        monkeypatch.setattr(fingerprint, "__version__", "99")
        expected = f"another run: icestools was {icestools.__version__} and is 99.\n"
    done = run(f"{command} --resume", out="out")
    assert done.status == 0 and expected in done.stderr
    assert blocks.count == 4 and len(unfinished()) == 1


def test_damaged_and_misplaced_blocks_are_done_again(stop, blocks, run):
    stop(SEEDED)
    first, second, third = sorted(unfinished()[0].glob("*.npz"))
    sound = first.read_bytes()
    third.write_bytes(sound)
    first.write_bytes(sound[:500] + bytes([sound[500] ^ 1]) + sound[501:])
    second.write_bytes(second.read_bytes()[:-100])
    resumed = run(f"{SEEDED} --resume", out="out")
    assert "done again: 3" in resumed.stderr and blocks.count == 4
    np.testing.assert_equal(resumed.figures.rows, run(SEEDED).figures.rows)


def test_two_runs_have_their_own_folders_and_the_furthest_is_resumed(stop, blocks, run):
    stop(GRID, after=3)
    assert "With --resume it could go on" in stop(GRID, after=1).stderr
    assert len(unfinished()) == 2
    assert run(f"{GRID} --resume", out="out").status == 0 and blocks.count == 1


@pytest.mark.parametrize("text", ["", "[]", '{"format": 1, "drawn": {"hcr.seed": -1}}'])
def test_nothing_to_resume(blocks, run, text):
    Path("out/unfinished-hcr-1").mkdir(parents=True)
    write("out/unfinished-hcr-1/unfinished.json", text)
    done = run(f"{GRID} --resume", out="out")
    assert done.status == 0 and "Nothing to resume in out" in done.stderr and len(unfinished()) == 1


def test_a_short_run_leaves_nothing_and_says_nothing(blocks, run, monkeypatch):
    monkeypatch.setattr(saved_blocks, "JUDGING_SECONDS", 1e9)
    blocks.stop_after = 3
    stopped = run(GRID)
    assert "Nothing was written" in stopped.stderr and not stopped.folder.exists()
    assert "resume" not in run(GRID).stderr


def test_a_run_goes_on_when_its_blocks_cannot_be_saved(blocks, run, monkeypatch):
    monkeypatch.setattr(saved_blocks, "MOST_BYTES", 10)
    done = run(f"{GRID} --resume")
    assert done.status == 0 and done.stderr.count("no more blocks are saved") == 1 and not unfinished()


def test_from_python(blocks, run):
    values = {"target_f": [0.2, 0.3, 0.4], "simulations": 30, "years": 4, "seed": 1, "workers": 1}
    blocks.stop_after = 2
    with pytest.raises(KeyboardInterrupt, match="resume=True"):
        icestools.hcr(**values, resume=True)
    resumed = icestools.hcr(**values | {"workers": 2}, resume=True)
    assert blocks.count == 1 and not unfinished()
    np.testing.assert_equal(resumed.figures.rows, icestools.hcr(**values).figures.rows)
    with pytest.raises(UsageError, match="rule is a Python function"):
        icestools.hcr(rule=lambda stock: stock.ssb, resume=True)


def test_an_assessment_that_is_made_again_is_the_same_input(blocks, run):
    values = {"target_f": [0.2, 0.3], "simulations": 30, "years": 4, "trigger": 1e5, "workers": 1, "resume": True}
    blocks.stop_after = 1
    with pytest.raises(KeyboardInterrupt):
        icestools.hcr(icestools.xsa(DATASETS / "simulated_cod"), **values)
    icestools.hcr(icestools.xsa(DATASETS / "simulated_cod"), **values)
    assert blocks.count == 1


def test_a_block_file_holds_only_plain_data(tmp_path):
    path = tmp_path / "block.npz"
    value = SimulatedBlock({"step": np.array([[1, 2]], np.int8), "ssb": np.array([np.nan, -0.0])}, [b"a", b"", None])
    packed(BlockResult(value, ["Þ"])).write(path, "one")
    back = read_block(path, "one", [SimulatedBlock])
    np.testing.assert_equal(back.value, value)
    assert back.value.totals["step"].dtype == np.int8 and back.warnings == ["Þ"]
    assert read_block(path, "one", []) is None
    with pytest.raises(TypeError, match="not plain data"):
        packed(BlockResult(np.array([print]), []))


def test_a_block_is_saved_without_waiting_for_those_before_it():
    arrivals = []
    Backlog(3, window=3, arrived=lambda *arrival: arrivals.append(arrival)).deliver(2, "last")
    assert arrivals == [(2, "last")]


@pytest.mark.parametrize(("count", "size"), [(23, 5), (2600, 240)])
def test_small_blocks_have_the_random_numbers_of_the_usual_ones(count, size):
    def draws(blocks):
        streams = [block.stream("errors") for block in blocks]
        each = [
            (s.normal(2), s.bits(2), [s.drawn_by(lambda rng, n: np.resize(rng.permutation(7), n))]) for s in streams
        ]
        return np.hstack([np.vstack(parts) for parts in each])

    small = draws(small_blocks_of(1, count, size))
    np.testing.assert_equal(small, draws(blocks_of(1, count)))
    assert len(set(small[0])) == count and np.ptp(np.bincount(small[-1].astype(int))) <= 2


def test_the_time_left_comes_from_the_parts_done_in_this_run():
    times = {"name": "", "total": 100, "done_at_start": 50, "started_at": 0.0}
    assert progress.Stage(done=50, reported_at=0.0, **times).times(30) == "30 s so far, time left not yet known"
    # Ten parts in 20 minutes leave 80 minutes for forty, of which one has passed.
    assert progress.Stage(done=60, reported_at=1200.0, **times).times(1260) == "21 min so far, about 1 h 19 min left"


def test_a_log_gets_a_line_before_any_part_is_done(monkeypatch):
    lines, printed = [], threading.Event()
    monkeypatch.setattr(progress, "_FIRST_LINE_SECONDS", 0)
    monkeypatch.setattr(progress.click, "echo", lambda line, err: (lines.append(line), printed.set()))
    display = progress.ProgressLines()
    display("Simulating", 0, 8)
    assert printed.wait(30)
    display.close()
    assert re.fullmatch(r"Simulating: 0 of 8 done, \d+ s so far, time left not yet known\.", lines[0])
