"""The thesaurus side of a table: every entry by spelling and by reading, kanji readings and the bigram model."""

from __future__ import annotations

import json
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from rulec.files.strings import Sections, StringList, StringMap, pack_list, pack_map
from rulec.japanese.cuts import BigramModel
from rulec.japanese.folds import CharacterFolds
from rulec.japanese.furigana import Furigana, Kanji
from rulec.lexicon import SemanticClass
from rulec.memo import Memo
from rulec.table.records import SEPARATOR, Listing, Spelling, SpellingGrammar

_GLOSS_BLOCK = 64  # entries compressed together
_SHORT_START = 2  # characters; so many keys share such a start that what follows it is stored
_CACHED = 30_000


class IndexContents(NamedTuple):
    listings: Sequence[Listing]
    classes: Sequence[SemanticClass]
    glosses: Sequence[Sequence[str]]
    spellings: Sequence[Spelling]
    keys: Mapping[str, Sequence[tuple[str, int, str]]]
    """For "spelled", "read" and "borrowed": (key, number of a spelling, how the key was derived or "")."""
    kanji: Mapping[str, Kanji]
    old_kanji: Mapping[str, str]
    bigrams: Mapping[str, int]


def pack_index(contents: IndexContents) -> dict[str, bytes]:
    profiles: dict[SpellingGrammar, int] = {}
    spellings = [
        f"{s.listing}\t{s.text}\t{s.reading}\t{profiles.setdefault(s.profile, len(profiles))}"
        f"\t{s.commonness}\t{s.frequency}\t{s.senses}"
        for s in contents.spellings
    ]
    kanji = {
        c: f"{' '.join(k.readings)}\t{k.variants}\t{SEPARATOR.join(k.meanings)}" for c, k in contents.kanji.items()
    }
    sections = {
        **pack_list("listings", (listing.encode() for listing in contents.listings)),
        **pack_list("classes", (json.dumps(each, ensure_ascii=False) for each in contents.classes)),
        **pack_list("spellings", spellings),
        **pack_list("profiles", (profile.encode() for profile in profiles)),
        **pack_map("ids", _grouped((listing.id, number, "") for number, listing in enumerate(contents.listings))),
        **pack_map("kanji", kanji),
        **pack_map("bigrams", {key: str(count) for key, count in contents.bigrams.items()}),
        **_pack_glosses(contents.glosses),
        "old-kanji": "".join(old + new for old, new in sorted(contents.old_kanji.items())).encode(),
    }
    for name, keys in contents.keys.items():
        sections |= pack_map(name, _grouped(keys))
    return sections | pack_map("following", _following(key for key, _, _ in contents.keys["spelled"]))


def _following(keys: Iterable[str]) -> dict[str, str]:
    found: dict[str, str] = defaultdict(str)
    for start in sorted({key[: size + 1] for key in keys for size in range(1, min(len(key), _SHORT_START + 1))}):
        found[start[:-1]] += start[-1]
    return found


def _grouped(keys: Iterable[tuple[str, int, str]]) -> dict[str, str]:
    groups = defaultdict(list)
    for key, number, derivation in keys:
        groups[key].append(f"{number}:{derivation}" if derivation else str(number))
    return {key: " ".join(items) for key, items in groups.items()}


def _pack_glosses(glosses: Sequence[Sequence[str]]) -> dict[str, bytes]:
    blocks = [
        zlib.compress(json.dumps(glosses[start : start + _GLOSS_BLOCK]).encode())
        for start in range(0, len(glosses), _GLOSS_BLOCK)
    ]
    spans, size = [], 0
    for block in blocks:
        spans.append(f"{size} {size + len(block)}")
        size += len(block)
    return {"glosses": b"".join(blocks), **pack_list("gloss-blocks", spans)}


class Index:
    """Reads those sections, from a file or, while compiling, from memory."""

    def __init__(self, sections: Sections) -> None:
        self._sections = sections
        self._listings, self._spellings = StringList(sections, "listings"), StringList(sections, "spellings")
        self._keys = {name: StringMap(sections, name) for name in ("spelled", "read", "borrowed")}
        classes, profiles = StringList(sections, "classes"), StringList(sections, "profiles")
        self._profiles = Memo[int, SpellingGrammar](lambda number: SpellingGrammar.decode(profiles[number]), _CACHED)
        self.classes = Memo[int, SemanticClass](lambda number: _decode_class(classes[number]), _CACHED)
        self._following = StringMap(sections, "following")
        self.has_spelling = self._keys["spelled"].has

    def __len__(self) -> int:
        return len(self._listings)

    def listing(self, number: int) -> Listing:
        return Listing.decode(self._listings[number])

    def spellings(self) -> Iterator[Spelling]:
        """Every spelling, in the thesaurus's order."""
        return map(self._spelling, range(len(self._spellings)))

    def listings_of(self, entry_id: str) -> list[int]:
        return [int(number) for number in (StringMap(self._sections, "ids").get(entry_id) or "").split()]

    def glosses(self, listing: Listing) -> tuple[str, ...]:
        if listing.glosses < 0:
            return ()
        block, place = divmod(listing.glosses, _GLOSS_BLOCK)
        start, end = map(int, StringList(self._sections, "gloss-blocks")[block].split())
        return tuple(json.loads(zlib.decompress(self._sections["glosses"][start:end]))[place])

    def spelled(self, key: str) -> list[tuple[Spelling, str]]:
        """The spellings under a spelling key, each with how the key was derived from it ("" if it is its own)."""
        return self._find("spelled", key)

    def following(self, key: str) -> str:
        """The characters that can come after this start of a spelling key."""
        return (self._following.get(key) or "") if len(key) <= _SHORT_START else self._keys["spelled"].following(key)

    def read(self, key: str) -> list[Spelling]:
        return [spelling for spelling, _ in self._find("read", key)]

    def borrowed(self, key: str) -> list[Spelling]:
        """The katakana spellings under a loanword key."""
        return [spelling for spelling, _ in self._find("borrowed", key)]

    @cached_property
    def folder(self) -> CharacterFolds:
        pairs = str(self._sections["old-kanji"], "utf-8")
        return CharacterFolds(dict(zip(pairs[::2], pairs[1::2], strict=True)))

    @cached_property
    def furigana(self) -> Furigana:
        kanji = StringMap(self._sections, "kanji")

        def lookup(char: str) -> Kanji:
            readings, variants, meanings, *_ = (kanji.get(char) or "\t\t").split("\t")
            return Kanji(tuple(readings.split()), variants, tuple(filter(None, meanings.split(SEPARATOR))))

        return Furigana(lookup)

    @cached_property
    def bigrams(self) -> BigramModel:
        counts = StringMap(self._sections, "bigrams")
        return BigramModel(Memo[str, int](lambda key: int(counts.get(key) or 0), _CACHED).__getitem__)

    def _find(self, name: str, key: str) -> list[tuple[Spelling, str]]:
        found = self._keys[name].get(key)
        if found is None:
            return []
        items = [item.partition(":") for item in found.split()]
        return [(self._spelling(int(number)), derivation) for number, _, derivation in items]

    def _spelling(self, number: int) -> Spelling:
        listing, text, reading, profile, commonness, frequency, senses, *_ = self._spellings[number].split("\t")
        return Spelling(
            int(listing), text, reading, self._profiles[int(profile)], int(commonness), int(frequency), int(senses)
        )


def _decode_class(text: str) -> SemanticClass:
    class_id, name, path, *_ = json.loads(text)
    return SemanticClass(class_id, name, tuple(path))
