"""Adding a text's choices to a style file."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

from rulec.errors import InputError
from rulec.files.atomic import check_writable, write_text
from rulec.files.rewriting import rewrite_files
from rulec.files.text import StrPath, each_path, is_regular_file, read_lines
from rulec.files.verbatim import file_change, with_edits
from rulec.link.linker import Linker
from rulec.reports.linked import Lines
from rulec.reports.unifying.choice import Preference
from rulec.reports.unifying.prose import prose_only
from rulec.reports.unifying.revision import Respelling
from rulec.reports.unifying.style.clauses import standing_clauses
from rulec.reports.unifying.style.pins import Pin, Pinner, Section
from rulec.reports.unifying.style.plain import HEADER, as_line
from rulec.reports.unifying.style.reading import Style, StylePaths, is_prh, is_table, read_styles, style_text
from rulec.reports.unifying.survey import SpellingSurvey


def save_style(
    linker: Linker, lines: Lines, path: StrPath, *, prefer: str | None = None, style: StylePaths = ()
) -> int:
    """Add to a style file the spelling that each word of a text prefers today, and give the number of rules added.

    Words that the file or `style` already decide get none. With the file, the certain changes stay the same.
    """
    check_writable(path)
    own = list(read_lines(path)) if is_regular_file(path) else []
    text = style_text(path) if own else ""
    if is_prh(path, text) or is_table(text):
        raise InputError(
            "a style cannot be saved as a prh.yml or a table", "Choose another name, such as style.txt", path
        )
    rules = read_styles(_in_force(each_path(style), path, exists=bool(own)))
    prose = prose_only([lines] if isinstance(lines, str) else list(lines))
    survey = SpellingSurvey(linker, prose, prefer, rules)
    pinner = Pinner(survey, str(path))
    with warnings.catch_warnings(action="ignore"):  # They have been given once.
        pins = _standing(pinner.pins(), rules, survey)
        drafted = [pin for pin in pins if not pin.rule.leave]
        tried = set(pins)
        while pins:
            again = SpellingSurvey(linker, prose, prefer, [[pin.rule for pin in pins], *rules])
            amended = _amended(pins, pinner, survey.respellings, again.respellings, tried)
            if amended == pins:
                break
            tried.update(amended)
            pins = _standing(amended, rules, survey)
    kept = set(pins)
    dropped = [pin._replace(section=Section.UNSETTLED) for pin in drafted if pin not in kept]
    _append(path, own, list(_lines([*pins, *(pin for pin in dropped if _line(pin) not in own)])))
    return len(pins)


def _in_force(paths: list[StrPath], saved: StrPath, *, exists: bool) -> list[StrPath]:
    """The file that is added to counts as a style whether or not it is given as one, but only once it exists."""
    others = [each for each in paths if Path(each).resolve() != Path(saved).resolve()]
    if not exists:
        return others
    return [*paths, saved] if others == paths else paths


def _standing(pins: Sequence[Pin], rules: Style, survey: SpellingSurvey) -> list[Pin]:
    """Those that neither repeat nor contradict a user's line, and that agree with one another."""
    given = {rule._replace(file="", line=0) for own in rules for rule in own}
    pins = [pin for pin in pins if pin.rule._replace(file="") not in given]
    style = [*([pin.rule] for pin in reversed(pins)), *rules]
    standing = {clause.rule for clause in standing_clauses(style, survey.house.namer, survey.speller)}
    return [pin for pin in pins if pin.rule in standing]


def _amended(
    pins: Sequence[Pin], pinner: Pinner, before: Sequence[Respelling], after: Sequence[Respelling], tried: set[Pin]
) -> list[Pin]:
    """Where a certain change differs, a spelling that is never changed today is left. Failing that, a line goes."""
    old, new = ({each[:4]: each.preference for each in own if not each.doubt} for own in (before, after))
    changed_today = {(each.word, each.loser) for each in old.values()}
    added, blamed = [], set()
    for preference in dict.fromkeys(old.get(change) or new[change] for change in sorted(old.keys() ^ new.keys())):
        causes = _causes(preference, pins)
        own = [pin for pin in causes if pin.word == preference.word]
        may_stay = own and (preference.word, preference.loser) not in changed_today
        if may_stay and (left := pinner.leaving(own[0], preference.loser)) and left not in tried:
            added.append(left)
        else:
            blamed.update(causes)
    return [pin for pin in dict.fromkeys([*pins, *added]) if pin not in blamed]


def _causes(preference: Preference, pins: Sequence[Pin]) -> list[Pin]:
    """A line that holds the change back, or the word's own, or one that names it by chance or names a part of it."""
    winner, loser = preference.winner.text, preference.loser.text
    stems = [(pin, pin.rule.spelling[:-1] if pin.word.inflects else pin.rule.spelling) for pin in pins]
    return (
        [pin for pin in pins if pin.rule.leave and pin.rule.spelling == loser and not preference.is_styled]
        or [pin for pin in pins if pin.word == preference.word]
        or [pin for pin in pins if pin.rule.spelling == winner]
        or [pin for pin, stem in stems if len(stem) > 1 and (stem in winner) != (stem in loser)]
        or [pin for pin, stem in stems if stem in loser]
    )


def _lines(pins: Sequence[Pin]) -> Iterator[str]:
    ordered = sorted(pins, key=lambda pin: (list(Section).index(pin.section), pin.sound, pin.rule.leave))
    for section, own in groupby(ordered, lambda pin: pin.section):
        yield from ("", f"# {section}")
        yield from map(_line, own)


def _line(pin: Pin) -> str:
    return "# " * (pin.section == Section.UNSETTLED) + as_line(pin.rule) + f"  # {pin.remark}" * bool(pin.remark)


def _append(path: StrPath, own: Sequence[str], new: Sequence[str]) -> None:
    """The user's bytes stay, and the new lines take their encoding and line ends."""
    if not own:
        write_text(path, "\n".join([*HEADER, *new, ""]))
    elif new:
        line_end = "\r\n" if "\r\n" in with_edits(path, own, [], None) else "\n"
        edit = len(own) - 1, len(own[-1]), len(own[-1]), line_end.join(["", *new])
        rewrite_files([file_change(path, own, [edit], None)])
