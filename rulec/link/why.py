"""Naming the features of the context that decided a link, such as `after:が` or `near:汗`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from rulec.link.traces import judged_at
from rulec.ranking.weights import Weights
from rulec.table import layout
from rulec.table.blocks import Option, decode_option
from rulec.table.hashing import attribute, text_hash

if TYPE_CHECKING:
    from rulec.link.worker import Batch

_NAMED = 4  # features for a choice
_LEAST = layout.SCORE_UNIT // 3  # a smaller margin decides nothing
_REACH = 10


def deciding_features(weights: Weights, vocabulary: Any, batch: Batch, match: int) -> list[str]:
    """Those that most favour the first entry over its strongest rival, then its meaning over the next best."""
    assert batch.trace is not None
    span = judged_at(batch.trace, batch.results[match + layout.MATCH_TRACE])
    entry = match + layout.ENTRIES
    address, meaning = batch.results[entry + layout.ENTRY_OPTION], batch.results[entry + layout.ENTRY_MEANING]
    chosen = decode_option(vocabulary.heap, address)
    if chosen.flags & layout.FIXED:
        return []
    names = _names(vocabulary, batch, span.first, span.stop, span.attributes)

    def sums(keys: Sequence[int]) -> list[int]:
        return [sum(own) for own in zip(*(weights.weigh(key, span.attributes) for key in (0, *keys)), strict=True)]

    def favouring(own: Sequence[int], rivals: Sequence[tuple[int, list[int]]]) -> list[str]:
        _, rival = max(rivals, key=lambda each: each[0] + sum(each[1]))
        margins: dict[str, int] = {}
        for name, ours, theirs in zip(names, sums(own), rival, strict=True):
            margins[name] = margins.get(name, 0) + ours - theirs
        return sorted((name for name in margins if margins[name] >= _LEAST), key=lambda name: -margins[name])[:_NAMED]

    rivals = [(0, sums(()))]  # linking nothing
    own: Sequence[int] = ()
    for at, agreement in zip(span.options, span.agreements, strict=True):
        option = decode_option(vocabulary.heap, at)
        if at == address:
            own = (*option.keys, agreement)
        else:
            rivals.append((option.score, sums((*option.keys, agreement))))
    features = favouring(own, rivals)
    keys = _meaning_keys(chosen)
    place = _place(chosen, batch.results[entry + layout.ENTRY_LISTING], meaning)
    if len(keys) > 1:
        others = [(0, sums(each)) for at, each in enumerate(keys) if at != place]
        features += [f"sense-{name}" for name in favouring(keys[place], others)]
    return features


def _meaning_keys(option: Option) -> list[Sequence[int]]:
    if option.flags & layout.OWN_SENSES:
        step = layout.KEYS_PER_SENSE
        return [option.senses[at : at + step] for at in range(0, len(option.senses), step)]
    return [(output.key, output.class_key) for output in option.outputs]


def _place(option: Option, listing: int, meaning: int) -> int:
    if option.flags & layout.OWN_SENSES:
        return meaning
    return [(output.listing, output.meaning) for output in option.outputs].index((listing, meaning))


def _names(vocabulary: Any, batch: Batch, first: int, stop: int, attributes: Sequence[int]) -> list[str]:
    def word(at: int) -> Any:
        return vocabulary.morpheme(batch.words[min(max(at, 0), len(batch.words) - 1)])

    def base(at: int) -> str:
        return str(word(at).base or "(edge)")

    before, after = first - 1, stop
    names = dict.fromkeys(range(layout.CLASS_BEFORE), "form")
    names |= dict.fromkeys((layout.BIAS, layout.WORDS), "usage")
    names |= dict.fromkeys((layout.CLASS_BEFORE, layout.SHAPE_BEFORE), f"pos-before:{word(before).pos}")
    names |= dict.fromkeys((layout.CLASS_AFTER, layout.SHAPE_AFTER), f"pos-after:{word(after).pos}")
    names |= {
        layout.BEFORE: f"before:{base(before)}",
        layout.AFTER: f"after:{base(after)}",
        layout.EDGES: "place-in-sentence",
        layout.AROUND: f"between:{base(before)}…{base(after)}",
        layout.TWO_BEFORE: f"before:{base(before - 1)}+{base(before)}",
        layout.TWO_AFTER: f"after:{base(after)}+{base(after + 1)}",
        layout.SECOND_BEFORE: f"near:{base(before - 1)}",
        layout.SECOND_AFTER: f"near:{base(after + 1)}",
    }
    nearby = {attribute(layout.NEARBY, text_hash(base(at))): base(at) for at in range(first - _REACH, stop + _REACH)}
    return [names[slot] for slot in range(layout.NEARBY)] + [
        f"near:{nearby[each]}" for each in attributes[layout.NEARBY :]
    ]
