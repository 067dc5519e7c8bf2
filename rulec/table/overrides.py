"""Users' overrides, laid over what a table says. Those compiled in and those given at load work alike."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from rulec.errors import InputError
from rulec.japanese.kana import all_kana, reading_key, to_hiragana
from rulec.lexicon import Morpheme, Pos
from rulec.table.blocks import Block, Choice, Option, Output, grammar_flags
from rulec.table.file import Grounds
from rulec.table.hashing import text_hash
from rulec.table.index import Index
from rulec.table.layout import FIXED, MAX_MEANINGS, MAX_OPTIONS, OF_DERIVED, OWN_SENSES, TERM, VIAS
from rulec.table.override_file import Override
from rulec.table.records import Listing, Target

_WITH_RUBY = re.compile("(.+)[(（《]([ぁ-ヺー]+)[)）》]").fullmatch


class _Ruling(NamedTuple):
    action: str
    reading: str  # the word's reading key; empty for any
    listings: tuple[int, ...]
    meaning: int  # the index of the sense or class that it forces, or -1


class Overrides:
    def __init__(self, index: Index, overrides: Iterable[Override]) -> None:
        self._index = index
        self._added: list[Listing] = []
        self._added_numbers: dict[str, int] = {}
        self.rulings: dict[str, list[_Ruling]] = {}
        self.words: dict[str, None] = {}
        """The words that gain a link, as the user wrote them."""
        self.names: dict[str, str] = {}
        """The reading of each, or nothing."""
        for override in overrides:
            word, reading = _with_reading(override.word)
            if override.action == "name":
                word, reading = found.groups() if (found := _WITH_RUBY(word)) else (word, reading)
                self.names[word] = to_hiragana("".join((override.target or reading).split()))
                continue
            listings, meaning = (
                (self._add(word, override.target), -1) if override.action == "word" else self._target(override)
            )
            self.rulings.setdefault(index.folder.key(word), []).append(
                _Ruling(override.action, reading, listings, meaning)
            )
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
        for action, _, listings, meaning in self._rulings(text, reading):
            entries = {text_hash(self.listing(number).id) for number in listings}
            kept = (o._replace(outputs=tuple(out for out in o.outputs if out.entry not in entries)) for o in options)
            others = tuple(option for option in kept if option.outputs)
            if action == "forbid":
                options = others if listings else ()
            else:
                forced = Target(listings[0], "", "override", 1.0, (action,))
                first = self.fixed_option(forced, grounds, meaning)
                # Where the override names only an entry, the ranker still chooses among that entry's meanings.
                own = next((o for o in options if any(out.entry in entries for out in o.outputs)), None)
                if own and meaning < 0:
                    outputs = tuple(out for out in own.outputs if out.entry in entries)
                    flags = first.flags | own.flags & OWN_SENSES
                    first = first._replace(flags=flags, barred=own.barred, senses=own.senses, outputs=outputs)
                options = (first, *(others if action != "link" else ()))[:MAX_OPTIONS]
        return (choice._replace(options=options),) if options else ()

    def fixed_option(self, target: Target, grounds: Grounds, meaning: int = -1) -> Option:
        listing = self.listing(target.listing)
        flags = FIXED | VIAS.index(target.via) | grammar_flags([Pos(listing.pos)] if listing.pos else [])
        flags |= TERM * (target.via == "override") | OF_DERIVED * ("potential" in target.reasons)
        output = Output(target.listing, text_hash(listing.id), meaning, affinities=(1,))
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

    def _target(self, override: Override) -> tuple[tuple[int, ...], int]:
        """The listings that a target names, and the sense or class after its #. C# is a target as it stands."""
        text, _, wanted = override.target.replace("＃", "#").rpartition("#")
        if not (text and wanted) or self._is_listed(override.target):
            return self._find(override), -1
        listings = self._find(override._replace(target=text))
        listing = self.listing(listings[0])
        classes = [self._index.classes[number] for number in listing.classes]
        meanings = {name: place for place, each in enumerate(classes) for name in (each.name, each.id)}
        if len(classes) in (0, listing.senses):
            meanings = {str(place + 1): place for place in range(listing.senses)} | meanings
        if override.action == "forbid":
            problem, remedy = "`forbid` cannot name a sense or a class", "Give the right one with `link` or `spell`"
            raise InputError(problem, remedy, override.file, override.line)
        if (meaning := meanings.get(unicodedata.normalize("NFKC", wanted), meanings.get(wanted))) is None:
            remedy = (
                f"Use one of: {', '.join(filter(None, meanings))}" if meanings else "Leave out the # and what follows"
            )
            raise InputError(f"{text} has no sense or class {wanted}", remedy, override.file, override.line)
        return listings, min(meaning, MAX_MEANINGS)

    def _is_listed(self, target: str) -> bool:
        is_spelling = self._index.has_spelling(self._index.folder.key(target))
        return is_spelling or target in self._added_numbers or bool(self._index.listings_of(target))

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
