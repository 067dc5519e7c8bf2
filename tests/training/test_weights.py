import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec.matching.reasons import trust
from rulec.ranking.features import FEATURES
from rulec.ranking.keys import Key
from rulec.ranking.options import reason_keys
from rulec.ranking.packing import added, packed, sparse, unpacked
from rulec.table.layout import SCORE_UNIT
from rulec.training.fitting import COLUMNS, Alternative, Examples, Schedule, fit

BIAS, AFTER = FEATURES["bias"], FEATURES["after"]
rows = st.dictionaries(
    st.tuples(st.integers(1, 40), st.integers(1, 3)), st.integers(-100, 100).filter(bool), max_size=60
)


@given(rows)
def test_packed_weights_read_back(weights):
    model = added(sparse((key, BIAS, BIAS.attribute(at), units / SCORE_UNIT) for (key, at), units in weights.items()))
    stored = packed(model)
    assert {(key, at): stored.get(key, BIAS.attribute(at)) for key, at in weights} == weights
    assert stored.get(41, BIAS.attribute(1)) == 0
    assert np.array_equal(unpacked(stored).pairs, model.pairs)


def test_fitting_finds_the_attribute_that_decides():
    one, other, examples = Key.WORD.of("one"), Key.WORD.of("other"), Examples()
    for number in range(40):
        attributes = [feature.attribute(number % 2 if feature is AFTER else 0) for feature in COLUMNS]
        examples.add(attributes, [Alternative([one], number % 2 == 0), Alternative([other], number % 2 == 1)], False, 1)
    weights = packed(fit(examples, sparse([]), Schedule()))
    assert weights.get(one, AFTER.attribute(0)) > SCORE_UNIT > -SCORE_UNIT > weights.get(one, AFTER.attribute(1))


def test_an_undeclared_reason_is_an_error():
    with pytest.raises(KeyError):
        trust(("same-kanji", "no-such-reason"))
    with pytest.raises(KeyError, match="no-such-reason"):
        reason_keys(("merge", "merge-in-other", "no-such-reason"))
