"""SAM's model.cfg: what is read, what is refused, and that what is written reads back."""

import dataclasses
import random
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mutations import EFFORT, mutated

from icestools.assessment.sam.configuration import Biomass, Cell, ErrorCorrelation, FCorrelation, FieldModel
from icestools.assessment.sam.data import Observations, SamData
from icestools.assessment.sam.defaults import default_configuration
from icestools.core.stock import Role
from icestools.errors import InputError, collecting_warnings
from icestools.formats.sam_config import read_configuration, write_configuration
from icestools.formats.text.file import TextFile, decode

PATH = Path("model.cfg")
YEARS, AGES = range(2000, 2011), range(1, 5)
ONES = np.ones((len(YEARS), len(AGES)))
DATA = SamData(
    years=YEARS,
    ages=AGES,
    fleets=(
        Observations(name="catch", years=YEARS[:-1], ages=AGES, values=ONES[:-1]),
        Observations(name="Trawl", years=YEARS, ages=range(2, 5), values=ONES[:, 1:]),
        Observations(name="Eggs", years=YEARS, ages=None, values=ONES[:, :1]),
    ),
    **dict.fromkeys(("m", "maturity", "pf", "pm", "stock_weight", "catch_weight"), ONES),
)
NONE = "-1 -1 -1 -1"


def read(text, data=DATA):
    """A | stands for a line end. The text starts on line 1."""
    return read_configuration(TextFile(PATH, text.replace("|", "\n") + "\n$fbarRange\n2 3"), data)


def plain(value):
    if dataclasses.is_dataclass(value):
        return {name: plain(item) for name, item in vars(value).items()}
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, tuple | np.ndarray) else value


def test_absent_and_empty_entries_take_sams_defaults():
    model = read("$keyXtraSd|$constRecBreaks")
    catch, trawl, eggs = model.fleets
    assert plain(model.f_states) == [0, 1, 2, 2]
    assert plain(model.n_sd_keys) == [0, 1, 1, 1]
    assert model.f_correlation is FCorrelation.BY_DISTANCE
    assert [plain(fleet.q_keys) for fleet in model.fleets] == [[-1] * 4, [-1, 0, 1, 1], [2, -1, -1, -1]]
    assert [plain(fleet.sd_keys) for fleet in model.fleets] == [[0] * 4, [-1, 1, 1, 1], [2, -1, -1, -1]]
    assert (catch.plus_group, trawl.plus_group, eggs.plus_group, eggs.biomass) == (True, True, False, Biomass.SPAWNING)
    assert (model.recruitment_breaks, model.fbar_ages) == (None, range(2, 4))


def test_an_age_that_is_never_caught_has_no_f_state():
    catch = dataclasses.replace(DATA.fleets[0], values=ONES[:-1] * [np.nan, 1, 1, 1])
    assert plain(read("", dataclasses.replace(DATA, fleets=(catch, *DATA.fleets[1:]))).f_states) == [-1, 0, 1, 1]


