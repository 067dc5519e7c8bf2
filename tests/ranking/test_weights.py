import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec.matching.reasons import trust
from rulec.ranking.keys import Key
from rulec.ranking.options import reason_keys
from rulec.ranking.packing import added, features_of, packed, unpacked
from rulec.table.hashing import attribute
from rulec.table.layout import AFTER, NEARBY, SCORE_UNIT
from rulec.training.fitting import Alternative, Examples, Schedule, fit

rows = st.dictionaries(
    st.tuples(st.integers(1, 40), st.integers(1, 3)), st.integers(-100, 100).filter(bool), max_size=60
)


@given(rows)
def test_packed_weights_read_back(weights):
    model = added(features_of((key, 0, attribute(0, at), units / SCORE_UNIT) for (key, at), units in weights.items()))
    stored = packed(model)
    assert {(key, at): stored.get(key, attribute(0, at)) for key, at in weights} == weights
    assert stored.get(41, attribute(0, 1)) == 0
    assert np.array_equal(unpacked(stored).features, model.features)


def test_fitting_finds_the_attribute_that_decides():
    one, other, examples = Key.WORD.of("one"), Key.WORD.of("other"), Examples()
    for number in range(40):
        attributes = [attribute(slot, number % 2 if slot == AFTER else 0) for slot in range(NEARBY)]
        examples.add(attributes, [Alternative([one], number % 2 == 0), Alternative([other], number % 2 == 1)], False, 1)
    weights = packed(fit(examples, features_of([]), Schedule()))
    assert weights.get(one, attribute(AFTER, 0)) > SCORE_UNIT > -SCORE_UNIT > weights.get(one, attribute(AFTER, 1))


def test_an_undeclared_reason_is_an_error():
    with pytest.raises(KeyError):
        trust(("same-kanji", "no-such-reason"))
    with pytest.raises(KeyError, match="no-such-reason"):
        reason_keys(("merge", "merge-in-other", "no-such-reason"))
