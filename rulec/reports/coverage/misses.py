"""The words that have no link, in lists by what can be said of them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from rulec.files.cells import padded, visible
from rulec.japanese.kana import all_kana, reading_key
from rulec.link.linker import Linker, engine_of, showing
from rulec.reports.wording import not_listed

Missed = Counter[tuple[str, str]]
"""By base form and POS."""

HEADINGS = {
    "without_entry": "Commonest misses",
    "with_entry": "Misses that an entry may fit, though the linker did not take it there",
    "single_kana": "Misses of a single kana, which are mostly affixes or shreds of a word",
    "unknown": "Words unknown to the analyzer, with no link",
    "names": "Names with no link",
}


def entries_for(linker: Linker, words: Iterable[str]) -> dict[str, str]:
    """The headword of an entry for each word that has one: it links there when alone, or is spelled or read so."""
    words, index = list(set(words)), engine_of(linker).table.index
    alone = engine_of(showing(linker, top=1, unlinked=False, glosses=False, min_confidence=0.0)).link_batch(words)
    found = {}
    for word, matches in zip(words, alone, strict=True):
        if matches and matches[0].entries and matches[0].surface == word:
            found[word] = matches[0].entries[0].usual or matches[0].entries[0].headword
            continue
        spellings = index.own_spellings(word)
        if spellings := spellings or (index.read(reading_key(word)) if all_kana(word) else []):
            listing = index.listing(spellings[0].listing)
            found[word] = listing.usual or listing.headword
    return found


def sorted_misses(misses: Missed, entries: Mapping[str, str]) -> dict[str, Missed]:
    """The first three lists of `HEADINGS`."""
    lists: dict[str, Missed] = {name: Counter() for name in ("without_entry", "with_entry", "single_kana")}
    for (word, pos), count in misses.items():
        is_kana = len(word) == 1 and all_kana(word)
        lists["single_kana" if is_kana else "with_entry" if word in entries else "without_entry"][word, pos] = count
    return lists


def commonest(words: Missed, listed: int) -> list[dict[str, Any]]:
    ranked = sorted(words.items(), key=lambda item: (-item[1], item[0]))[:listed]
    return [{"word": base, "pos": pos, "count": count} for (base, pos), count in ranked]


def left_out(own: Mapping[str, Any]) -> str:
    """What one of the record's `unlinked` lists does not show, if anything."""
    shown = [word["count"] for word in own["commonest"]]
    return not_listed(own["different"] - len(shown), "word", own["words"] - sum(shown))


def remark(name: str, word: Mapping[str, Any]) -> str:
    """What is known of the entry of a word in the list of this name."""
    return "no entry found" if name == "without_entry" else f"entry {word['entry']}" if "entry" in word else ""


def misses_text(lists: Mapping[str, Any]) -> Iterator[str]:
    for name, own in lists.items():
        if own["words"]:
            yield from ("", HEADINGS[name])
        for word in own["commonest"]:
            entry = visible(remark(name, word))
            yield f"  {padded(visible(word['word']), 16)}{word['pos']:<13}{word['count']:>8,}  {entry}".rstrip()
        if rest := left_out(own):
            yield f"  {rest}"
