"""Compiling: from a lexicon and a thesaurus's entries to the contents of a table."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from rulec.analyzers.base import Tokenizer
from rulec.compiler import keys, paper
from rulec.compiler.evidence import Evidence
from rulec.compiler.listings import FullListings, Listings
from rulec.compiler.transparency import Transparency
from rulec.japanese.folds import CharacterFolds
from rulec.japanese.furigana import Furigana, Kanji
from rulec.lexicon import GRAMMAR, Entry, Morpheme, Pos
from rulec.matching.guards import EDGE
from rulec.matching.merges import FullMerger
from rulec.matching.weights import Weights
from rulec.matching.words import WordMatcher
from rulec.progress import SILENT, Progress
from rulec.table.index import Index, IndexContents, pack_index
from rulec.table.records import Merge, Resolution, Spelling, word_key


class Knowledge(NamedTuple):
    """What the full method knows beyond the two lexicons."""

    weights: Weights
    kanji: Mapping[str, Kanji]
    everyday: set[str]
    shares: Mapping[str, float]
    evidence: Evidence | None
    tokenizer: Tokenizer | None  # shows how the analyzer cuts the thesaurus's compounds


@dataclass(frozen=True)
class Rules:
    sections: dict[str, bytes]
    index: Index
    words: dict[str, Resolution]  # by word key
    merges: list[Merge]


def build_rules(
    lexicon: Sequence[Morpheme],
    entries: Sequence[Entry],
    bigrams: Mapping[str, int],
    knowledge: Knowledge | None,
    progress: Progress = SILENT,
) -> Rules:
    """Without `knowledge`, the published method."""
    listings = _full_listings(knowledge, lexicon) if knowledge else Listings()
    for entry in progress.track(entries, "Listing spellings", len(entries)):
        listings.add(entry)
    sections = pack_index(_index_contents(listings, lexicon, bigrams, knowledge, progress))
    index = Index(sections)
    if knowledge:
        witness = knowledge.evidence.testify if knowledge.evidence else None
        matcher = WordMatcher(index, knowledge.weights, witness)
        resolve = matcher.resolve
        # The linker sees at once that most names have no entry, and Sudachi has a million of them.
        words = [w for w in lexicon if w.pos not in GRAMMAR and not (w.pos is Pos.NAME and matcher.is_hopeless(w))]
    else:
        resolve = partial(paper.resolve, index)
        words = [word for word in lexicon if word.pos not in GRAMMAR]
    resolved = {word_key(word): resolve(word) for word in progress.track(words, "Spelling and split rules", len(words))}
    if not knowledge:
        resolved = {key: parts for key, parts in resolved.items() if parts}
    alike = _written_alike(listings.spellings)
    groups = progress.track(alike, "Merge rules", len(alike))
    if knowledge and knowledge.tokenizer:
        merges = _analyzed_merges(groups, lexicon, knowledge.tokenizer, FullMerger(index, knowledge.weights))
    else:
        merges = paper.merge_rules(index, groups, lexicon)
    return Rules(sections, index, resolved, list(merges))


def _full_listings(knowledge: Knowledge, lexicon: Iterable[Morpheme]) -> Listings:
    tokenizer, evidence = knowledge.tokenizer, knowledge.evidence
    transparency = Transparency(tokenizer, evidence) if tokenizer and evidence else None
    analyzer_words = {word.base for word in lexicon if word.pos is not Pos.NAME}
    return FullListings(knowledge.shares, evidence, transparency, analyzer_words)


def _index_contents(
    listings: Listings,
    lexicon: Sequence[Morpheme],
    bigrams: Mapping[str, int],
    knowledge: Knowledge | None,
    progress: Progress,
) -> IndexContents:
    spellings = listings.spellings
    kanji = knowledge.kanji if knowledge else {}
    old_kanji = keys.old_kanji(kanji, knowledge.everyday, lexicon) if knowledge else {}
    folder = CharacterFolds(old_kanji)
    found = keys.own_keys(spellings, folder)
    if knowledge:
        numbered = progress.track(enumerate(spellings), "Varying spellings", len(spellings))
        furigana = Furigana(lambda char: kanji.get(char, Kanji()))
        listed = {(key, spellings[number].listing) for key, number, _ in found["spelled"]}
        varied = keys.varied_keys(numbered, folder, furigana, knowledge.everyday)
        found["spelled"] += [item for item in varied if (item[0], spellings[item[1]].listing) not in listed]
    classes = list(listings.classes)
    return IndexContents(listings.listings, classes, listings.glosses, spellings, found, kanji, old_kanji, bigrams)


def _written_alike(spellings: Iterable[Spelling]) -> list[list[Spelling]]:
    groups = defaultdict(list)
    for spelling in spellings:
        groups[spelling.text].append(spelling)
    return list(groups.values())


def _analyzed_merges(
    groups: Iterable[Sequence[Spelling]], lexicon: Iterable[Morpheme], tokenizer: Tokenizer, merger: FullMerger
) -> Iterator[Merge]:
    """The merges that the linker makes of each spelling on its own, for people to browse and export."""
    known = {word.base for word in lexicon}
    for spelling, *_ in groups:
        if spelling.text not in known:
            words = tokenizer.analyze(spelling.text)
            surfaces = tuple(word.surface for word in words)
            if len(words) > 1 and "".join(surfaces) == spelling.text and (targets := merger.prepare(words)(EDGE, EDGE)):
                yield Merge(surfaces, targets)
