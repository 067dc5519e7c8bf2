"""The three kinds of rule as Morita and Shirai published them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from rulec.japanese.align import align
from rulec.japanese.cuts import MAX_WORD, best_cut
from rulec.japanese.kana import is_hiragana, reading_key
from rulec.lexicon import Morpheme, Pos
from rulec.matching.paper import direct, family, listed, ranked, same_family, same_reading
from rulec.table.index import Index
from rulec.table.records import Merge, Part, Resolution, Spelling, whole


def resolve(index: Index, word: Morpheme) -> Resolution:
    same_surface = listed(index, word.base)
    agrees = any(same_family(word, s) and (same_reading(word, s) or not word.reading) for s in same_surface)
    if not agrees and (rules := _spelling_rules(index, word)):
        return whole(word, ranked(word, rules, "spelling", "aligned"))
    return direct(index, word) if same_surface else _split_rule(index, word)


def _spelling_rules(index: Index, word: Morpheme) -> list[Spelling]:
    homophones = index.read(reading_key(word.reading)) if word.reading and len(word.base) <= MAX_WORD else ()
    return [s for s in homophones if s.text != word.base and same_family(word, s) and align(word.base, s.text)]


def _split_rule(index: Index, word: Morpheme) -> Resolution:
    if word.pos is Pos.NAME or not _cuttable(word.base):
        return ()

    def entries(start: int, end: int) -> list[Spelling]:
        return [spelling for spelling in listed(index, word.base[start:end]) if same_family(word, spelling)]

    def score(start: int, end: int) -> float | None:
        return index.bigrams.log_probability(word.base[start:end]) if entries(start, end) else None

    return tuple(
        Part(start, end, ranked(word, entries(start, end), "split", "likeliest-cut"))
        for start, end in best_cut(word.base, score) or ()
    )


def merge_rules(index: Index, spellings: Iterable[Sequence[Spelling]], lexicon: Iterable[Morpheme]) -> Iterator[Merge]:
    """`spellings` come in groups that are written alike."""
    known: dict[Pos, set[str]] = defaultdict(set)
    for word in lexicon:
        known[family(word.pos)].add(word.base)
    for group in spellings:
        text = group[0].text
        if not _cuttable(text):
            continue
        for pos in sorted({family(pos) for spelling in group for pos in spelling.profile.pos or [Pos.NOUN]}):
            if text not in known[pos] and (words := _cut_into(index, text, known[pos])):
                merged = Morpheme(text, text, pos=pos)
                entries = (spelling for spelling in group if same_family(merged, spelling))
                yield Merge(words, ranked(merged, entries, "merge", "likeliest-cut"))
                break


def _cut_into(index: Index, text: str, words: set[str]) -> tuple[str, ...]:
    def score(start: int, end: int) -> float | None:
        return index.bigrams.log_probability(text[start:end]) if text[start:end] in words else None

    return tuple(text[start:end] for start, end in best_cut(text, score) or ())


def _cuttable(text: str) -> bool:
    return len(text) > 2 and text.isalnum() and not any(map(is_hiragana, text))
