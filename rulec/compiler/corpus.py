"""`compile --corpus`: weights for the contexts that go with each class in the user's raw text."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from rulec.analyzers import Tokenizer
from rulec.compiler.meanings import AFFINITY_UNIT, sense_shares
from rulec.compiler.senses import ITSELF, learn_contexts
from rulec.japanese.pieces import pieces
from rulec.lexicon import Morpheme, Pos
from rulec.link.describing import FULL_STOPS, is_content, word_attribute
from rulec.ranking.features import FEATURES
from rulec.ranking.keys import Key
from rulec.ranking.packing import added, packed, sparse, unpacked
from rulec.ranking.weights import Weights
from rulec.table.hashing import text_hash
from rulec.table.index import Index


def with_corpus(weights: Weights, index: Index, tokenizer: Tokenizer, lines: Iterable[str]) -> Weights:
    """`weights` and those of the corpus. A thesaurus with no classes gains nothing."""
    members = _members(index, weights)
    if not members:
        return weights
    pos: dict[str, set[Pos]] = defaultdict(set)

    def sentences() -> Iterator[list[str]]:
        for own in (own for line in lines for own in _sentences(tokenizer, line)):
            for word in own:
                if word.base in members:
                    pos[word.base].add(word.pos)
            yield [word.base for word in own]

    rows, nearby, words = [], FEATURES["nearby"], FEATURES["words"]
    for class_id, cues in learn_contexts(sentences(), members, index.all_classes()).items():
        key = Key.CLASS.of(class_id)
        for cue, weight in cues.items():
            if isinstance(cue, str):
                rows.append((key, nearby, nearby.attribute(text_hash(cue)), weight))
            elif cue[0] == ITSELF:
                rows += [(key, words, word_attribute(cue[1], each), weight) for each in sorted(pos[cue[1]])]
    return packed(added(unpacked(weights), sparse(rows)))


def _sentences(tokenizer: Tokenizer, line: str) -> Iterator[list[Morpheme]]:
    """The content words of each."""
    for _, piece in pieces(line):
        words: list[Morpheme] = []
        for word in tokenizer.analyze(piece):
            if word.surface in FULL_STOPS:
                yield words
                words = []
            elif is_content(word):
                words.append(word)
        yield words


def _members(index: Index, weights: Weights) -> Mapping[str, Sequence[tuple[str, float]]]:
    """The classes of each spelling, with their probabilities before any context is seen."""
    votes: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for spelling in index.spellings():
        listing = index.listing(spelling.listing)
        aligned = index.alignment(listing.id, spelling.pivot)
        shares = sense_shares(index.sense_keys(spelling.pivot), weights) if aligned else []
        likelihood = (1 + spelling.commonness) / (10 if "jmdict-spelling" in spelling.profile.marks else 1)
        for place, number in enumerate(listing.classes):
            vote = 1 / len(listing.classes)
            if place < len(aligned):
                vote = (
                    sum(share * affinity for share, affinity in zip(shares, aligned[place], strict=False))
                    / AFFINITY_UNIT
                )
            votes[spelling.text][index.classes[number].id] += likelihood * (vote + 1e-4)
    return {text: [(each, vote / sum(own.values())) for each, vote in own.items()] for text, own in votes.items()}
