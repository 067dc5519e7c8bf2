"""Following a sense from one edition of JMdict to another, in which it may have a new number or wording."""

from __future__ import annotations

from collections import Counter

from rulec.compiler.senses.glosses import gloss_terms, overlap
from rulec.lexicon import Entry

_LEAST_OVERLAP = 0.08
_LEAST_SPLIT_OVERLAP = 0.3
_SAME_POS = 0.05


def match_editions(old: Entry, new: Entry) -> tuple[int, ...]:
    """For each sense of `new`, the index of the sense of `old` that means the same, or -1.

    The parts of a sense that was split all get its index.
    """
    if old.glosses == new.glosses and len(set(old.glosses)) == len(old.glosses):
        return tuple(range(len(new.glosses)))
    before, after = _distinctive_terms(old), _distinctive_terms(new)
    pairs = []
    for now, terms in enumerate(after):
        for then, old_terms in enumerate(before):
            shared = 1.0 if new.glosses[now] == old.glosses[then] else overlap(terms, old_terms)
            if shared >= _LEAST_OVERLAP:
                merit = shared + _SAME_POS * (_pos(new, now) == _pos(old, then))
                pairs.append((-merit, abs(now - then), now, then, shared))
    matches = [-1] * len(after)
    unchanged: set[int] = set()
    pairs.sort()
    for _, _, now, then, shared in pairs:
        if matches[now] < 0 and then not in matches:
            matches[now] = then
            if shared == 1:
                unchanged.add(then)
    # A sense that is still there word for word was not split, so whatever resembles it is new.
    for _, _, now, then, shared in pairs:
        if matches[now] < 0 and shared >= _LEAST_SPLIT_OVERLAP and then not in unchanged:
            matches[now] = then
    # A sense that gave way to another in the same place was reworded: "lorry" to "truck".
    for place in range(min(len(before), len(after))):
        if matches[place] < 0 and place not in matches and (place == 0 or matches[place - 1] == place - 1):
            matches[place] = place
    return tuple(matches)


def _distinctive_terms(entry: Entry) -> list[dict[str, float]]:
    """A term that several senses share, such as "hang" in 掛ける, says little about which one is meant."""
    senses = list(map(gloss_terms, entry.glosses))
    spread = Counter(term for terms in senses for term in terms)
    return [{term: weight / spread[term] for term, weight in terms.items()} for terms in senses]


def _pos(entry: Entry, sense: int) -> frozenset[str]:
    return frozenset((entry.senses[sense].pos if entry.senses else ()) or entry.pos)
