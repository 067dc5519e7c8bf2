"""The table file: the index of the thesaurus, the compiled rules, and what they were built from."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any

from rulec.files.sections import FileKind, SectionFile
from rulec.files.strings import StringList, StringMap, key_trie, pack_map
from rulec.files.text import StrPath
from rulec.lexicon import Morpheme
from rulec.table.hashing import integers, pack_hashed, pack_keys
from rulec.table.index import Index
from rulec.table.layout import UNBUILT
from rulec.table.records import SEPARATOR, Merge, Part, Resolution, Target, keyed_word, word_key

KIND = FileKind("table", 2, "rulec compile")

Ground = tuple[str, ...]
"""The kind of a link, then its reasons."""


class Grounds:
    """Numbers the grounds of links: those that a table has stored, then any new ones."""

    def __init__(self, stored: StringList | tuple[()] = ()) -> None:
        self._stored = stored
        self._added: list[Ground] = []
        self._numbers: dict[Ground, int] = {}

    def number(self, ground: Ground) -> int:
        if (number := self._numbers.get(ground)) is None:
            number = self._numbers[ground] = len(self)
            self._added.append(ground)
        return number

    def __len__(self) -> int:
        return len(self._stored) + len(self._added)

    def __getitem__(self, number: int) -> Ground:
        added = number - len(self._stored)
        return tuple(self._stored[number].split()) if added < 0 else self._added[added]

    def texts(self) -> Iterator[str]:
        return (" ".join(self[number]) for number in range(len(self)))


def pack_words(words: Mapping[str, Resolution], grounds: Grounds) -> dict[str, bytes]:
    """Links that no context changes, by word key."""

    def encoded(base: str, parts: Resolution) -> str:
        return "\n".join(f"{p.start}\t{p.end}\t{_encoded(p.targets, base[p.start : p.end], grounds)}" for p in parts)

    return pack_map("words", {key: encoded(key.partition("\t")[0], parts) for key, parts in words.items()})


def pack_merges(merges: Iterable[Merge], grounds: Grounds) -> dict[str, bytes]:
    return pack_map("merges", {SEPARATOR.join(m.words): _encoded(m.targets, "".join(m.words), grounds) for m in merges})


def _encoded(targets: Iterable[Target], written: str, grounds: Grounds) -> str:
    return "\t".join(
        f"{t.listing},{round(t.confidence * 100)},{grounds.number((t.via, *t.reasons))},"
        f"{'' if t.spelling == written else t.spelling}"
        for t in targets
    )


class Draft(dict[str, bytes | memoryview]):
    """The sections of a table that is not yet written."""

    version, checksum = KIND.version, 0

    def __init__(self, meta: dict[str, Any], sections: Mapping[str, bytes | memoryview]) -> None:
        super().__init__(sections)
        self.meta = meta


class Table:
    """An open table. It is safe to share between threads.

    A table of the published method, or of format 1, stores each word's links with fixed confidences. Any other stores
    blocks of options for the ranker to choose among.
    """

    def __init__(self, path: StrPath, draft: Draft | None = None) -> None:
        self.file = SectionFile(path, KIND) if draft is None else draft
        self.path, self.meta = path, self.file.meta
        self.full: bool = self.meta["options"]["method"] == "full"
        self.ranked = "blocks" in self.file
        self.index = Index(self.file)
        self.variants = StringList(self.file, "variants")
        self._words, self._merges = StringMap(self.file, "words"), StringMap(self.file, "merges")
        self._grounds = self.grounds()

    def grounds(self) -> Grounds:
        return Grounds(StringList(self.file, "grounds"))

    def integers(self, name: str) -> memoryview:
        """A section as an array. One that the table lacks is as an empty hashed map."""
        return integers(self.file[name] if name in self.file else pack_hashed({}))

    @cached_property
    def lexemes(self) -> Any:
        """A trie that numbers the word keys of the analyzer's lexicon."""
        return key_trie(self.file, "lexemes")

    @cached_property
    def merge_keys(self) -> tuple[bytes | memoryview, bytes | memoryview]:
        """The hashed keys that a run of words may spell, and their prefixes."""
        sections = self.file if "runs.map" in self.file else self.pack_merge_keys()
        return sections["runs.map"], sections["runs.prefixes"]

    def pack_merge_keys(self) -> dict[str, bytes]:
        """For a table with no blocks."""
        if self.full:
            keys = self.index.keys("spelled")
        else:
            keys = [self.index.folder.key(key.replace(SEPARATOR, "")) for key in self._merges.keys()]  # noqa: SIM118
        return pack_keys("runs", dict.fromkeys(keys, UNBUILT))

    def info(self) -> dict[str, Any]:
        """What the table was built from, and the measures of its rules."""
        built = {key: self.meta[key] for key in ("rulec", "analyzer", "thesaurus", "options", "rules", "notices")}
        counts: dict[str, object] = {"overrides": len(self.meta["overrides"]), "variants": len(self.variants)}
        features = str(self.file["weights.features"], "utf-8").splitlines() if "weights.features" in self.file else []
        counts |= {"features": features} if features else {}
        return {"format_version": self.file.version, "checksum": f"{self.file.checksum:016x}", **built, **counts}

    def resolution(self, word: Morpheme) -> Resolution | None:
        """What was compiled for a word, which may be no link at all; None if the word was not compiled."""
        found = self._words.get(word_key(word))
        return None if found is None else self._parts(word.base, found)

    def words(self, base: str | None = None) -> Iterator[tuple[Morpheme, Resolution]]:
        """The compiled words, or those with one base form."""
        return self.words_from("" if base is None else base + "\t")

    def words_from(self, prefix: str) -> Iterator[tuple[Morpheme, Resolution]]:
        for key, value in sorted(self._words.items(prefix)):
            word = keyed_word(key)
            yield word, self._parts(word.base, value)

    def merge(self, words: Iterable[str]) -> tuple[Target, ...]:
        key = SEPARATOR.join(words)
        return self._targets(self._merges.get(key) or "", key.replace(SEPARATOR, ""))

    def merges(self, prefix: str = "") -> Iterator[Merge]:
        for key, value in sorted(self._merges.items(prefix)):
            yield Merge(tuple(key.split(SEPARATOR)), self._targets(value, key.replace(SEPARATOR, "")))

    def _parts(self, base: str, value: str) -> Resolution:
        parts = []
        for line in value.split("\n") if value else ():
            start, end, targets = line.split("\t", 2)
            parts.append(Part(int(start), int(end), self._targets(targets, base[int(start) : int(end)])))
        return tuple(parts)

    def _targets(self, value: str, written: str) -> tuple[Target, ...]:
        targets = []
        for item in value.split("\t") if value else ():
            listing, confidence, ground, spelling = item.split(",", 3)
            via, *reasons = self._grounds[int(ground)]
            targets.append(Target(int(listing), spelling or written, via, int(confidence) / 100, tuple(reasons)))
        return tuple(targets)
