"""An assessment's uncertainty on its way through Python, logs and run folders, and what makes it stale."""

import json
import random
import shutil
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from mutations import EFFORT, mutated
from r_samples import R_DATA
from support import edit, read, write

import icestools
from icestools.api.in_memory import input_path
from icestools.assessment.result import Assessment
from icestools.commands.base import Run
from icestools.commands.loading.stock import aligned_stock, assessed_stock, chosen_stock
from icestools.commands.shared import hand_over
from icestools.core import history
from icestools.core.staleness import after_change
from icestools.core.stock import Role
from icestools.core.uncertainty import Replicates, StoredReplicates, Uncertainty
from icestools.errors import IcesWarning, InputError, collecting_warnings
from icestools.formats import stock_files
from icestools.runs import files
from icestools.runs.plain import to_plain
from icestools.settings import stock as s_stock
from icestools.settings.model import Settings

pytestmark = pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")


@pytest.fixture
def fits(run):
    for name in ("herring", "gadoid"):
        shutil.copy(R_DATA / f"sam_{name}.rds", f"{name}.rds")


def through_a_log(stock):
    source = files.Files()
    with files.using(source):
        return stock_files.read_stock(input_path(stock, source))


def write_run_folder(fit):
    """The folder of an assessment that has the fit's estimates and uncertainty."""
    settings = Settings(s_stock.DATA, {})
    found = chosen_stock(Path(fit), settings)
    totals = history.from_assessment(aligned_stock(found, settings), found.fbar_ages)
    assessment = Assessment(stock=found.stock, history=totals, uncertainty=found.uncertainty)
    run = Run(id="run", command="sam", paths=(), settings=settings, output=None)
    hand_over.add_estimates(run.figures, assessment)
    hand_over.write_folder(run, assessment)
    Path("run").mkdir()
    for name, content in run.files.items():
        Path("run", name).write_bytes(content)
    return found


def reread_run_folder():
    warnings = []
    with collecting_warnings(warnings):
        return assessed_stock(Path("run/index.txt"), Settings(s_stock.DATA, {})).uncertainty, warnings


def replicates(years, ages):
    generator = np.random.default_rng(1)
    tables = {role: generator.random((len(years), len(ages), 3)) for role in (Role.N, Role.F, Role.M)}
    return Uncertainty(estimates=StoredReplicates(stored=Replicates(years=years, ages=ages, tables=tables)))


@pytest.mark.usefixtures("fits")
class TestKept:
    def test_a_stock_from_python_keeps_every_digit(self):
        original, found = stock_files.read_stock(Path("gadoid.rds")), through_a_log(icestools.read_stock("gadoid.rds"))
        assert to_plain(found.uncertainty) == to_plain(original.uncertainty)
        assert (found.fbar_ages, found.plus_group) == (original.fbar_ages, True)

    def test_so_do_replicates(self):
        uncertainty = replicates(range(1998, 2026), range(7))
        found = through_a_log(replace(icestools.read_stock("herring.rds"), uncertainty=uncertainty))
        assert to_plain(found.uncertainty) == to_plain(uncertainty)

    @pytest.mark.parametrize("fit", ["herring.rds", "gadoid.rds"])
    def test_file_stock_and_run_folder_give_one_forecast(self, fit):
        original = write_run_folder(fit)
        uncertainty, warnings = reread_run_folder()
        assert (to_plain(uncertainty), warnings) == (to_plain(original.uncertainty), [])
        options = {"simulations": 51, "seed": 1, "multipliers": [1]}
        expected = icestools.stf(fit, **options).figures.rows
        for other in (icestools.read_stock(fit), "run"):
            assert icestools.stf(other, **options).figures.rows == pytest.approx(expected, rel=1e-12, nan_ok=True)

    @pytest.mark.parametrize("given", [str, icestools.read_stock])
    def test_a_log_reruns_without_the_r_file(self, run, given):
        icestools.stf(given("herring.rds"), simulations=51, multipliers=[1], out="first")
        Path("herring.rds").unlink()
        assert "are identical" in run("rerun first/stf.log").stdout


