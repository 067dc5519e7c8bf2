"""The table file: the index of the thesaurus, the compiled rules, and what they were built from."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from rulec.files.sections import FileKind, SectionFile, write_sections
from rulec.files.strings import StringList, StringMap, pack_list, pack_map
from rulec.files.text import StrPath
from rulec.lexicon import Morpheme
from rulec.memo import Memo
from rulec.table.index import Index
from rulec.table.records import SEPARATOR, Merge, Part, Resolution, Target, keyed_word, word_key

KIND = FileKind("table", 1, "rulec compile")


def write_table(
    path: StrPath,
    meta: Mapping[str, Any],
    index: Mapping[str, bytes],
    words: Mapping[str, Resolution],
    merges: Iterable[Merge],
    variants: Iterable[str],
) -> None:
    """`words` is by word key, and `variants` are the rows of mined pairs."""
    grounds: dict[str, int] = {}

    def ground(target: Target) -> int:
        return grounds.setdefault(" ".join((target.via, *target.reasons)), len(grounds))

    def encode(targets: Iterable[Target], written: str) -> str:
        return "\t".join(
            f"{t.listing},{round(t.confidence * 100)},{ground(t)},{'' if t.spelling == written else t.spelling}"
            for t in targets
        )

    def encode_parts(base: str, parts: Resolution) -> str:
        return "\n".join(f"{p.start}\t{p.end}\t{encode(p.targets, base[p.start : p.end])}" for p in parts)

    sections = {
        **index,
        **pack_map("words", {key: encode_parts(key.partition("\t")[0], parts) for key, parts in words.items()}),
        **pack_map("merges", {SEPARATOR.join(m.words): encode(m.targets, "".join(m.words)) for m in merges}),
        **pack_list("grounds", grounds),
        **pack_list("variants", variants),
    }
    write_sections(path, KIND, meta, sections)


class Table:
    """An open table. It is safe to share between threads."""

    def __init__(self, path: StrPath) -> None:
        self.file = SectionFile(path, KIND)
        self.path, self.meta = path, self.file.meta
        self.index = Index(self.file)
        self.variants = StringList(self.file, "variants")
        self._words, self.merge_keys = StringMap(self.file, "words"), StringMap(self.file, "merges")
        grounds = StringList(self.file, "grounds")

        def decode_ground(number: str) -> tuple[str, tuple[str, ...]]:
            via, *reasons = grounds[int(number)].split()
            return via, tuple(reasons)

        self._grounds = Memo(decode_ground, 10_000)

    def info(self) -> dict[str, Any]:
        """What the table was built from, and the measures of its rules."""
        built = {key: self.meta[key] for key in ("rulec", "analyzer", "thesaurus", "options", "rules", "notices")}
        counts = {"overrides": len(self.meta["overrides"]), "variants": len(self.variants)}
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
        return self._targets(self.merge_keys.get(key) or "", key.replace(SEPARATOR, ""))

    def merges(self, prefix: str = "") -> Iterator[Merge]:
        for key, value in sorted(self.merge_keys.items(prefix)):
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
            via, reasons = self._grounds[ground]
            targets.append(Target(int(listing), spelling or written, via, int(confidence) / 100, reasons))
        return tuple(targets)
