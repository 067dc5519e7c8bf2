"""Aligning the meanings of a thesaurus with the senses of JMdict."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from rulec.compiler.senses.arrays import Floats, Ints, Ragged, numbered, sums, totals
from rulec.compiler.senses.cooccurrence import read_neighbours
from rulec.compiler.senses.distribution import FEWEST_MEMBERS, Distributions
from rulec.compiler.senses.glosses import gloss_terms
from rulec.compiler.senses.membership import definition_odds, grammar_odds, listing_odds, meanings_of, shared_forms
from rulec.compiler.senses.profiles import Profiles
from rulec.compiler.senses.structure import Structure, subject
from rulec.lexicon import Entry

# Log odds for the fit of a sense to the class itself, and to the narrow and the wide circle around it.
_OWN_COVERAGE, _OWN_LIKELIHOOD, _NEAR_COVERAGE, _FAR_LIKELIHOOD = 0.4, 0.3, 1.6, 0.3
_TYPICALITY = 3.5  # Log odds for the likeness of contexts.


class Aligned(NamedTuple):
    """One meaning that a JMdict entry has in the thesaurus."""

    entry: int  # an index into the thesaurus's entries
    meaning: int  # an index into that entry's classes, or else its senses, or 0
    affinity: tuple[float, ...]  # for each JMdict sense, the probability that it is this meaning


class _Member(NamedTuple):
    word: int  # an index into the pivots
    entry: int
    meaning: int


def align_meanings(
    entries: Sequence[Entry], twins: Sequence[Sequence[Entry]], sense_shares: Callable[[Entry], Sequence[float]]
) -> dict[str, list[Aligned]]:
    """The meanings of each JMdict entry, by its id and in the thesaurus's order.

    `twins[i]` are the JMdict entries that `entries[i]` lists, and `sense_shares` gives the prior probability of
    each sense of one that has several. For each sense, the affinities of a JMdict entry's meanings sum to 1.
    """
    pivots = list({pivot.id: pivot for pivot in chain.from_iterable(twins)}.values())
    numbers = {pivot.id: number for number, pivot in enumerate(pivots)}
    members = sorted(
        {
            _Member(numbers[pivot.id], number, meaning)
            for number, (entry, its_twins) in enumerate(zip(entries, twins, strict=True))
            for pivot in its_twins
            for meaning in meanings_of(entry)
        }
    )
    if len(members) == len(pivots):
        affinities = [1.0] * sum(len(pivot.glosses) or 1 for pivot in pivots)
    else:
        affinities = _Alignment(entries, pivots, members).affinities(sense_shares).tolist()
    aligned: dict[str, list[Aligned]] = defaultdict(list)
    end = 0
    for word, entry, meaning in members:
        start, end = end, end + (len(pivots[word].glosses) or 1)
        aligned[pivots[word].id].append(Aligned(entry, meaning, tuple(affinities[start:end])))
    return dict(aligned)


class _Alignment:
    """The arrays have a cell for each sense of each member, in the members' order."""

    def __init__(self, entries: Sequence[Entry], pivots: list[Entry], members: list[_Member]) -> None:
        self._entries, self._pivots, self._members = entries, pivots, members
        self._structure = Structure(own for entry in entries for own in entry.classes)
        self._terms = [list(map(gloss_terms, pivot.glosses or ("",))) for pivot in pivots]
        self._words: Ints = np.fromiter((member.word for member in members), np.int64)
        self._owners, self._senses = Ragged(np.fromiter(map(len, self._terms), np.int64)).items(self._words)

    def affinities(self, sense_shares: Callable[[Entry], Sequence[float]]) -> Floats:
        grammar, odds = self._own_odds()
        shares = [sense_shares(pivot) if len(pivot.glosses) > 1 else [1.0] for pivot in self._pivots]
        priors = np.fromiter(chain.from_iterable(shares), np.float64)[self._senses]
        words = self._words[self._owners]
        prominence = np.sqrt((priors + 1e-6) / (np.fromiter(map(max, shares), np.float64)[words] + 1e-6))
        # A member speaks through its common senses, and a word that is in many classes says little about each.
        weights = prominence * np.exp(grammar)
        weights /= totals(self._owners, weights) * np.sqrt(np.bincount(self._words))[words]
        odds += grammar + self._profile_odds(weights) + self._generality()[self._owners]
        # The contexts of a word are mostly those of its common senses.
        typicality = self._typicality(sums(self._owners, priors * self._softmax(odds)))
        return self._softmax(odds + _TYPICALITY * typicality[self._owners] * prominence)

    def _softmax(self, odds: Floats) -> Floats:
        scores = np.exp(odds)
        return scores / totals(self._senses, scores)

    def _own_odds(self) -> tuple[Floats, Floats]:
        grammar: list[float] = []
        definitions: list[float] = []
        listings: list[float] = []
        for word, number, meaning in self._members:
            entry, pivot = self._entries[number], self._pivots[word]
            forms = shared_forms(entry, pivot)
            grammar += grammar_odds(entry, meaning, forms, pivot)
            definitions += definition_odds(entry, meaning, self._terms[word])
            listings.append(listing_odds(entry, meaning, forms, pivot))
        return np.array(grammar), np.array(definitions) + np.array(listings)[self._owners]

    def _profile_odds(self, weights: Floats) -> Floats:
        profiles = Profiles(list(chain.from_iterable(self._terms)), self._senses, self._words[self._owners], weights)
        circles = zip(*map(self._circles, self._members), strict=True)
        own, near, far = (profiles.fit(numbered(keys)[self._owners]) for keys in circles)
        odds: Floats = _OWN_COVERAGE * own.coverage + _OWN_LIKELIHOOD * np.sqrt(own.likelihood)
        return odds + _NEAR_COVERAGE * near.coverage + _FAR_LIKELIHOOD * far.likelihood

    def _circles(self, member: _Member) -> tuple[Hashable, ...]:
        """Keys for the member's class and the two circles around it. An entry with no class stands alone."""
        if classes := self._entries[member.entry].classes:
            own = classes[member.meaning]
            return own.id, *self._structure.kin(own)
        return ((member.entry,),) * 3

    def _generality(self) -> Floats:
        ids: list[list[str]] = [[] for _ in self._pivots]
        for word, number, meaning in self._members:
            classes = self._entries[number].classes
            ids[word].append(classes[meaning].id if classes else "")
        return np.fromiter(chain.from_iterable(map(self._structure.generality, ids)), np.float64)

    def _typicality(self, priors: Floats) -> Floats:
        """For each member, how much the word's contexts in the Tanaka corpus are like those of the others."""
        by_subject: dict[Hashable, list[int]] = defaultdict(list)
        for place, (_, number, meaning) in enumerate(self._members):
            if classes := self._entries[number].classes:
                by_subject[subject(classes[meaning])].append(place)
        typicality = np.zeros(len(self._members))
        if not (broad := [places for places in by_subject.values() if len(places) >= FEWEST_MEMBERS]):
            return typicality
        table = read_neighbours()
        distributions = Distributions(table)
        rows = [table.words.get(self._pivots[member.word].id) for member in self._members]
        for places in broad:
            seen = {place: row for place in places if (row := rows[place]) is not None}
            shares: dict[int, float] = defaultdict(float)
            for place, row in seen.items():
                shares[row] += priors[place]
            if len(shares) >= FEWEST_MEMBERS:
                typicality[list(seen)] = list(map(distributions.of(shares).typicality.__getitem__, seen.values()))
        return typicality
