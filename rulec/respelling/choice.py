"""Choosing among proposed changes by the cost of the text around them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rulec.japanese.edits import applied, growth
from rulec.lexicon import Token
from rulec.respelling import Replacement
from rulec.respelling.dictionary import ConfirmingDictionary
from rulec.respelling.rules import ProposedReplacement, combinations

REACH = 8  # characters of context on either side
_NEAR = 2  # characters between changes that may belong to one word
_MAX_CLUSTER = 6
_MAX_TRIALS = 64


class ChosenEdits(NamedTuple):
    edits: list[Replacement]
    words: list[Token]  # the word that each edit ends up in


def clusters(proposals: Sequence[ProposedReplacement]) -> Iterator[list[ProposedReplacement]]:
    """Changes close enough that one may be of no use without another: ちやうど, ス一パ一."""
    cluster: list[ProposedReplacement] = []
    for proposal in proposals:
        gap = proposal.edit.start - max((each.edit.end for each in cluster), default=0)
        if cluster and (gap > _NEAR or (len(cluster) >= _MAX_CLUSTER and gap >= 0)):
            yield cluster
            cluster = []
        cluster.append(proposal)
    if cluster:
        yield cluster


def best_choice(
    dictionary: ConfirmingDictionary,
    text: str,
    cluster: Sequence[ProposedReplacement],
    margin: int,
    made: Sequence[Replacement] = (),
) -> ChosenEdits | None:
    """The changes that lower the cost most, by over `margin` each, and that all end up in known words.

    `made` are the edits that were already chosen further left.
    """
    start, end = max(0, cluster[0].edit.start - REACH), cluster[-1].edit.end + REACH
    earlier = [edit for edit in made[-REACH:] if edit.start >= start]
    cost = dictionary.cost(applied(text, earlier, start, end))
    trials = []
    for chosen in combinations(cluster, _MAX_TRIALS):
        respelled = applied(text, [*earlier, *(each.edit for each in chosen)], start, end)
        gain = cost - dictionary.cost(respelled) + sum(each.bonus for each in chosen)
        if (surplus := gain - margin * len(chosen)) > 0:
            trials.append((-surplus, respelled, chosen))
    shift = sum(map(growth, earlier)) - start
    for _, respelled, chosen in sorted(trials):
        if words := _known_words(dictionary.tokens(respelled), chosen, shift):
            return ChosenEdits([each.edit for each in chosen], words)
    return None


def _known_words(tokens: Sequence[Token], chosen: Sequence[ProposedReplacement], shift: int) -> list[Token]:
    words = []
    for edit, place, _ in chosen:
        at = edit.start + shift
        word = next(token for token in tokens if token.end > at)
        if word.morpheme.unknown or place == ("inside" if word.start == at else "start"):
            return []
        words.append(word)
        shift += growth(edit)
    return words
