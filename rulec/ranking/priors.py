"""The few weights that are set by hand, in `data/priors.tsv`, because no training sentence can show them."""

from __future__ import annotations

from collections.abc import Iterator

from rulec.data import data_rows
from rulec.ranking.keys import Key
from rulec.ranking.packing import Features, added, features_of
from rulec.table import layout
from rulec.table.hashing import attribute, mix, text_hash


def priors() -> Features:
    return added(features_of(_rows()))


def _rows() -> Iterator[tuple[int, int, int, float]]:
    for row in data_rows("priors.tsv"):
        key, weight = Key[row["kind"].upper()].of(row["key"]), float(row["weight"])
        for context in row["context"].split() or [""]:
            slot, value = _attribute(context)
            yield key, slot, attribute(slot, value), weight


def _attribute(context: str) -> tuple[int, int]:
    if context in ("", "alone"):
        return layout.EDGES if context else layout.BIAS, 0
    before, _, after = context.partition("_")
    if before:
        return layout.AROUND, mix(text_hash(before), text_hash(after))
    first, _, second = after.partition("+")
    return (layout.TWO_AFTER, mix(text_hash(first), text_hash(second))) if second else (layout.AFTER, text_hash(first))
