"""One spelling for each word (表記ゆれ): finding the words that are spelled in several ways, and respelling them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from rulec.files.text import StrPath
from rulec.japanese.edits import Replacement
from rulec.link.linker import Linker
from rulec.reports.context import in_context
from rulec.reports.linked import Lines
from rulec.reports.unifying.edits import edited
from rulec.reports.unifying.prose import prose_only
from rulec.reports.unifying.records import Place as Place
from rulec.reports.unifying.records import Unified as Unified
from rulec.reports.unifying.records import Variants as Variants
from rulec.reports.unifying.revision import Respelling
from rulec.reports.unifying.spellings import EntryInRole, WrittenForm
from rulec.reports.unifying.style.reading import read_styles
from rulec.reports.unifying.survey import SpellingSurvey

_CONTEXT = 20  # characters on either side of a place


def unify(
    linker: Linker, lines: Lines, *, prefer: str | None = None, style: StrPath | Iterable[StrPath] = ()
) -> Unified:
    """Find the words that do not have their preferred spelling, and respell those where that is certainly safe.

    `prefer` is "headword", which is the default for a glossary, or "commonest", which is that for a dictionary.
    `style` names style files or a prh.yml, whose spellings come before either. Later files win.
    """
    rules = read_styles(style)
    given = [lines] if isinstance(lines, str) else list(lines)
    prose = prose_only(given)
    survey = SpellingSurvey(linker, prose, prefer, rules)
    variants = sorted(_variants(prose, survey.respellings, survey.counts), key=lambda each: -len(each.places))
    return Unified(variants, _fixed(given, survey.respellings))


def _fixed(lines: Sequence[str], respellings: Sequence[Respelling]) -> list[str]:
    fixed = list(lines)
    for at, own in groupby((each for each in respellings if not each.doubt), lambda each: each.line):
        fixed[at] = edited(lines[at], [Replacement(each.start, each.end, each.text) for each in own])
    return fixed


def _variants(
    lines: Sequence[str], respellings: Sequence[Respelling], counts: Mapping[EntryInRole, Mapping[WrittenForm, int]]
) -> Iterator[Variants]:
    """The roles of an entry are listed together where they prefer the same spelling."""
    groups: dict[tuple[str, str], list[Respelling]] = defaultdict(list)
    for each in respellings:
        groups[each.preference.word.id, each.preference.winner.text].append(each)
    for (entry_id, preferred), own in groups.items():
        seen: Counter[str] = Counter()
        for word in dict.fromkeys(each.preference.word for each in own):
            for spelling, times in counts.get(word, {}).items():
                seen[spelling.text] += times
        changed = Counter(each.preference.loser.text for each in own)
        others = {spelling: max(times, seen[spelling]) for spelling, times in changed.most_common()}
        places = [_place(lines[each.line], each) for each in own]
        yield Variants(entry_id, preferred, {preferred: seen[preferred], **others}, places)


def _place(line: str, respelling: Respelling) -> Place:
    at, start, end, text, _, doubt = respelling
    place = Place(at + 1, start, end, line[start:end], text)
    before, _, after = in_context(line, start, end, _CONTEXT)
    place.certain, place.context, place.doubt = not doubt, (before, after), str(doubt)
    return place
