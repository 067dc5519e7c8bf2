"""rulec's own style file, which has one rule on each line."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from rulec.errors import InputError
from rulec.japanese.kana import HIRAGANA, KANJI, KATAKANA
from rulec.reports.unifying.style.rules import HAS_LETTER, MAX_SPELLING, StyleRule

HEADER = (
    "# A style for `rulec unify --style`. Each line is a preferred spelling, `WRONG → PREFERRED`, or `leave WORD`.",
    "# Parentheses say which word is meant. Change or delete any line.",
)
ROLES = ("grammar", "prefix", "suffix")

_JAPANESE = f"[{HIRAGANA}{KATAKANA}{KANJI}ー]"
_COMMENT = re.compile(rf"(?:^|(?<=\s)|(?<={_JAPANESE}))[#＃].*")  # C# has no comment in it.
_BULLET = re.compile(r"^(?:[-*] |・)")
_CELL_QUOTES = re.compile(r'^"([^"]*)"$')
_LEAVE = re.compile(r"(?:leave|ｌｅａｖｅ)(?:[:：]\s*|\s+|$)", re.IGNORECASE)
_ARROW = re.compile(r"(→|⇒|[-=－＝][>＞])|←|⇐|[<＜][-=－＝]")
_COMMA = re.compile(r"[,，、､]")
_HINTS = re.compile(r"(.+?)\s*[(（]([^()（）]+)[)）]")
_TWO_WORDS = re.compile(rf"\t|[,，、､;]|[:：] |{_JAPANESE}[ :：=＝<>＜＞]+{_JAPANESE}")
_PATTERN = re.compile(r"/.+/[a-z]*|.*[|\\*].*")
_SIGNED = re.compile(rf"[-!！×✕]\s*{_JAPANESE}").match


def plain_rules(lines: Iterable[tuple[int, str]], file: str) -> Iterator[StyleRule]:
    for number, line in lines:
        try:
            yield from _rules(_bare(line), file, number)
        except InputError as error:
            raise error.at(file, number) from None


def as_line(rule: StyleRule) -> str:
    """A preferred spelling or a word to leave, as a line that reads back as the same rule."""
    hints = ", ".join(filter(None, (rule.hint, rule.role)))
    return "leave " * rule.leave + rule.spelling + f" ({hints})" * bool(hints)


def _bare(line: str) -> str:
    """Without its comment, and without what a spreadsheet or a pasted list adds."""
    line = _CELL_QUOTES.sub(r"\1", line.strip().strip(",;"))
    return _BULLET.sub("", _COMMENT.sub("", line).strip().strip(",;")).strip()


def _rules(line: str, file: str, number: int) -> Iterator[StyleRule]:
    if len(line) > 20 * MAX_SPELLING:
        raise InputError("this line is too long to be a rule", "Check that the file is a style file")
    arrows = list(_ARROW.finditer(line))
    if leave := _LEAVE.match(line):
        if arrows:
            raise InputError("a word to leave cannot have an arrow", "Write `leave WORD`")
        for word in _listed(line[leave.end() :]):
            yield _rule(word, file, number)._replace(leave=True)
    elif len(arrows) > 1:
        raise InputError("this line has several arrows", "Write `WRONG, WRONG → PREFERRED`")
    elif arrows:
        left, right = line[: arrows[0].start()], line[arrows[0].end() :]
        wrong, preferred = (left, right) if arrows[0][1] else (right, left)
        rule = _rule(preferred.strip(), file, number)._replace(wrong=tuple(map(_spelling, _listed(wrong))))
        if rule.spelling in rule.wrong:
            raise InputError(f"{rule.spelling} is on both sides of the arrow", "Take it out of the wrong spellings")
        yield rule
    elif line:
        yield _rule(line, file, number)


def _listed(text: str) -> list[str]:
    """The words between commas, but for a comma inside parentheses."""
    words = re.split(rf"(?:{_COMMA.pattern}|\t)(?![^(（]*[)）])", text)
    return [word.strip() for word in words if word.strip()] or [""]


def _rule(text: str, file: str, number: int) -> StyleRule:
    found = _HINTS.fullmatch(text)
    if not found:
        return StyleRule(_spelling(text), file, number)
    hints = [hint.strip() for hint in _COMMA.split(found[2])]
    roles, others = [hint for hint in hints if hint in ROLES], [hint for hint in hints if hint not in ROLES]
    if len(roles) > 1 or len(others) > 1:
        remedy = f"Give one other spelling or the reading, and one of {', '.join(ROLES)}"
        raise InputError("there is too much in the parentheses", remedy)
    return StyleRule(_spelling(found[1]), file, number, hint="".join(others), role="".join(roles))


def _spelling(text: str) -> str:
    spaced = re.sub(r"[^\S\t]+", " ", text)
    if not HAS_LETTER(text):
        problem = f"{text!r} is not a word" if text else "a word is missing"
        raise InputError(problem, "Write `PREFERRED`, `WRONG → PREFERRED` or `leave WORD`, or start a comment with #")
    if len(text) > MAX_SPELLING:
        raise InputError(f"a spelling is longer than {MAX_SPELLING} characters", "Check that the file is a style file")
    if _TWO_WORDS.search(spaced):
        remedy = "Give each word a line, write `WRONG → PREFERRED`, or head a table's columns `wrong` and `preferred`"
        raise InputError(f"{text!r} is more than one word", remedy)
    if _SIGNED(text):
        raise InputError(f"{text!r} starts with a sign", "Write `leave WORD`, or `WRONG → PREFERRED`")
    if _PATTERN.fullmatch(text):
        raise InputError(f"{text!r} is a pattern", "Write the word itself, which covers its inflections and variants")
    return spaced
