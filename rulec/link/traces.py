"""Reading what the loop records of each span that it judges, for training and for explanations."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rulec.table.blocks import records


class Judged(NamedTuple):
    kind: int
    first: int  # places in the batch's words
    stop: int
    part: int  # an address in the heap
    options: Sequence[int]  # the addresses of those that were eligible
    agreements: Sequence[int]  # for each of those, the key of its reading's agreement, or 0
    attributes: Sequence[int]  # by slot, with the nearby words last


def judged_at(trace: Sequence[int], at: int) -> Judged:
    size, kind, first, stop, part, count, _ = trace[at : at + 7]
    end = at + 7 + 2 * count
    return Judged(kind, first, stop, part, trace[at + 7 : end : 2], trace[at + 8 : end : 2], trace[end : at + size])


def all_judged(trace: Sequence[int]) -> Iterator[Judged]:
    return (judged_at(trace, at) for at in records(trace, 0, len(trace)))
