"""What a thesaurus's name for a part of speech means."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from rulec.data import data_rows
from rulec.errors import InputError
from rulec.files.tables import header_key
from rulec.lexicon import Conjugation, Pos, Trait
from rulec.memo import Memo
from rulec.thesauri.jmdict import RawSense, build_entry

JMDICT_CODE = re.compile(r"(n|pn|num|ctr|exp|int|conj|prt|pref|suf|cop|aux|adv|adj|v[1245][a-z]*|v[knrsz])(-\w+)?")


class EntryGrammar(NamedTuple):
    pos: tuple[Pos, ...] = ()  # none fits any word
    conjugations: frozenset[Conjugation] = frozenset()
    traits: frozenset[Trait] = frozenset()


ANY = EntryGrammar()


def combined(parts: Iterable[EntryGrammar]) -> EntryGrammar:
    parts = list(parts)
    return EntryGrammar(
        tuple(dict.fromkeys(pos for part in parts for pos in part.pos)),
        frozenset(conjugation for part in parts for conjugation in part.conjugations),
        frozenset(trait for part in parts for trait in part.traits),
    )


def jmdict_grammar(codes: Iterable[str]) -> EntryGrammar:
    entry = build_entry("", (), (), [RawSense([code for code in codes if JMDICT_CODE.fullmatch(code)])])
    return EntryGrammar(entry.pos, entry.conjugations, entry.traits)


class PosNames:
    """The usual Japanese and English names, JMdict's codes, and the user's own, which win."""

    def __init__(self, own: Mapping[str, str] | None = None) -> None:
        self._names = {pos.value: EntryGrammar((pos,)) for pos in Pos} | {"any": ANY}
        for row in data_rows("pos/thesaurus.tsv"):
            grammar = EntryGrammar(
                tuple(map(Pos, row["pos"].split())),
                frozenset(map(Conjugation, row["conjugation"].split())),
                frozenset(map(Trait, row["trait"].split())),
            )
            self._names |= dict.fromkeys(map(header_key, row["names"].split()), grammar)
        self._names |= {header_key(name): self._meaning(name, meaning) for name, meaning in (own or {}).items()}
        self._found = Memo(self._find, 10_000)

    def get(self, name: str) -> EntryGrammar | None:
        """None if the name is unknown."""
        return self._found[name]

    def __getitem__(self, name: str) -> EntryGrammar:
        return self._names[header_key(name)]

    def _meaning(self, name: str, meaning: str) -> EntryGrammar:
        parts = [self._names.get(header_key(part)) for part in re.split(r"[\s,+]+", meaning.strip())]
        if None in parts:
            raise InputError(f"{name!r} is mapped to {meaning!r}, no part of speech", f"Use any, {', '.join(Pos)}")
        return combined(filter(None, parts))

    def _find(self, name: str) -> EntryGrammar | None:
        if not name:
            return ANY
        if whole := self._names.get(header_key(name)):
            return whole
        codes = re.split(r"[\s,;|/]+", name)
        if JMDICT_CODE.fullmatch(codes[0]) and (grammar := jmdict_grammar(codes)).pos:
            return grammar
        # 名・形動 lists two; 名詞-普通名詞-一般 narrows one, and its finer parts need not be known.
        parts = [self._names.get(header_key(part)) for part in re.findall(r"[^\W_]+", name)]
        return combined(filter(None, parts)) if parts and parts[0] else None
