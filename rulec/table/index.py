"""The thesaurus side of a table: every entry by spelling and by reading, kanji readings and the bigram model."""

import json
import re
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from rulec.files.strings import Sections, StringList, StringMap, pack_list, pack_map
from rulec.japanese.cuts import BigramModel
from rulec.japanese.folds import CharacterFolds
from rulec.japanese.furigana import FuriganaAligner, Kanji
from rulec.lexicon import POS_BY_NAME, SemanticClass, Sense
from rulec.memo import Memo
from rulec.table.records import SEPARATOR, Listing, Spelling, SpellingGrammar

_GLOSS_BLOCK = 64  # entries compressed together
_CACHED, _CACHED_BLOCKS = 30_000, 4000
_JOINERS = re.compile(r"\s|(?<=\w)[-‐=](?=\w)")

Alignment = Sequence[Sequence[int]]
"""For each meaning of an entry, its affinity with each sense of a pivot."""


class LooseFolds(CharacterFolds):
    """The keys of format 2, in which case, spaces and inner hyphens make no difference: Wi-Fi is wifi."""

    def key(self, spelling: str) -> str:
        key = super().key(spelling).lower()
        return key if key.isalnum() else _JOINERS.sub("", key) or key


class IndexContents(NamedTuple):
    listings: Sequence[Listing]
    classes: Sequence[SemanticClass]
    senses: Sequence[Sequence[Sense]]
    spellings: Sequence[Spelling]
    pivots: Mapping[str, Sequence[int]]
    """The keys of the senses of each pivot that has several."""
    alignments: Mapping[tuple[str, str], Alignment]
    """By the ids of an entry and a pivot."""


def pack_index(contents: IndexContents) -> dict[str, bytes]:
    profiles: dict[SpellingGrammar, int] = {}
    spellings = [
        f"{s.listing}\t{s.text}\t{s.reading}\t{profiles.setdefault(s.profile, len(profiles))}"
        f"\t{s.commonness}\t{s.frequency}\t{s.senses}\t{s.pivot}\t{s.barred}"
        for s in contents.spellings
    ]
    alignments = {"\t".join(ids): "\t".join(map(_joined, rows)) for ids, rows in contents.alignments.items()}
    return {
        **pack_list("listings", (listing.encode() for listing in contents.listings)),
        **pack_list("classes", (json.dumps(each, ensure_ascii=False) for each in contents.classes)),
        **pack_list("spellings", spellings),
        **pack_list("profiles", (profile.encode() for profile in profiles)),
        **pack_map("ids", _grouped((listing.id, number, "") for number, listing in enumerate(contents.listings))),
        **pack_map("pivots", {pivot: _joined(keys) for pivot, keys in contents.pivots.items()}),
        **pack_map("alignments", alignments),
        **_pack_senses(contents.senses),
    }


def pack_lookups(keys: Mapping[str, Iterable[tuple[str, int, str]]]) -> dict[str, bytes]:
    """For "spelled", "read" and "borrowed": (key, number of a spelling, how the key was derived or "")."""
    return {section: data for name in keys for section, data in pack_map(name, _grouped(keys[name])).items()}


def pack_characters(kanji: Mapping[str, Kanji], old_kanji: Mapping[str, str]) -> dict[str, bytes]:
    rows = {char: f"{' '.join(k.readings)}\t{k.variants}\t{SEPARATOR.join(k.meanings)}" for char, k in kanji.items()}
    pairs = "".join(old + new for old, new in sorted(old_kanji.items()))
    return {**pack_map("kanji", rows), "old-kanji": pairs.encode()}


def pack_counts(name: str, counts: Mapping[str, int]) -> dict[str, bytes]:
    return pack_map(name, {key: str(count) for key, count in counts.items()})


def folds_of(sections: Sections, kind: type[CharacterFolds] = LooseFolds) -> CharacterFolds:
    pairs = str(sections["old-kanji"], "utf-8")
    return kind(dict(zip(pairs[::2], pairs[1::2], strict=True)))


def furigana_of(sections: Sections) -> FuriganaAligner:
    kanji = StringMap(sections, "kanji")

    def lookup(char: str) -> Kanji:
        readings, variants, meanings, *_ = (kanji.get(char) or "\t\t").split("\t")
        return Kanji(tuple(readings.split()), variants, tuple(filter(None, meanings.split(SEPARATOR))))

    return FuriganaAligner(lookup)


def _joined(numbers: Iterable[int]) -> str:
    return " ".join(map(str, numbers))


def _grouped(keys: Iterable[tuple[str, int, str]]) -> dict[str, str]:
    groups = defaultdict(list)
    for key, number, derivation in keys:
        groups[key].append(f"{number}:{derivation}" if derivation else str(number))
    return {key: " ".join(items) for key, items in groups.items()}


def _pack_senses(senses: Sequence[Sequence[Sense]]) -> dict[str, bytes]:
    blocks = [
        zlib.compress(json.dumps([[sense[:3] for sense in own] for own in senses[at : at + _GLOSS_BLOCK]]).encode())
        for at in range(0, len(senses), _GLOSS_BLOCK)
    ]
    spans = map(_joined, pairwise(accumulate(map(len, blocks), initial=0)))
    return {"glosses": b"".join(blocks), **pack_list("gloss-blocks", spans)}


