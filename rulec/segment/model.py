"""The segmenter: a trained model, its file, and the cuts that it gives a line."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, islice, pairwise
from typing import Any, NamedTuple

from rulec.errors import InputError
from rulec.memo import Memo
from rulec.segment.boundaries import Boundaries
from rulec.segment.characters import Sentence, pattern_of, sentences
from rulec.segment.language import LanguageModel
from rulec.segment.search import Chain, Lattice, best_path, ranked_paths, unchain
from rulec.storage.sections import FileKind, SectionFile, write_sections
from rulec.text.files import StrPath

KIND = FileKind("segmenter model", 1, "rulec segmenter train")
MAX_NBEST = 10_000

_SURE = 6.0  # log odds past which the boundary model's word is final
_ALWAYS_OPEN = 5  # the least sure places of a sentence stay open regardless, so that it has alternatives
_REACH = 8  # how many open places one word may span, counting its end
_PAPER_REACH = 20


class Word(NamedTuple):
    """`surface` is `text[start:end]`. An unknown word is in neither the training text nor the word lists."""

    start: int
    end: int
    surface: str
    unknown: bool


class Cut(NamedTuple):
    """One way to cut a text. The probabilities of all the ways sum to one."""

    words: list[Word]
    log_probability: float

    @property
    def probability(self) -> float:
        return math.exp(self.log_probability)


class Weights(NamedTuple):
    """What each term counts for in the score of a cut. The defaults are the language model alone."""

    trigrams: float = 1.0
    spelling: float = 1.0
    boundaries: float = 0.0
    word: float = 0.0
    unknown: float = 0.0
    listed: float = 0.0


class Segmenter:
    """Made by `train` or `load`."""

    def __init__(self, meta: Mapping[str, Any], sections: Mapping[str, bytes]) -> None:
        self._meta, self._sections = meta, sections
        self._weights = Weights(**meta["weights"])
        self._language = LanguageModel(sections)
        self._boundaries = Boundaries(sections) if "boundaries" in sections else None
        self._edges = Memo(self._edge, 1 << 18)

    @property
    def info(self) -> Mapping[str, Any]:
        """How the model was trained: its method, sizes and tuned weights, and the licences of its word lists."""
        return self._meta

    def save(self, path: StrPath) -> None:
        write_sections(path, KIND, {**self._meta, "sections": sorted(self._sections)}, self._sections)

    def segment(self, text: str) -> list[Word]:
        """The best cut. White space always separates words, and belongs to none."""
        words = []
        for sentence in sentences(text):
            places, lattice = self._lattice(sentence)
            path = best_path(lattice, self._language.step, self._weights.trigrams)
            words += self._words(text, sentence, [places[node] for node in path])
        return words

    def nbest(self, text: str, n: int = 5) -> list[Cut]:
        """The `n` likeliest cuts, best first, or all of them if there are fewer."""
        if not 1 <= n <= MAX_NBEST:
            raise InputError(f"cannot list {n:,} cuts", f"Ask for between 1 and {MAX_NBEST:,}")
        choices: list[list[Word]] = []
        best: list[tuple[float, Chain]] = [(0.0, None)]
        for sentence in sentences(text):
            ranked = list(islice(self._ranked(sentence), n))
            # Sentences are independent, and the i-th best so far with the j-th best here has i × j cuts above it.
            pairs = (
                (before + score, (len(choices) + rank, chain))
                for place, (before, chain) in enumerate(best, 1)
                for rank, (score, _) in enumerate(ranked[: n // place])
            )
            best = heapq.nlargest(n, pairs, key=lambda pair: pair[0])
            choices += [self._words(text, sentence, ends) for _, ends in ranked]
        return [Cut([word for at in unchain(chain)[::-1] for word in choices[at]], score) for score, chain in best]

    def _ranked(self, sentence: Sentence) -> Iterator[tuple[float, list[int]]]:
        places, lattice = self._lattice(sentence)
        for score, path in ranked_paths(lattice, self._language.step, self._weights.trigrams):
            yield min(score, 0.0), [places[node] for node in path]

    def _terms(self, cuts: Sequence[Sequence[str]]) -> list[Weights]:
        """For cuts of one folded sentence, the terms that the weights multiply."""
        language, text = self._language, "".join(cuts[0])
        odds = self._boundaries.odds(text) if self._boundaries else [0.0] * (len(text) + 1)
        return [
            Weights(
                *language.log_probability(words),
                boundaries=sum(odds[end] for end in accumulate(map(len, words))),
                word=len(words),
                unknown=sum(word not in language for word in words),
                listed=sum(word in language.listed for word in words),
            )
            for words in cuts
        ]

    def _words(self, line: str, sentence: Sentence, cuts: Sequence[int]) -> list[Word]:
        text, starts, ends, _ = sentence
        known, listed = self._language.tokens, self._language.listed
        return [
            Word(start := starts[a], end := ends[b - 1], line[start:end], not ((w := text[a:b]) in known or w in listed))
            for a, b in pairwise([0, *cuts])
        ]

    def _lattice(self, sentence: Sentence) -> tuple[Sequence[int], Lattice]:
        """The places where the sentence may be cut, and the words between them."""
        text, edges, weight = sentence.text, self._edges, self._weights.boundaries
        fixed = {0, len(text), *sentence.spaces}
        if self._boundaries:
            odds = self._boundaries.odds(text)
            doubts = sorted(map(abs, odds[1:-1]))[:_ALWAYS_OPEN]
            sure = max([_SURE, *doubts])
            fixed.update(at for at, value in enumerate(odds) if value > sure)
            places, reach = [at for at, value in enumerate(odds) if value >= -sure or at in fixed], _REACH
        else:
            odds, places, reach = [0.0] * (len(text) + 1), list(range(len(text) + 1)), _PAPER_REACH
        lattice = []
        for node, start in enumerate(places[:-1], 1):
            words = []
            for last, end in enumerate(places[node : node + reach], node):
                if edge := edges[text[start:end]]:
                    words.append((last, edge[0], edge[1] + weight * odds[end]))
                if end in fixed:
                    break
            lattice.append(words)
        return places, lattice

    def _edge(self, word: str) -> tuple[int, float] | None:
        """A word's token and its score out of context."""
        language, weights = self._language, self._weights
        if token := language.tokens.get(word):
            return token, weights.word
        listed = word in language.listed
        if not (self._boundaries or listed or len(word) == 1 or pattern_of(word) in language.spelling.patterns):
            return None  # the published model knows only the patterns that it has seen
        token, emission = language.emit(word)
        return token, weights.word + weights.spelling * emission + (weights.listed if listed else weights.unknown)


def load(path: StrPath) -> Segmenter:
    """Open a model that `rulec segmenter train` or `Segmenter.save` wrote."""
    file = SectionFile(path, KIND)
    meta = dict(file.meta)
    return Segmenter(meta, {name: bytes(file[name]) for name in meta.pop("sections")})