@pytest.mark.usefixtures("fits")
class TestStale:
    def test_other_numbers_from_python_drop_all_of_it(self):
        stock = icestools.read_stock("herring.rds")
        with pytest.warns(IcesWarning, match="other stock numbers.*uncertainty no longer applies"):
            assert stock.with_frames(n=stock.to_frames()["n"] * 2).uncertainty is None

    def test_other_weights_drop_only_what_rests_on_them(self):
        stock = icestools.read_stock("gadoid.rds")
        with pytest.warns(IcesWarning, match="errors of stock weights, the interval of SSB"):
            left = stock.with_frames(stock_wt=1.0).uncertainty
        assert set(left.latent_tables) == {Role.CATCH_WT, Role.MATURITY}
        assert set(left.intervals) == {"recruitment", "f", "catch"}
        assert left.estimates is stock.uncertainty.estimates

    def test_the_same_tables_keep_it_in_silence(self):
        stock, warnings = icestools.read_stock("gadoid.rds"), []
        with collecting_warnings(warnings):
            assert stock.with_frames(**stock.to_frames()).uncertainty is stock.uncertainty
        assert not warnings

    @pytest.mark.parametrize(
        ("flags", "warning"),
        [
            ("--n other.csv", "other.csv replaces the stock numbers"),
            ("--last-age 5", "last_age is 5"),
            ("--pf 0.1", "left out: the interval of SSB"),
            ("--n same.csv --last-age 6 --pf 0.6", None),
        ],
    )
    def test_settings_that_change_the_assessment_drop_it_with_a_warning(self, run, flags, warning):
        n = icestools.read_stock("herring.rds").to_frames()["n"]
        n.to_csv("same.csv", float_format="%.15g")
        (n * 2).to_csv("other.csv")
        outcome = run(f"prepare herring.rds {flags}")
        assert outcome.status == 0, outcome.stderr
        assert warning in outcome.stderr if warning else "uncertainty" not in outcome.stderr

    def test_an_edit_in_the_run_folder_drops_it(self):
        write_run_folder("herring.rds")
        first_value = read("run/n.txt").splitlines()[5].split()[0]
        edit("run/n.txt", first_value, str(float(first_value) * 1.01))
        uncertainty, (warning,) = reread_run_folder()
        assert uncertainty is None
        assert "uncertainty.json was written for other stock numbers" in warning


def test_a_changed_table_is_no_longer_drawn_from_replicates():
    with pytest.warns(IcesWarning, match="errors of natural mortality"):
        left = after_change(replicates(range(2), range(2)), [Role.M], "M is new")
    assert set(left.estimates.stored.tables) == {Role.N, Role.F}


def test_each_stored_replicate_is_drawn_whole_and_equally_often():
    estimates = replicates(range(2), range(2)).estimates
    stored, drawn = estimates.stored.tables, estimates.draw(1, np.random.default_rng(1), 6).tables
    chosen = [stored[Role.N][0, 0].tolist().index(value) for value in drawn[Role.N][0, 0]]
    assert sorted(chosen) == [0, 0, 1, 1, 2, 2]
    assert np.array_equal(drawn[Role.F], stored[Role.F][..., chosen])


@pytest.mark.usefixtures("fits")
class TestDamaged:
    @pytest.mark.parametrize(
        ("damage", "message"),
        [
            (lambda stored: stored.update(icestools_uncertainty=2), "Upgrade icestools"),
            (lambda stored: stored["uncertainty"].pop("states"), "without states or replicates"),
            (lambda stored: stored["uncertainty"]["states"]["mean"].pop(), "do not fit"),
            (lambda stored: stored["uncertainty"]["states"].update(ages=list(range(1, 8))), "other years or ages"),
            (lambda stored: stored["uncertainty"]["process"]["f_covariance"].reverse(), "impossible covariance"),
        ],
    )
    def test_a_damaged_file_is_refused(self, damage, message):
        write_run_folder("herring.rds")
        stored = json.loads(read("run/uncertainty.json"))
        damage(stored)
        write("run/uncertainty.json", json.dumps(stored))
        with pytest.raises(InputError, match=message):
            reread_run_folder()

    def test_fuzz_the_file(self):
        write_run_folder("herring.rds")
        path, rng = Path("run/uncertainty.json"), random.Random(1)
        original = path.read_bytes()
        for _ in range(30 * EFFORT):
            path.write_bytes(mutated(original, rng))
            with suppress(InputError):
                uncertainty, warnings = reread_run_folder()
                assert uncertainty or warnings

    def test_a_file_that_an_editor_laid_out_anew_is_read(self):
        original = write_run_folder("herring.rds").uncertainty
        write("run/uncertainty.json", json.dumps(json.loads(read("run/uncertainty.json")), indent=2, sort_keys=True))
        assert to_plain(reread_run_folder()[0]) == to_plain(original)

    def test_check_lists_the_file(self, run):
        write_run_folder("herring.rds")
        assert "uncertainty" in run("check run/uncertainty.json").stdout
