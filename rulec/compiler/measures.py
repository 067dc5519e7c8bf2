"""The published measures of a set of rules."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from statistics import fmean

from rulec.compiler.build import Rules
from rulec.japanese.align import different_kanji
from rulec.japanese.kana import reading_key
from rulec.lexicon import Morpheme
from rulec.matching.paper import family
from rulec.table.records import keyed_word


def count_words(lexicon: Iterable[Morpheme]) -> int:
    return len({(word.base, word.reading, family(word.pos)) for word in lexicon})


def measure_rules(rules: Rules) -> dict[str, float]:
    """Rule counts by kind, and narrowing as a percentage. A left side is a (surface, reading, coarse POS)."""
    counts = Counter({"spelling": 0, "different_kanji": 0, "split": 0})
    narrowing, seen = [], set()
    for key, parts in rules.words.items():
        reached = [target for part in parts for target in part.targets if target.via == "spelling"]
        if not reached and len(parts) < 2:
            continue
        word = keyed_word(key)
        if (left := (word.base, word.reading, family(word.pos))) in seen:
            continue
        seen.add(left)
        counts["split"] += len(parts) > 1
        counts["spelling"] += len(reached)
        counts["different_kanji"] += sum(different_kanji(word.base, target.spelling) for target in reached)
        homophones = {spelling.listing for spelling in rules.index.read(reading_key(word.reading))}
        if among := homophones.intersection(target.listing for target in reached):
            narrowing.append(len(among) / len(homophones))
    merges = sum(len(merge.targets) for merge in rules.merges)
    return {**counts, "merge": merges, "narrowing": round(100 * fmean(narrowing or [0]), 1)}
