"""Users' overrides, laid over what a table says. Those compiled in and those given at load work alike."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from rulec.errors import InputError
from rulec.japanese.kana import all_kana, reading_key, to_hiragana
from rulec.lexicon import Morpheme, Pos
from rulec.table.blocks import Block, Choice, Option, Output, grammar_flags
from rulec.table.file import Grounds
from rulec.table.hashing import text_hash
from rulec.table.index import Index
from rulec.table.layout import FIXED, MAX_OPTIONS, OF_DERIVED, TERM, VIAS
from rulec.table.override_file import Override
from rulec.table.records import Listing, Target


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

    def listing(self, number: int) -> Listing:
        added = number - len(self._index)
        return self._index.listing(number) if added < 0 else self._added[added]

    def on_word(self, word: Morpheme, block: Block, grounds: Grounds) -> Block:
        rulings = self._rulings(word.base, word.reading)
        if len(block) < 2 or any(ruling.action != "forbid" or not ruling.listings for ruling in rulings):
            whole = block[0] if len(block) == 1 and not (rulings and block[0][:2] != (0, 0)) else Choice(0, 0, ())
            return self.on_choice(word.base, word.reading, whole, grounds)
        return tuple(
            ruled
            for part in block
            for kept in self.on_choice(word.base, word.reading, part, grounds)
            for ruled in self.on_choice(word.base[part.start : part.end or None], "", kept, grounds)
        )

    def on_choice(self, text: str, reading: str, choice: Choice, grounds: Grounds) -> Block:
        """Later lines overrule earlier ones."""
        options = choice.options
        for action, _, listings in self._rulings(text, reading):
            entries = {text_hash(self.listing(number).id) for number in listings}
            kept = (o._replace(outputs=tuple(out for out in o.outputs if out.entry not in entries)) for o in options)
            others = tuple(option for option in kept if option.outputs)
            if action == "forbid":
                options = others if listings else ()
            else:
                forced = Target(listings[0], "", "override", 1.0, (action,))
                options = (self.fixed_option(forced, grounds), *(others if action != "link" else ()))[:MAX_OPTIONS]
        return (choice._replace(options=options),) if options else ()

    def fixed_option(self, target: Target, grounds: Grounds) -> Option:
        listing = self.listing(target.listing)
        flags = FIXED | VIAS.index(target.via) | grammar_flags([Pos(listing.pos)] if listing.pos else [])
        flags |= TERM * (target.via == "override") | OF_DERIVED * ("potential" in target.reasons)
        output = Output(target.listing, text_hash(listing.id), affinities=(1,))
        ground = grounds.number((target.via, *target.reasons))
        return Option(round(100 * target.confidence), ground, -1, flags, outputs=(output,))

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