def test_entries_as_sam_writes_them():
    model = read(
        f'# Saved|$obsCorStruct|# Possible values are: "ID" "AR"| "ID" "AR" "ID"|$keyCorObs  by gap|#1-2 2-3 3-4|'
        f"NA NA NA|-1 0 1|-1 -1 -1|$fixVarToWeight|1|$keyXtraSd|2 2003 4 0|$hockeyStickCurve|20|$fracMixObs|0 0 0|"
        f"$keyQpow|{NONE}|{NONE}|0 NA NA NA|$keyMatureMean|NA NA NA NA"
    )
    assert model.fleets[1].correlation is ErrorCorrelation.BY_DISTANCE
    assert plain(model.fleets[1].distance_keys) == [-1, 0, 1]
    assert [fleet.weights_are_variances for fleet in model.fleets] == [True] * 3
    assert model.extra_sd_keys == {Cell(fleet=1, year=2003, age=4): 0}
    assert plain(model.fleets[2].power_keys) == [0, -1, -1, -1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("$corFlag|3", "line 2: corFlag: expected 0 .* found 3"),
        ("$corFlag|1.5", "line 2: corFlag: expected whole numbers or NA, found '1.5'"),
        ("$corFlag|1|$corFlag|2", "line 3: expected corFlag once"),
        ("1 2", "line 1: expected a comment"),
        ("$stockRecruitmentModelCode|2", "stockRecruitmentModelCode: .* found 2"),
        ("$stockRecruitmentModelCode|3|$constRecBreaks|2010", "line 4: constRecBreaks: .* 2001-2009, found 2010"),
        ('$obsLikelihoodFlag|"LN" "ALN" "LN"', "obsLikelihoodFlag: .* found LN ALN LN"),
        ('$obsCorStruct|"ID" "XX" "ID"', "obsCorStruct: .* found ID XX ID"),
        ('$obsCorStruct|"ID" "ID"', "obsCorStruct: expected a value for each of the 3 fleets"),
        ('$obsCorStruct|"ID" "AR" "ID"', "obsCorStruct: expected keyCorObs"),
        ('$obsCorStruct|"ID" "AR" "ID"|$keyCorObs|NA NA NA|NA 0 NA|NA NA NA', "line 5: keyCorObs: .* none at age 3"),
        ("$keyCorObs|0 0 0|NA NA NA|NA NA NA", 'keyCorObs: .* 0 only for a fleet that is not "AR"'),
        *[
            (f"${name}|0.1", f"line 2: {name}: expected 0, found 0.1")
            for name in ("fracMixF", "fracMixN", "fracMixObs")
        ],
        *[(f"${name}|1", f"{name}: expected 0, found 1") for name in ("mortalityModel", "initState")],
        ("$logNMeanAssumption|0 1", "logNMeanAssumption: expected 0, found 0 1"),
        ("$keyVarLogP|0", "keyVarLogP: expected no value, found 0"),
        ("$maxAge|5", "maxAge: expected 4, .* found 5"),
        ("$minAge|0", "minAge: expected 1, .* found 0"),
        ("$maxAgePlusGroup|1 0 0", "maxAgePlusGroup: expected the same value for the catch and for Trawl"),
        ("$maxAgePlusGroup|2", "maxAgePlusGroup: expected 0 or 1, found 2"),
        (f"$keyLogFsta|0 1 2 2|3 3 3 3|{NONE}", "line 3: keyLogFsta: expected -1 on every line but the first"),
        (f"$keyLogFsta|0 1 2 2|{NONE}|{NONE}|{NONE}", "keyLogFsta: .* 3 fleets .* found 4 lines"),
        (f"$keyLogFsta|0 1 3 3|{NONE}|{NONE}", "keyLogFsta: .* without gaps, found 0-1, 3"),
        (f"$keyLogFsta|{NONE}|{NONE}|{NONE}", "keyLogFsta: expected an F state"),
        (f"$keyVarF|0 0 0 1|{NONE}|{NONE}", "keyVarF: .* 1 only at ages that are not the youngest"),
        (f"$keyVarF|0 -1 0 0|{NONE}|{NONE}", "keyVarF: .* none at age 2"),
        ("$keyVarLogN|0 1 1", "keyVarLogN: expected 4 keys"),
        ("$keyVarLogN|0 1 1 -2", "keyVarLogN: .* found -2"),
        (f"$keyLogFpar|{NONE}|0 1 1 1|2 -1 -1 -1", "line 3: keyLogFpar: .* 0 only for the catch or at ages"),
        (f"$keyVarObs|0 0 0 0|-1 1 1|{NONE}", "line 3: keyVarObs: expected 4 values .* found 3"),
        (f"$keyVarObs|0 0 0 0|-1 1 1 1|{NONE}", "line 4: keyVarObs: expected a key for all that Eggs observes"),
        (f"$predVarObsLink|{NONE}|{NONE}|0 -1 -1 -1", "predVarObsLink: .* only for biomass"),
        ("$keyBiomassTreat|-1 -1 1", "keyBiomassTreat: .* found -1 -1 1"),
        ("$keyBiomassTreat|-1 0 0", "keyBiomassTreat: expected -1 for Trawl"),
        ("$keyBiomassTreat|-1 -1 2", "keyBiomassTreat: .* found Eggs in 2010"),
        ("$keyXtraSd|1 2010 1 0", "keyXtraSd: expected a year in 2000-2009"),
        ("$keyXtraSd|1 2001 1 0|4 2001 1 0", "line 3: keyXtraSd: expected one of the 3 fleets"),
        ("$noScaledYears|1", "noScaledYears: expected 0, or a count with keyScaledYears"),
        ("$noScaledYears|1|$keyScaledYears|1999|$keyParScaledYA|0 0 0 0", "keyScaledYears: .* found 1999"),
        ("$noScaledYears|2|$keyScaledYears|2001 2002|$keyParScaledYA|0 0 0 0", "keyParScaledYA: expected 2 lines"),
        ("$catchWeightModel|3", "catchWeightModel: .* found 3"),
        ("$catchWeightModel|1", "catchWeightModel: expected the entry keyCatchWeightMean"),
        ("$matureModel|1|$keyMatureMean|0 1 2 3", "matureModel: expected 0, since the biomass index Eggs"),
    ],
)
def test_a_refusal_names_the_entry_the_line_and_the_value(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_fbar_is_never_guessed():
    file = TextFile(PATH, "$corFlag\n1")
    with pytest.raises(InputError, match="fbarRange"):
        read_configuration(file, DATA)
    assert read_configuration(file, DATA, range(1, 3)).fbar_ages == range(1, 3)


def test_a_huge_file_is_refused():
    with pytest.raises(InputError, match="at most 1,000,000 characters"):
        read("$keyXtraSd|" + "1 2001 1 0|" * 100_000)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("$corFlg|1", "line 1: the entry 'corFlg' is not known, and is ignored. Did you mean corFlag?"),
        ("$keyParScaledYA|0 0 0 0", "no effect, since noScaledYears is 0"),
        ("$corFlag|1|$keyMortalityMean|NA NA NA NA", None),
    ],
)
def test_warnings(text, words):
    with collecting_warnings(warnings := []):
        read(text)
    assert [words in warning for warning in warnings] == ([True] if words else [])


