"""A style as `unify` consults it."""

from __future__ import annotations

import re
import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence

from rulec.japanese.kana import has_kanji, is_hiragana, is_katakana
from rulec.link.linker import Linker, engine_of
from rulec.link.records import Finding
from rulec.matching.variation import is_loanword
from rulec.reports.linked import linked_lines
from rulec.reports.unifying.spellings import EntryInRole, Speller, WrittenForm
from rulec.reports.unifying.style.clauses import Clause, standing_clauses
from rulec.reports.unifying.style.naming import NamedWord, WordNamer
from rulec.reports.unifying.style.reading import Style
from rulec.reports.unifying.style.rules import StyleRule
from rulec.reports.unifying.style.terms import StyleTerm, TermUse, folded, term_uses

_HAS_ALPHANUMERIC = re.compile("[a-z0-9]").search
_LONG_LOANWORD = 3  # kana; in shorter words, length tells ビール from ビル


class HouseStyle:
    def __init__(self, style: Style, linker: Linker, speller: Speller) -> None:
        self._linker, self._speller = linker, speller
        self.namer = WordNamer(engine_of(linker).table.index, speller)
        self._words: dict[str, list[tuple[NamedWord, StyleRule]]] = defaultdict(list)  # by entry
        self._terms: list[StyleTerm] = []
        for clause in standing_clauses(style, self.namer, speller):
            for word in clause.words:
                self._words[word.id].append((word, clause.rule))
            self._terms += self._terms_of(clause)
        self._terms = sorted(dict.fromkeys(self._terms), key=lambda term: bool(term.preferred))

    def loanwords(self) -> Iterator[EntryInRole]:
        """They are sought inside compounds, even if the text never has them on their own."""
        for name, lines in self._words.items():
            if is_loanword(lines[0][0].form.text):
                yield from (EntryInRole(name), EntryInRole("", key=name))

    def spellings(self, word: EntryInRole) -> list[WrittenForm]:
        return [named.form for named, rule in self._lines(word) if not rule.leave]

    def leaves(self, word: EntryInRole, spelling: WrittenForm) -> bool:
        """A word to leave stays in every spelling. If its file also prefers one, only the spelling named stays."""
        lines = self._lines(word)
        if not any(rule.leave for _, rule in lines):
            return False
        last_file = [(named.form.text, rule) for named, rule in lines if rule.file == lines[0][1].file]
        if all(rule.leave for _, rule in last_file):
            return True
        return any(rule.leave and text == spelling.text for text, rule in last_file)

    def terms(self, lines: Sequence[str]) -> Iterator[TermUse]:
        return term_uses(self._terms, lines, self._linker, self._speller)

    def _lines(self, word: EntryInRole) -> list[tuple[NamedWord, StyleRule]]:
        """Those that name its role, if there are any, and else those that name none."""
        lines = self._words.get(word.id or word.key, ())
        return [(named, rule) for named, rule in lines if word.role and rule.role == word.role] or [
            (named, rule)
            for named, rule in lines
            if not rule.role and (rule.leave or not (named.spares_grammar and word.role == "grammar"))
        ]

    def _terms_of(self, clause: Clause) -> Iterator[StyleTerm]:
        rule, wrong, words = clause
        spelling = rule.spelling
        any_case = StyleTerm(spelling, re.compile(re.escape(folded(spelling))))
        if wrong and words:
            yield from self._of_wrong_spelling(clause)
        elif wrong:
            yield _literal(spelling, _with_either_ending(wrong) - {spelling})
            # The preferred text is matched too, so that no word's choice respells it.
            yield any_case if folded(wrong) == folded(spelling) else _literal(spelling, {spelling})
        elif rule.from_prh and not words:
            yield _literal("", {spelling}) if rule.leave else any_case
        elif not words:
            yield self._of_phrase(rule)
        elif rule.leave and not (rule.role or rule.hint or all(map(is_hiragana, spelling))):
            yield _literal("", {spelling})  # The analyzer may cut it into words that have their own choices.

    def _of_wrong_spelling(self, clause: Clause) -> Iterator[StyleTerm]:
        """The word's choice finds it in any form. But other kanji, as in 擬似 → 疑似, are certain only as text."""
        entry_id, form, _ = clause.words[0]
        if form.text == clause.rule.spelling:  # and not a stem
            is_spare = self._speller.are_one_word(form, form._replace(text=clause.wrong))
            term = _literal(form.text, {clause.wrong})
            yield term._replace(
                id="" if is_loanword(entry_id) else entry_id, is_spare=is_spare or is_hiragana(clause.wrong[-1])
            )

    def _of_phrase(self, rule: StyleRule) -> StyleTerm:
        pattern = self._phrase_pattern(rule.spelling)
        is_fixed = pattern == re.escape(rule.spelling) and not _HAS_ALPHANUMERIC(pattern)
        if rule.hint or rule.role or (is_fixed and not (rule.leave or rule.wrong)):
            warnings.warn(_matches_nothing(rule), stacklevel=1)
        return StyleTerm("" if rule.leave else rule.spelling, re.compile(pattern))

    def _phrase_pattern(self, phrase: str) -> str:
        """Each word of it in any of its spellings, so that 呼び出し元 matches 呼出元."""
        ((_, findings),) = linked_lines(self._linker, phrase)
        parts: list[str] = []
        done = 0
        for found in findings:
            if found.start >= done and (pattern := self._word_pattern(found)):
                parts += re.escape(folded(phrase[done : found.start])), pattern
                done = found.end
        return "".join(parts) + re.escape(folded(phrase[done:]))

    def _word_pattern(self, found: Finding) -> str:
        text = found.surface
        spellings = set()
        if (found.entries and has_kanji(text)) or is_loanword(text):
            named = [word for word in self.namer.named(text) if not found.entries or word.id == found.entries[0].id]
            others = (each for word in named for each in self.namer.other_spellings(word.id, word.form))
            spellings = {re.escape(folded(each.text)) for each in others}
        letters = text.replace("ー", "")
        if is_loanword(text) and len(letters) > _LONG_LOANWORD:
            spellings.add("ー?".join(letters) + "ー?")
        elif is_loanword(text):
            spellings |= _with_either_ending(text) - {text}
        if not spellings:
            return ""
        return f"(?:{'|'.join(sorted({re.escape(folded(text)), *spellings}, key=lambda each: (-len(each), each)))})"


def _literal(preferred: str, texts: set[str]) -> StyleTerm:
    pattern = "|".join(re.escape(folded(text)) for text in sorted(texts, key=len, reverse=True))
    return StyleTerm(preferred, re.compile(pattern), frozenset(texts))


def _with_either_ending(text: str) -> set[str]:
    """A rule against ハンドラ is one against ハンドラー."""
    stem = text.rstrip("ー")
    is_long = len(stem) >= _LONG_LOANWORD and all(is_katakana(each) or each == "ー" for each in stem[-_LONG_LOANWORD:])
    return {text, stem, stem + "ー"} if is_long else {text}


def _matches_nothing(rule: StyleRule) -> str:
    if rule.hint or rule.role:
        problem = f"the dictionary has no word {rule.spelling} ({rule.hint or rule.role})"
        remedy = "The parentheses may hold another spelling or the reading, and grammar, prefix or suffix"
    else:
        problem = f"{rule.spelling} can match nothing, as the dictionary has no such word"
        remedy = f"Write its dictionary form, or give its wrong spellings: `WRONG → {rule.spelling}`"
    return f"{rule.place}: {problem}. {remedy}."
