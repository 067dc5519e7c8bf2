"""Making the certain changes, sentence by sentence, until a second run would find none."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rulec.files.documents.marked import MarkedLine, linked_text
from rulec.japanese.edits import Replacement
from rulec.memo import Memo
from rulec.reports.counting.columns import Ints
from rulec.reports.sentences import sentence_ends, spliced
from rulec.reports.unifying.certainty import SURE, ChangeJudge, Doubt, ProposedChange
from rulec.reports.unifying.choice import Chooser, Preference
from rulec.reports.unifying.edits import edited, in_original, new_spans
from rulec.reports.unifying.occurrences import PASSAGE, USE, PlaceRows, SpellingFinder, WordPlace
from rulec.reports.unifying.spellings import CACHED, EntryInRole, Speller, inflected

MayChange = Callable[[int, int, int, str], bool]
"""Whether a span of a line, which is given by its index, may be replaced with a text."""


class Respelling(NamedTuple):
    """A change or a suggestion, at offsets into the caller's line."""

    line: int
    start: int
    end: int
    text: str
    preference: Preference
    doubt: str


class _LinkedPassage(NamedTuple):
    """A line as it was given, or a sentence of it that has been edited and linked again."""

    text: str
    line: int
    origin: int = 0  # where it starts in the line's linked text
    edits: tuple[Replacement, ...] = ()  # in the offsets that it had before any of them


class _SentenceDraft(NamedTuple):
    """`start` to `end` of a passage, which is one sentence, and the changes that it should have."""

    passage: int
    start: int
    end: int
    changes: list[tuple[ProposedChange, Respelling]]

    @property
    def edits(self) -> list[Replacement]:
        return [Replacement(c.at.start - self.start, c.at.end - self.start, c.replacement) for c, _ in self.changes]