def keys(count):
    """Numbered from 0 without gaps."""
    labels = st.lists(st.integers(0, 2), min_size=count, max_size=count)
    return labels.map(lambda values: np.unique(values, return_inverse=True)[1])


@st.composite
def models(draw):
    model = default_configuration(DATA, range(2, 4), plus_group=draw(st.booleans()))
    catch, trawl, eggs = model.fleets
    correlation = draw(st.sampled_from(ErrorCorrelation))
    trawl = dataclasses.replace(
        trawl,
        correlation=correlation,
        distance_keys=np.array([-1, *draw(keys(2))] if correlation == "AR" else [-1] * 3),
        power_keys=np.array([-1, *draw(keys(3))]),
        weights_are_variances=draw(st.booleans()),
    )
    catch = dataclasses.replace(catch, link_keys=draw(keys(4)))
    eggs = dataclasses.replace(eggs, biomass=draw(st.sampled_from([Biomass.SPAWNING, Biomass.TOTAL])))
    field = FieldModel(mean_keys=draw(keys(4)), sd_keys=draw(keys(4)), links_last_age=draw(st.booleans()))
    years = sorted(draw(st.sets(st.integers(2001, 2008), max_size=3)))
    return dataclasses.replace(
        model,
        fleets=(catch, trawl, eggs),
        f_states=draw(keys(4)),
        f_correlation=draw(st.sampled_from(FCorrelation)),
        n_sd_keys=draw(keys(4)),
        recruitment_breaks=draw(st.sampled_from([None, tuple(years)])),
        scale_keys={year: draw(keys(4)) for year in years},
        extra_sd_keys={Cell(fleet=1, year=year, age=2): key for key, year in enumerate(years)},
        fields=draw(st.sampled_from([{}, {Role.CATCH_WT: field}])),
    )


@given(models(), st.text(max_size=30))
def test_what_is_written_reads_back(model, heading):
    with collecting_warnings(warnings := []):
        assert plain(read_configuration(TextFile(PATH, write_configuration(model, DATA, heading)), DATA)) == plain(
            model
        )
    assert not warnings


def test_a_damaged_file_is_read_or_refused():
    text = write_configuration(default_configuration(DATA, range(2, 4)), DATA, "")
    sample, rng, refused = re.sub("#.*\n", "", text).encode(), random.Random(1), 0
    for _ in range(300 * EFFORT):
        try:
            with collecting_warnings([]):
                read_configuration(TextFile(PATH, decode(mutated(sample, rng), PATH)), DATA)
        except InputError as error:
            refused += 1
            assert "model.cfg" in str(error)
    assert refused > 100
