"""The few weights that are set by hand, in `data/priors.tsv`, because no training sentence can show them."""

from __future__ import annotations

from collections.abc import Iterator

from rulec.data import data_rows
from rulec.ranking.features import AT_NUMERAL, EDGE_KINDS, FEATURES, Feature
from rulec.ranking.keys import Key
from rulec.ranking.packing import SparseWeights, added, sparse
from rulec.table.hashing import text_hash


def priors() -> SparseWeights:
    return added(sparse(_rows()))


def _rows() -> Iterator[tuple[int, Feature, int, float]]:
    for row in data_rows("priors.tsv"):
        key, weight = Key[row["kind"].upper()].of(row["key"]), float(row["weight"])
        for context in row["context"].split() or [""]:
            for name, *values in _values(context):
                yield key, FEATURES[name], FEATURES[name].attribute(*values), weight


def _values(context: str) -> list[tuple[str, *tuple[int, ...]]]:
    """The name of each feature that a context stands for, and the values of its terms."""
    if context in ("", "alone"):
        return [("edges" if context else "bias", 0)]
    if context == "number_":
        return [("edges", EDGE_KINDS * AT_NUMERAL + after) for after in range(EDGE_KINDS)]
    before, _, after = context.partition("_")
    if before:
        return [("around", text_hash(before), text_hash(after))]
    return [("two-after" if "+" in after else "after", *map(text_hash, after.split("+")))]
