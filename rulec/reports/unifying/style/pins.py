"""A text's choices as the rules of a style."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from rulec.japanese.kana import has_kanji, is_hiragana
from rulec.matching.variation import is_loanword, loanword_key
from rulec.reports.unifying.choice import SpellingUse
from rulec.reports.unifying.spellings import EntryInRole, SpelledWord, WrittenForm
from rulec.reports.unifying.style.rules import StyleRule
from rulec.reports.unifying.survey import SpellingSurvey

_IS_LATIN_NAME = re.compile("[A-Za-z]*[a-z][A-Z][A-Za-z]*").fullmatch  # JavaScript
_MAY_TAKE_LONG_MARK = re.compile(".{2,}[アカサタナハマヤラワガザダバパャァィリ]").fullmatch
_OFTEN_KANA = frozenset({"adverb", "pronoun", "conjunction"})


class Section(StrEnum):
    VARIED = "Words that have several spellings in the text"
    LOANWORDS = "Loanwords"
    OTHERS = "Other words that could be spelled in another way"
    UNSETTLED = "Not in force, since each of these lines would make changes that are not made today"


class Pin(NamedTuple):
    rule: StyleRule
    word: EntryInRole
    section: Section
    sound: str
    remark: str = ""


class Pinner:
    def __init__(self, survey: SpellingSurvey, file: str) -> None:
        self._survey, self._chooser, self._namer, self._file = survey, survey.chooser, survey.house.namer, file
        self._uses: dict[tuple[EntryInRole, WrittenForm], list[SpellingUse]] = defaultdict(list)
        for use in survey.uses:
            self._uses[use.spelled[:2]].append(use)
        # The spellings that each word's choices stand for, with their counts.
        self._choices: dict[tuple[EntryInRole, WrittenForm], Counter[WrittenForm]] = defaultdict(Counter)
        for word, counts in survey.counts.items():
            if word in self._chooser.counts and word.role != "name" and not survey.house.spellings(word):
                for spelling, times in counts.items():
                    if not survey.house.leaves(word, spelling):
                        self._choices[word, self._chooser.preferred(word, spelling)][spelling] = times
        self._chosen: dict[str, set[WrittenForm]] = defaultdict(set)
        for word, preferred in self._choices:
            self._chosen[word.id or word.key].add(preferred)

    def pins(self) -> list[Pin]:
        """A line for a role is needed only if the word's own line does not say the same."""
        # With a line for 街 and none for 町, a style would suggest one for the other.
        wanted = {
            word for (word, preferred), counts in self._choices.items() if self._is_wanted(word, preferred, counts)
        }
        pins = [
            pin
            for choice, counts in self._choices.items()
            if choice[0] in wanted
            for pin in self._pins(*choice, counts)
        ]
        said: dict[StyleRule, Pin] = {}
        for pin in sorted(pins, key=lambda pin: (bool(pin.rule.role), pin.section != Section.VARIED)):
            general = pin.rule._replace(role="")
            if general not in said or has_kanji(general.spelling) or pin.section == Section.VARIED:
                said.setdefault(pin.rule, pin)
        return list(said.values())

    def leaving(self, pin: Pin, spelling: WrittenForm) -> Pin | None:
        """A line that lets another spelling of a pinned word stay."""
        rule = self._rule(pin.word, spelling)
        return pin._replace(rule=rule._replace(leave=True), remark="") if rule else None

    def _is_wanted(self, word: EntryInRole, preferred: WrittenForm, counts: Counter[WrittenForm]) -> bool:
        first = next(iter(counts))
        # The lines of its roots speak for a compound.
        if self._chooser.has_roots(word, first) and (len(counts) == 1 or not word.id):
            return False
        return set(counts) != {preferred} or self._could_vary(self._chooser.spelled(word, first))

    def _pins(self, word: EntryInRole, preferred: WrittenForm, counts: Counter[WrittenForm]) -> Iterator[Pin]:
        is_varied = set(counts) != {preferred}
        if not (rule := self._rule(word, preferred)):
            return
        section = Section.VARIED if is_varied else Section.LOANWORDS if is_loanword(preferred.text) else Section.OTHERS
        sound = preferred.sound or preferred.text.lower()
        remark = ", ".join(f"{each.text} {times:,}" for each, times in counts.most_common()) if is_varied else ""
        pin = Pin(rule, word, section, sound, remark)
        yield pin
        for spelling in counts:
            if self._is_kept_apart(word, spelling) and (left := self.leaving(pin, spelling)):
                yield left

    def _is_kept_apart(self, word: EntryInRole, spelling: WrittenForm) -> bool:
        """Whether it is outvoted and yet stays everywhere, as 手当て does beside 手当. A style would change it."""
        preference, uses = self._chooser.preference(word, spelling), self._uses[word, spelling]
        return bool(preference and uses and all(self._survey.judge.is_never_made(use, preference) for use in uses))

    def _could_vary(self, spelled: SpelledWord) -> bool:
        """Nobody writes 関数 as かんすう, or これ as 此れ."""
        word, spelling, *_ = spelled
        text = spelling.text
        if text.isascii() or len(spelling.sound) <= 1:
            return False
        if is_loanword(text) and (loanword_key(text) != text or _MAY_TAKE_LONG_MARK(text)):
            return True
        if has_kanji(text) and (is_hiragana(text[-1]) or word.role == "grammar" or spelled.pos in _OFTEN_KANA):
            return True
        others = self._namer.other_spellings(word.id, spelling)
        return any(each.commonness or "irregular" not in each.profile.marks for each in others)

    def _rule(self, word: EntryInRole, form: WrittenForm) -> StyleRule | None:
        """The shortest line that names this word, and no word of the text that is spelled in another way."""
        if _IS_LATIN_NAME(form.text):
            return StyleRule(form.text, self._file, 0)
        name = word.id or word.key
        for hint in self._hints(word, form):
            named = self._namer.named(form.text, hint)
            others = (each for each in named if each.id != name or each.form != form)
            if any((each.id, each.form) == (name, form) for each in named) and not any(
                chosen.sound == each.form.sound and chosen != each.form
                for each in others
                for chosen in self._chosen.get(each.id, ())
            ):
                return StyleRule(form.text, self._file, 0, hint=hint, role=word.role)
        return None

    def _hints(self, word: EntryInRole, form: WrittenForm) -> Iterator[str]:
        yield ""
        if has_kanji(form.text):
            yield form.sound
        yield from (each.text for each in self._namer.other_spellings(word.id, form))