class Revision:
    def __init__(
        self,
        lines: Sequence[str],
        finder: SpellingFinder,
        speller: Speller,
        chooser: Chooser,
        judge: ChangeJudge,
        may_change: MayChange,
    ) -> None:
        self._lines, self._finder, self._speller, self._chooser, self._judge = lines, finder, speller, chooser, judge
        self._may_change = may_change
        self._passages = [_LinkedPassage(line, at) for at, line in enumerate(lines)]
        self._sentence_ends = Memo[int, list[int]](lambda at: sentence_ends(self._passages[at].text), CACHED)
        self._judged: dict[tuple[WordPlace, Preference], tuple[ProposedChange, Respelling] | None] = {}
        self._wanted: dict[int, Preference] = {}  # by the number of a use
        self._counted = 0  # how many of the uses the chooser has met
        self._uses_of: dict[EntryInRole, list[int]] = defaultdict(list)
        rows = finder.rows(lines)
        self._rows = [PlaceRows(rows)]
        self._count(rows[:, USE], rows[:0, USE])

    def respellings(self) -> list[Respelling]:
        """A change can settle a word beside it, or a vote, so the rounds go on until nothing is certain."""
        made: list[Respelling] = []
        while True:
            proposals = list(self._proposals())
            drafts = self._drafts([each for each in proposals if not each[1].doubt])
            if not drafts:
                return sorted([*made, *(respelling for _, respelling in proposals)], key=lambda each: each[:2])
            made += self._confirmed(drafts)

    def _count(self, added: Ints, removed: Ints) -> None:
        uses = self._finder.uses
        times = np.bincount(added, minlength=len(uses)) - np.bincount(removed, minlength=len(uses))
        new = range(self._counted, len(uses))
        changed = [*np.flatnonzero(times[: self._counted]).tolist(), *new]
        self._counted = len(uses)
        for at in new:
            self._uses_of[uses[at].spelled.word].append(at)
        for word in self._chooser.count([uses[at] for at in changed], times[changed].tolist()):
            for at in self._uses_of[word]:
                self._wanted.pop(at, None)
                preference = self._chooser.preference(word, uses[at].spelled.spelling)
                if preference and not self._judge.is_never_made(uses[at], preference):
                    self._wanted[at] = preference

    def _proposals(self) -> Iterator[tuple[ProposedChange, Respelling]]:
        is_wanted = np.isin(np.arange(self._counted), list(self._wanted))
        for at in (at for rows in self._rows for at in rows.of_uses(is_wanted)):
            key = at, self._wanted[at.use]
            if key not in self._judged:
                self._judged[key] = self._proposal(*key)
            if proposal := self._judged[key]:
                yield proposal

    def _proposal(self, at: WordPlace, preference: Preference) -> tuple[ProposedChange, Respelling] | None:
        passage, use = self._passages[at.passage], self._finder.uses[at.use]
        text, line = linked_text(passage.text), self._lines[passage.line]
        replacement = inflected(text[at.start : at.end], use.spelled.spelling.text, preference.spelling.text)
        span = in_original(at.start, at.end, passage.edits)
        if not replacement or not span:
            return None
        first, stop = start, end = passage.origin + span[0], passage.origin + span[1]
        change = ProposedChange(text, at, use, preference, replacement, linked_text(line), first)
        if isinstance(line, MarkedLine):
            start, end = line.starts[first], line.ends[stop - 1]
        doubt = self._judge.doubt(change)
        if doubt == Doubt.GRAVE or not self._may_change(passage.line, start, end, replacement):
            return None
        return change, Respelling(passage.line, start, end, replacement, preference, doubt)

    def _drafts(self, certain: Sequence[tuple[ProposedChange, Respelling]]) -> list[_SentenceDraft]:
        by_sentence = defaultdict(list)
        for change, respelling in certain:
            passage = change.at.passage
            ends = [0, *self._sentence_ends[passage]] if passage < len(self._lines) else [0, len(change.text)]
            place = bisect_right(ends, change.at.start)
            by_sentence[passage, ends[place - 1], ends[place]].append((change, respelling))
        return [_SentenceDraft(*sentence, changes) for sentence, changes in by_sentence.items()]

    def _confirmed(self, drafts: Sequence[_SentenceDraft]) -> list[Respelling]:
        """Keep each sentence whose words link as before. In the others, a change that does not becomes a suggestion."""
        trials = [self._revised(draft) for draft in drafts]
        rows = self._finder.rows([trial.text for trial in trials])
        bounds = np.searchsorted(rows[:, PASSAGE], range(len(drafts) + 1)).tolist()
        kept = []
        for at, draft in enumerate(drafts):
            spans = zip(draft.changes, new_spans(draft.edits), strict=True)
            words = rows[bounds[at] : bounds[at + 1]]
            failed = [proposal for proposal, span in spans if not self._holds(proposal[0], span, words)]
            for change, respelling in failed:
                self._judged[change.at, change.preference] = change, respelling._replace(doubt=Doubt.RELINKED)
            kept += [at] * (not failed)
        rows = rows[np.isin(rows[:, PASSAGE], kept)]
        rows[:, PASSAGE] = len(self._passages) + np.searchsorted(kept, rows[:, PASSAGE])
        self._passages += [trials[at] for at in kept]
        dropped = [old.drop([drafts[at][:3] for at in kept]) for old in self._rows]
        self._rows.append(PlaceRows(rows))
        self._count(rows[:, USE], np.concatenate(dropped))
        return [respelling for at in kept for _, respelling in drafts[at].changes]

    def _revised(self, draft: _SentenceDraft) -> _LinkedPassage:
        text, line, origin, earlier = self._passages[draft.passage]
        sentence = text[draft.start : draft.end] if type(text) is str else spliced([(text, draft.start, draft.end)])
        edits = [
            Replacement(*span, new) for start, end, new in draft.edits if (span := in_original(start, end, earlier))
        ]
        return _LinkedPassage(
            edited(sentence, draft.edits), line, origin + draft.start, tuple(sorted([*earlier, *edits]))
        )

    def _holds(self, change: ProposedChange, span: tuple[int, int], words: Ints) -> bool:
        """Whether the new text is surely the same word, or has the root that it was changed for: わかり + づらい."""
        # Marks cannot make another word, but they do make the analyzer cut a compound in another place.
        if self._speller.differ_only_in_marks(*change.spellings):
            return True
        own, preference = change.use.spelled.word, change.preference
        is_script = change.spellings[0].kanji != preference.spelling.kanji or not preference.spelling.kanji
        least = SURE if is_script and not preference.is_prescribed else 0
        for _, start, end, _, use, confidence, *_ in words.tolist():
            if not span[0] <= start < span[1] or confidence < least:
                continue
            spelled = self._finder.uses[use].spelled
            word, spelling = spelled[:2]
            if (start, end) == span and (word.id, word.inflects) == (own.id, own.inflects):
                return spelling.text == preference.spelling.text and self._chooser.is_cut_as_before(spelled)
            if preference.word == word != own and spelling == preference.winner:
                return True
        return False
