"""One spelling for each word (表記ゆれ): finding the words that are spelled in several ways, and respelling them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from rulec.errors import InputError
from rulec.files.text import StrPath
from rulec.link.linker import Linker, engine_of
from rulec.reports.context import in_context
from rulec.reports.linked import Lines, linked_lines
from rulec.reports.unifying.choice import Chooser, EntryInRole, SpellingUse
from rulec.reports.unifying.edits import UnifyingEdit, edited, in_original, new_spans
from rulec.reports.unifying.records import Place as Place
from rulec.reports.unifying.records import Unified as Unified
from rulec.reports.unifying.records import Variants as Variants
from rulec.reports.unifying.spellings import Speller, WrittenForm

MAX_GLOSSARY = 20_000
"""A thesaurus of more entries is taken for a dictionary, whose headwords (為る, 此れ) are no advice on spelling."""


def unify(
    linker: Linker, lines: Lines, *, prefer: str | None = None, style: StrPath | Iterable[StrPath] = ()
) -> Unified:
    """Find the words that do not have their preferred spelling, and respell them.

    `prefer` is "headword", which is the default for a glossary, or "commonest", which is that for a dictionary.
    """
    if prefer not in (None, "headword", "commonest"):
        raise InputError(f"cannot prefer {prefer!r}", "Use headword or commonest")
    by_headword = prefer == "headword" if prefer else linker.info["thesaurus"]["entries"] <= MAX_GLOSSARY
    engine = engine_of(linker)
    chooser = Chooser(Speller(engine.table.index), engine.overrides.rulings, by_headword=by_headword)
    text = _RespelledText(linker, chooser, [lines] if isinstance(lines, str) else list(lines))
    chooser.count(chain.from_iterable(text.uses))
    counts = chooser.counts
    # A change can settle a link beside it. Going on until nothing changes leaves nothing for a second run.
    while text.respell():
        chooser.count(chain.from_iterable(text.uses))
    return Unified(sorted(_variants(text, counts), key=lambda each: -len(each.places)), text.lines)


class _RespelledText:
    def __init__(self, linker: Linker, chooser: Chooser, lines: list[str]) -> None:
        self._linker, self._chooser = linker, chooser
        self.original, self.lines = lines, lines.copy()
        self.uses = list(self._linked(lines))
        self.edits: dict[int, list[UnifyingEdit]] = {}  # by line, in the offsets of the original
        self._refused: dict[int, list[UnifyingEdit]] = {}  # by line, as it now stands

    def respell(self) -> bool:
        """Make each change after which the word still links to the same entry. Whether there was any."""
        proposed = {at: edits for at in range(len(self.lines)) if (edits := list(self._proposals(at)))}
        proposed = {at: edits for at, edits in proposed.items() if edits != self._refused.get(at)}
        self._refused |= proposed
        changed = False
        while proposed:
            trials = [edited(self.lines[at], edits) for at, edits in proposed.items()]
            again = {}
            for (at, edits), line, uses in zip(proposed.items(), trials, self._linked(trials), strict=True):
                found = {(use.start, use.end, use.word.id, use.spelling.text) for use in uses}
                spans = zip(edits, new_spans(edits), strict=True)
                confirmed = [edit for edit, span in spans if (*span, edit.word.id, edit.preferred.text) in found]
                if confirmed == edits:
                    earlier = self.edits.get(at, [])
                    self.edits[at] = sorted([*earlier, *filter(None, (in_original(edit, earlier) for edit in edits))])
                    self.lines[at], self.uses[at], changed = line, uses, True
                    del self._refused[at]
                elif confirmed:
                    again[at] = confirmed
            proposed = again
        return changed

    def _proposals(self, at: int) -> Iterator[UnifyingEdit]:
        for use in self.uses[at]:
            if change := self._chooser.respelled(self.lines[at], use):
                edit = UnifyingEdit(use.start, use.end, change[1], use.word, use.spelling, change[0])
                if in_original(edit, self.edits.get(at, ())):
                    yield edit

    def _linked(self, lines: Sequence[str]) -> Iterator[list[SpellingUse]]:
        linked = linked_lines(self._linker, lines, unlinked=True)
        return (sorted(self._chooser.uses(line, findings)) for line, findings in linked)


def _variants(text: _RespelledText, counts: dict[EntryInRole, Counter[WrittenForm]]) -> Iterator[Variants]:
    groups: dict[tuple[str, str], list[tuple[int, UnifyingEdit]]] = defaultdict(list)
    for at, edits in sorted(text.edits.items()):
        for edit in edits:
            groups[edit.word.id, edit.preferred.text].append((at, edit))
    for (entry_id, preferred), own in groups.items():
        seen: Counter[str] = Counter()
        for word in dict.fromkeys(edit.word for _, edit in own):
            for spelling, times in counts.get(word, {}).items():
                seen[spelling.text] += times
        changed = Counter(edit.spelling.text for _, edit in own)
        others = {spelling: max(times, seen[spelling]) for spelling, times in changed.most_common()}
        places = [_place(at, text.original[at], edit) for at, edit in own]
        yield Variants(entry_id, preferred, {preferred: seen[preferred], **others}, places)


def _place(at: int, line: str, edit: UnifyingEdit) -> Place:
    before, _, after = in_context(line, edit.start, edit.end, 20)
    return Place(at + 1, *edit[:2], line[edit.start : edit.end], edit.text)._replace(context=(before, after))