class Index:
    """Reads those sections, from a file or, while compiling, from memory."""

    def __init__(self, sections: Sections) -> None:
        self._sections = sections
        self._listings, self._spellings = StringList(sections, "listings"), StringList(sections, "spellings")
        self._size = len(self._listings)
        self._keys = {name: StringMap(sections, name) for name in ("spelled", "read", "borrowed")}
        classes, profiles = StringList(sections, "classes"), StringList(sections, "profiles")
        self._profiles = Memo[int, SpellingGrammar](lambda number: SpellingGrammar.decode(profiles[number]), _CACHED)
        self.classes = Memo[int, SemanticClass](lambda number: _decode_class(classes[number]), _CACHED)
        self._gloss_blocks = Memo(self._gloss_block, _CACHED_BLOCKS)
        self._format_1 = "pivots.keys" not in sections
        self._pivots, self._alignments = _getter(sections, "pivots"), _getter(sections, "alignments")
        self._loanwords = _getter(sections, "loanwords")
        self.has_spelling = self._keys["spelled"].has

    def __len__(self) -> int:
        return self._size

    def listing(self, number: int) -> Listing:
        return Listing.decode(self._listings[number])

    def entry_id(self, listing: int) -> str:
        return self._listings[listing].partition("\t")[0]

    def spellings(self) -> Iterator[Spelling]:
        """Every spelling, in the thesaurus's order."""
        return map(self.spelling, range(len(self._spellings)))

    def all_classes(self) -> list[SemanticClass]:
        return [self.classes[number] for number in range(len(StringList(self._sections, "classes")))]

    def listings_of(self, entry_id: str) -> list[int]:
        return [int(number) for number in (StringMap(self._sections, "ids").get(entry_id) or "").split()]

    def senses(self, listing: Listing) -> tuple[Sense, ...]:
        if listing.glosses < 0:
            return ()
        block, place = divmod(listing.glosses, _GLOSS_BLOCK)
        stored = json.loads(self._gloss_blocks[block][place])
        if self._format_1:
            return tuple([Sense((gloss,)) for gloss in stored])
        named = POS_BY_NAME.__getitem__
        return tuple([Sense(tuple(glosses), tuple(map(named, pos)), tuple(tags)) for glosses, pos, tags in stored])

    def sense_keys(self, pivot: str) -> tuple[int, ...]:
        """Empty for a pivot with one sense."""
        return tuple(map(int, (self._pivots(pivot) or "").split()))

    def alignment(self, entry_id: str, pivot: str) -> Alignment:
        rows = self._alignments(f"{entry_id}\t{pivot}")
        return [tuple(map(int, row.split())) for row in rows.split("\t")] if rows else ()

    def loanword_zipf(self, text: str) -> float:
        """How frequent a katakana word is in the language, whether or not the thesaurus has it. 0 for no word."""
        return int(self._loanwords(text) or 0) / 10

    def keys(self, name: str) -> list[str]:
        """All the keys of "spelled", "read" or "borrowed"."""
        return self._keys[name].keys()

    def spelled(self, key: str) -> list[tuple[Spelling, str]]:
        """The spellings under a spelling key, each with how the key was derived from it ("" if it is its own)."""
        return self._find("spelled", key)

    def own_spellings(self, text: str) -> list[Spelling]:
        """Those that are this text once it is folded, without any whose key was derived."""
        return [spelling for spelling, derived in self.spelled(self.folder.key(text)) if not derived]

    def read(self, key: str) -> list[Spelling]:
        return [spelling for spelling, _ in self._find("read", key)]

    def borrowed(self, key: str) -> list[Spelling]:
        """The spellings with katakana under a loanword key."""
        return [spelling for spelling, _ in self._find("borrowed", key)]

    @cached_property
    def folder(self) -> CharacterFolds:
        return folds_of(self._sections, CharacterFolds if self._format_1 else LooseFolds)

    @cached_property
    def furigana(self) -> FuriganaAligner:
        return furigana_of(self._sections)

    @cached_property
    def bigrams(self) -> BigramModel:
        counts = StringMap(self._sections, "bigrams")
        return BigramModel(Memo[str, int](lambda key: int(counts.get(key) or 0), _CACHED).__getitem__)

    def _gloss_block(self, block: int) -> list[str]:
        """The JSON of each entry. Parsing a whole block for the sake of one entry takes ten times as long."""
        start, end = map(int, StringList(self._sections, "gloss-blocks")[block].split())
        text = zlib.decompress(self._sections["glosses"][start:end]).decode()
        entries = text[1:-1].replace(']]], [[["', ']]]\n[[["').split("\n")  # A quote in a gloss has a backslash.
        return entries if len(entries) == _GLOSS_BLOCK else list(map(json.dumps, json.loads(text)))

    def _find(self, name: str, key: str) -> list[tuple[Spelling, str]]:
        if (found := self._keys[name].get(key)) is None:
            return []
        if found.isdecimal():  # Most keys lead to one spelling.
            return [(self.spelling(int(found)), "")]
        items = [item.partition(":") for item in found.split()]
        return [(self.spelling(int(number)), derivation) for number, _, derivation in items]

    def spelling(self, number: int) -> Spelling:
        row = (self._spellings[number] + "\t\t0").split("\t")
        listing, text, reading, profile, commonness, frequency, senses, pivot, barred = row[:9]
        grammar, counts = self._profiles[int(profile)], (int(commonness), int(frequency), int(senses))
        return tuple.__new__(Spelling, (int(listing), text, reading, grammar, *counts, pivot, int(barred), number))


def _getter(sections: Sections, name: str) -> Callable[[str], str | None]:
    """Of a map that some tables lack."""
    return StringMap(sections, name).get if f"{name}.keys" in sections else lambda _: None


def _decode_class(text: str) -> SemanticClass:
    class_id, name, path, *_ = json.loads(text)
    return SemanticClass(class_id, name, tuple(path))
