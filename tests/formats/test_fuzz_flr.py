"""FLR objects with wrong shapes, missing slots and odd labels give a result or an error message."""

import random
from dataclasses import replace

import numpy as np
import pytest
from flr_samples import example, holding, labelled, named_list, numbers, save, texts, with_range, with_slots

from icestools.formats.r_data import NULL

STOCK, INDICES = example()
_LABELS = ("", "all", "-1", "0", "1.5", "10+", "200", "9999", "99999999999", "٣", "1e3")
_VALUES = (np.nan, np.inf, -1, 0, 1e-300, 1e29, 1e300)


def damaged(value, slots, generator):
    """The object with one fault, mostly in one of these slots."""
    pick = generator.choice
    slot = pick(slots)
    quant, axis = value.attribute(slot), pick((0, 1))
    labels, values = list(quant.dimnames[axis]), quant.array().copy()
    labels[generator.randrange(len(labels))] = pick(_LABELS)
    values[pick((0, -1, slice(None))), pick((0, -1, slice(None)))] = pick(_VALUES)
    faults = (
        pick((None, NULL, texts("a"), numbers(), numbers(1), named_list(a=quant))),
        labelled(quant, axis, labels),
        labelled(holding(quant, np.take(quant.array(), [0], axis)), axis, labels[:1]),
        holding(quant, values),
        holding(quant, np.repeat(values, pick((0, 2, 3)), axis=pick((2, 3, 4, 5, 5, 5)))),
        with_slots(quant, {pick(("dim", "dimnames", "units")): pick((None, numbers(7, 10), texts(), texts("10^99")))}),
    )
    if generator.random() < 0.15:
        return with_range(value, **{pick(value.attribute("range").names): pick(_VALUES)})
    return with_slots(value, {slot: pick(faults)})


@pytest.mark.parametrize("command", ["check", "stf", "xsa --retro 0", "rct3"])
def test_damaged_objects(run, command):
    generator = random.Random(command)
    slots = [name for name, slot in STOCK.attributes.items() if slot.dim]
    statuses = set()
    for _ in range(12):
        stock, indices = STOCK, INDICES
        if generator.random() < 0.75:
            stock = damaged(STOCK, slots, generator)
        else:
            indices = replace(INDICES, items=(damaged(INDICES.items[0], ["index"], generator), INDICES.items[1]))
        save("s.RData", stk=stock, tun=indices)
        outcome = run(f"{command} s.RData")
        statuses.add(outcome.status)
        assert ("Error: " in outcome.stderr) == (outcome.status == 1)
    assert statuses == {0, 1}
