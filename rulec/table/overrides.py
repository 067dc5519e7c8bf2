"""Users' overrides, laid over what a table says. Those compiled in and those given at load work alike."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple

from rulec.errors import InputError
from rulec.japanese.kana import all_kana, reading_key, to_hiragana
from rulec.lexicon import Morpheme, Pos
from rulec.matching.guards import written
from rulec.matching.merges import InContext, Merger, last_forms
from rulec.table.index import Index
from rulec.table.override_file import Override
from rulec.table.records import SEPARATOR, Listing, Resolution, Target, whole


class _Ruling(NamedTuple):
    action: str
    reading: str  # the word's reading key; empty for any
    listings: tuple[int, ...]


class Overrides:
    def __init__(self, index: Index, overrides: Iterable[Override]) -> None:
        self._index = index
        self._added: list[Listing] = []
        self._added_numbers: dict[str, int] = {}
        self.rulings: dict[str, list[_Ruling]] = {}
        self.words: dict[str, None] = {}
        """The words that gain a link, as the user wrote them."""
        for override in overrides:
            word, reading = _with_reading(override.word)
            listings = self._add(word, override.target) if override.action == "word" else self._find(override)
            self.rulings.setdefault(index.folder.key(word), []).append(_Ruling(override.action, reading, listings))
            if override.action != "forbid":
                self.words[word] = None
        self.prefixes = {key[:end] for key in map(index.folder.key, self.words) for end in range(1, len(key))}

    def listing(self, number: int) -> Listing:
        added = number - len(self._index)
        return self._index.listing(number) if added < 0 else self._added[added]

    def on_word(self, word: Morpheme, parts: Resolution) -> Resolution:
        if not self.rulings:
            return parts
        if len(parts) < 2:
            return whole(word, self.on_targets(word.base, word.reading, parts[0].targets if parts else ()))
        rulings = self._rulings(word.base, word.reading)
        if any(ruling.action != "forbid" or not ruling.listings for ruling in rulings):
            return whole(word, self.on_targets(word.base, word.reading, ()))
        kept = (
            part._replace(targets=self.on_targets(word.base[part.start : part.end], "", targets))
            for part in parts
            for targets in [self.on_targets(word.base, word.reading, part.targets)]
        )
        return tuple(part for part in kept if part.targets)

    def on_targets(self, text: str, reading: str, targets: tuple[Target, ...]) -> tuple[Target, ...]:
        """Later lines overrule earlier ones."""
        for action, _, listings in self._rulings(text, reading):
            ids = {self.listing(number).id for number in listings}
            others = tuple(target for target in targets if self.listing(target.listing).id not in ids)
            forced = tuple(Target(n, self.listing(n).headword, "override", 1.0, (action,)) for n in listings[:1])
            if action == "forbid":
                targets = others if listings else ()
            else:
                targets = forced if action == "link" else forced + others
        return targets

    def _rulings(self, text: str, reading: str) -> list[_Ruling]:
        rulings = self.rulings.get(self._index.folder.key(text), ())
        return [ruling for ruling in rulings if ruling.reading in ("", reading_key(reading))]

    def _add(self, word: str, reading: str) -> tuple[int, ...]:
        number = self._added_numbers[word] = len(self._index) + len(self._added)
        reading = reading or (word if all_kana(word) else "")
        self._added.append(Listing(f"override:{word}", word, to_hiragana(reading), Pos.NOUN.value))
        return (number,)

    def _find(self, override: Override) -> tuple[int, ...]:
        """The listings that a target names, by id or by spelling."""
        if not override.target:
            return ()
        if by_id := self._index.listings_of(override.target):
            return tuple(by_id)
        text, reading = _with_reading(override.target)
        if text in self._added_numbers:
            return (self._added_numbers[text],)
        spellings = self._index.spelled(self._index.folder.key(text))
        numbers = list(
            dict.fromkeys(s.listing for s, derived in spellings if not derived and reading in ("", s.reading))
        )
        named = [number for number in numbers if self.listing(number).headword == text] or numbers
        entries = {listing.id: listing for listing in map(self.listing, reversed(named))}
        if not entries:
            remedy = "Give an id or a headword that `rulec lookup` shows, or add the word with `word`"
            raise InputError(f"the thesaurus has no entry {override.target}", remedy, override.file, override.line)
        if len(entries) > 1 and override.action != "forbid":
            choices = ", ".join(f"{e.id} ({e.headword}/{e.reading})" for e in list(entries.values())[:8])
            raise InputError(
                f"{override.target} names several entries", f"Use an id: {choices}", override.file, override.line
            )
        return tuple(named)


def _with_reading(text: str) -> tuple[str, str]:
    """額/ひたい is 額 when read ひたい."""
    word, slash, reading = text.replace("／", "/").rpartition("/")
    return (word, reading_key(reading)) if slash and word and all_kana(reading) else (text, "")


class _Anything:
    def __contains__(self, _: object) -> bool:
        return True


class OverriddenMerger:
    """Lets an override name a word that the analyzer cuts up."""

    def __init__(self, merger: Merger, overrides: Overrides, index: Index) -> None:
        self._merger, self._overrides, self._key = merger, overrides, index.folder.key
        self.keys = merger.keys

    def following(self, key: str) -> Container[str]:
        ruled = self._key(key.replace(SEPARATOR, "")) in self._overrides.prefixes
        return _Anything() if ruled else self._merger.following(key)

    def ends(self, key: str) -> bool:
        return self._merger.ends(key) or self._key(key.replace(SEPARATOR, "")) in self._overrides.rulings

    def prepare(self, words: Sequence[Morpheme]) -> InContext:
        unruled = self._merger.prepare(words)
        front, reading = "".join(map(written, words[:-1])), "".join(word.reading for word in words)

        def in_context(before: str, after: str) -> tuple[Target, ...]:
            targets = unruled(before, after)
            for ending in last_forms(words[-1]) if "・" not in (words[0].surface, words[-1].surface) else ():
                targets = self._overrides.on_targets(front + ending, reading, targets)
            return targets

        return in_context
