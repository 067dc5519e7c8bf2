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
            yield from ((key, slot, attribute(slot, value), weight) for slot, value in _attributes(context))


def _attributes(context: str) -> list[tuple[int, int]]:
    """Slots and values."""
    if context in ("", "alone"):
        return [(layout.EDGES if context else layout.BIAS, 0)]
    if context == "number_":
        return [(layout.EDGES, layout.EDGE_KINDS * layout.AT_NUMERAL + after) for after in range(layout.EDGE_KINDS)]
    before, _, after = context.partition("_")
    first, _, second = after.partition("+")
    if before:
        return [(layout.AROUND, mix(text_hash(before), text_hash(after)))]
    return [
        (layout.TWO_AFTER, mix(text_hash(first), text_hash(second))) if second else (layout.AFTER, text_hash(first))
    ]
