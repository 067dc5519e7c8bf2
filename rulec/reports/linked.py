"""The linked words of a text, as the reports count them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator

from rulec.errors import InputError
from rulec.japanese.kana import HIRAGANA, KANJI, KATAKANA, all_kana
from rulec.lexicon import GRAMMAR, INFLECTING, Morpheme, Pos, Trait
from rulec.link.linker import Linker, engine_of, showing
from rulec.link.records import Finding
from rulec.parallel import batched

Lines = Iterable[str] | str
Names = Iterable[str] | str | None
"""An argument such as `pos`, which may be one name or several."""
Word = tuple[Finding, str]
"""A match and its part of speech."""
WordKey = tuple[str, str]
"""What makes matches one word: the id and the usual spelling, or "" and the base form if there is no entry."""

_BATCH = 30_000  # characters
_HAS_JAPANESE = re.compile(f"[{HIRAGANA}{KATAKANA}{KANJI}]").search
GRAMMAR_POS = frozenset({"grammar", "particle", "auxiliary"})
_AS_COMMON_WORD = frozenset({"name-as-word", "person-as-word"})
POS_NAMES = (*(pos.value for pos in Pos), "grammar", "content", "all")
CONTENT_POS = frozenset(POS_NAMES) - GRAMMAR_POS - {"name", "number", "symbol", "content", "all"}
"""What a learner's list of words has."""
_SUBJECT_POS = CONTENT_POS - {"prefix", "suffix"} | {"name"}  # what `content` asks for


def linked_lines(linker: Linker, lines: Lines, *, glosses: bool = False) -> Iterator[tuple[str, list[Finding]]]:
    """Each line with a match for every token. A match has only its best entry, if it has any."""
    engine = engine_of(showing(linker, top=1, unlinked=True, glosses=glosses, why=False, inner=False))
    for batch in batched([lines] if isinstance(lines, str) else lines, line_length, _BATCH):
        yield from zip(batch, engine.finding_batch(batch), strict=True)


def with_pos(findings: Iterable[Finding]) -> Iterator[Word]:
    """Each match with its part of speech, which is "grammar" for a word that serves only as grammar here.

    Tokens without an entry are left out if they are endings, symbols or foreign text.
    """
    endings_stop = 0
    for found in findings:
        if pos := pos_of(found, found.start < endings_stop):
            yield found, pos
        if found.inflection:
            endings_stop = max(endings_stop, found.inflection.end)


def pos_of(found: Finding, is_ending: bool) -> str:
    """It is empty for a token that is left out. The いる of 見ている `is_ending`."""
    if found.entries:
        return "grammar" if is_ending and found.pos not in GRAMMAR else _pos(found)
    if found.label in ("name", "number"):
        return found.label
    if is_ending or found.pos == "symbol" or not _HAS_JAPANESE(found.base):
        return ""
    return "grammar" if found.pos in GRAMMAR or is_bound_grammar(found.word) else found.pos


def word_key(found: Finding) -> WordKey:
    if not found.entries:
        return "", found.base
    entry = found.entries[0]
    return entry.id, entry.usual or entry.headword


def each_name(names: Names) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names or ())


def pos_filter(pos: Names, default: Iterable[str] = POS_NAMES) -> Callable[[str], bool]:
    """Whether a part of speech from `with_pos` is one of those asked for."""
    wanted = set(each_name(pos) or default)
    for name in sorted(wanted.difference(POS_NAMES)):
        raise InputError(f"there is no part of speech {name!r}", f"Use {', '.join(POS_NAMES)}")
    if "content" in wanted:
        wanted.update(_SUBJECT_POS)
    if "all" in wanted:
        wanted.update(POS_NAMES)
    return (wanted | GRAMMAR_POS if "grammar" in wanted else wanted).__contains__


def check_positive(**values: int | None) -> None:
    for name, value in values.items():
        if value is not None and value < 1:
            raise InputError(f"{name} is {value}", "Give 1 or more, or leave it out")


def is_bound_grammar(word: Morpheme) -> bool:
    """Whether it is a grammar word that the analyzer tags as a content word, such as の and よう."""
    return Trait.BOUND in word.traits and all_kana(word.base) and max(word.base) < "ァ"


def _pos(found: Finding) -> str:
    word, entry = found.word, found.entries[0]
    if found.label == "name" and not _AS_COMMON_WORD.isdisjoint(entry.reasons):  # 大分 in 大分寒い
        return entry.pos or "noun"
    if found.label in ("name", "number"):
        # Analyzers take most words that they do not know for names.
        return "noun" if word.unknown and found.label == "name" and entry.pos != "name" else found.label
    if Trait.BOUND in word.traits and word.pos is not Pos.SUFFIX:
        usual = entry.usual or entry.headword
        if word.pos in INFLECTING or all_kana(usual) or is_bound_grammar(word):
            return "grammar"
    if entry.sense and entry.senses and entry.senses[entry.sense - 1].pos[:1] == (Pos.AUXILIARY,):
        return found.pos if word.pos in GRAMMAR else "grammar"
    if len(words := found.morphemes) > 1:
        counted = found.surface[0].isdecimal() or all(each.pos in (Pos.NUMBER, Pos.SUFFIX) for each in words)
        if words[0].pos is Pos.NUMBER and counted:
            return "number"
        if words[0].pos in GRAMMAR or Trait.BOUND in words[0].traits:
            return "grammar" if word.pos is Pos.PHRASE else found.pos
    return found.pos


def line_length(line: object) -> int:
    """The linker explains what is wrong with a line that is no text."""
    return len(line) if isinstance(line, str) else 0
