"""A configuration as a model.cfg, which SAM reads too."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from icestools.assessment.sam.configuration import NO_KEY, Configuration
from icestools.assessment.sam.data import SamData
from icestools.assessment.sam.defaults import no_keys
from icestools.core.arrays import span
from icestools.formats.sam_config.reading import CONSTANT_RECRUITMENT, FIELD_ENTRIES, RANDOM_WALK
from icestools.formats.text.file import one_line

_WIDTH = 100
_KEYS = (
    "A key is a table with a line for each fleet and a column for each age. Cells with the same number share one "
    "parameter. The numbers count from 0 without gaps, and -1 stands for none."
)


def write_configuration(model: Configuration, data: SamData, heading: str) -> str:
    """Every entry that can be fitted, each with what it means."""
    fleets = (
        f"Fleet {number}: {fleet.name}, {span(fleet.years)}, {f'ages {span(fleet.ages)}' if fleet.ages else 'biomass'}"
        for number, fleet in enumerate(data.fleets, 1)
    )
    head = "\n".join(map(_comment, (heading, _KEYS, *fleets)))
    return "\n\n".join([head, *_stock(model), *_observations(model), *_adjustments(model), *_fields(model)]) + "\n"


def _comment(text: str) -> str:
    # SAM would take a $ for the start of an entry.
    return textwrap.fill(one_line(text).replace("$", ""), _WIDTH, initial_indent="# ", subsequent_indent="# ")


def _entry(name: str, meaning: str, *rows: Iterable[int | str]) -> str:
    lines = (" ".join(f"{value:>3}" for value in row) for row in rows)
    return "\n".join([f"${name}", _comment(meaning), *filter(None, lines)])


def _stock(model: Configuration) -> Iterator[str]:
    surveys = [no_keys(len(model.ages))] * (len(model.fleets) - 1)
    breaks = model.recruitment_breaks
    yield _entry("minAge", "The age of the recruits.", [model.ages[0]])
    yield _entry("maxAge", "The last age.", [model.ages[-1]])
    yield _entry(
        "maxAgePlusGroup",
        "For each fleet: 1 if its last age also holds all older fish, else 0.",
        [int(fleet.plus_group) for fleet in model.fleets],
    )
    yield _entry("fbarRange", "The first and the last age of Fbar.", [model.fbar_ages[0], model.fbar_ages[-1]])
    yield _entry(
        "keyLogFsta",
        "Key of F, on the catch's line. Ages with one number have the same F, and an age with -1 is not fished.",
        model.f_states,
        *surveys,
    )
    yield _entry(
        "corFlag",
        "How F changes together across ages: 0 not at all, 1 all ages alike, 2 near ages more than distant ones.",
        [int(model.f_correlation)],
    )
    yield _entry("keyVarF", "Key of the s.d. of the yearly change in ln F.", model.f_sd_keys, *surveys)
    yield _entry(
        "keyVarLogN", "One line of keys: the s.d. of ln recruitment, then of survival to each age.", model.n_sd_keys
    )
    yield _entry(
        "stockRecruitmentModelCode",
        "Recruits vary about: 0 those of the year before, 3 a mean for each period.",
        [RANDOM_WALK if breaks is None else CONSTANT_RECRUITMENT],
    )
    yield _entry("constRecBreaks", "With code 3: the last year of each period but the last.", breaks or ())


def _observations(model: Configuration) -> Iterator[str]:
    fleets = model.fleets
    yield _entry(
        "keyLogFpar",
        "Key of the surveys' catchability. A biomass index uses the first column, here and below.",
        *(fleet.q_keys for fleet in fleets),
    )
    yield _entry(
        "keyQpow",
        "Key of a power on stock size, for an index that is not proportional to it.",
        *(fleet.power_keys for fleet in fleets),
    )
    yield _entry(
        "keyBiomassTreat",
        "For each fleet: -1 if it is by age, or what it measures: 0 SSB, 2 fishable biomass, 5 total biomass.",
        [NO_KEY if fleet.biomass is None else int(fleet.biomass) for fleet in fleets],
    )
    yield _entry("keyVarObs", "Key of the s.d. of the log observations.", *(fleet.sd_keys for fleet in fleets))
    yield _entry(
        "obsCorStruct",
        "For each fleet, its errors within a year: ID independent, AR more alike at near ages, US freely correlated.",
        [f'"{fleet.correlation}"' for fleet in fleets],
    )
    yield _entry(
        "keyCorObs",
        "For AR fleets: key of the distance from each age to the next, so there is one column fewer.",
        *(fleet.distance_keys for fleet in fleets),
    )
    yield _entry(
        "predVarObsLink",
        "Key of a link that lets the variance of an observation follow its predicted size.",
        *(fleet.link_keys for fleet in fleets),
    )


def _adjustments(model: Configuration) -> Iterator[str]:
    yield _entry(
        "fixVarToWeight",
        "For each fleet, what its weights are, if it has any: 0 relative precisions, 1 variances of the logs.",
        [int(fleet.weights_are_variances) for fleet in model.fleets],
    )
    yield _entry(
        "keyXtraSd",
        "Observations whose s.d. has a factor of its own. A line for each: fleet, year, age, key.",
        *((cell.fleet + 1, cell.year, cell.age, key) for cell, key in model.extra_sd_keys.items()),
    )
    yield _entry("noScaledYears", "In how many years the catch is taken as misreported.", [len(model.scale_keys)])
    yield _entry("keyScaledYears", "Those years.", model.scale_keys)
    yield _entry(
        "keyParScaledYA", "A line for each of them: keys of the factor on the catch.", *model.scale_keys.values()
    )


def _fields(model: Configuration) -> Iterator[str]:
    """The keys of a table that is not modelled are ready for the user who turns it on."""
    age_count = len(model.ages)
    for role, (switch, mean, sd) in FIELD_ENTRIES.items():
        field = model.fields.get(role)
        yield _entry(
            switch,
            f"The {role}: 0 as given, 1 smoothed along ages and cohorts, 2 also with a link within the last age.",
            [0 if field is None else 1 + field.links_last_age],
        )
        mean_keys: Sequence[int] = field.mean_keys.tolist() if field else range(age_count)
        yield _entry(mean, "With 1 or 2, one line of keys: the mean at each age.", mean_keys)
        if sd:
            sd_keys = field.sd_keys.tolist() if field and field.sd_keys is not None else [0] * age_count
            yield _entry(sd, "With 1 or 2, one line of keys: the s.d. of the log of a given weight.", sd_keys)
