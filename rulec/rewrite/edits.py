"""Edits to a text: choosing among them, and following one round of them with another."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol, TypeVar

from rulec.japanese.edits import applied, growth
from rulec.japanese.folds import CharacterFolds

_VOICING = CharacterFolds({}, only_voicing=True)


class Edit(NamedTuple):
    """`text[start:end]`, in code points of the caller's own text, becomes `replacement`."""

    start: int
    end: int
    replacement: str
    source: str  # sound, mimetic, corpus, variants or store; several are joined by +
    score: float
    rule: str


class _HasOffsets(Protocol):
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...


S = TypeVar("S", bound=_HasOffsets)


def apart(spans: Iterable[S]) -> list[S]:
    """Each span that overlaps none that was kept before it."""
    kept, taken = [], set[int]()
    for span in spans:
        if taken.isdisjoint(covered := range(span.start, span.end)):
            taken.update(covered)
            kept.append(span)
    return kept


def compose(text: str, first: Sequence[Edit], second: Sequence[Edit]) -> list[Edit]:
    """The edits of `text` that do both `first` and then `second`, whose offsets are into the result of `first`."""
    # Each edit's span in the text between the rounds, and how much it grows in each round.
    steps, shift = [], 0
    for edit in first:
        steps.append((edit.start + shift, edit.start + shift + len(edit.replacement), growth(edit), 0, edit))
        shift += growth(edit)
    steps += [(edit.start, edit.end, 0, growth(edit), edit) for edit in second]
    groups: list[list[tuple[int, int, int, int, Edit]]] = []
    reach = -1
    for step in sorted(steps):
        if step[0] >= reach:
            groups.append([])
        groups[-1].append(step)
        reach = max(reach, step[1])
    result, composed, before, after = applied(applied(text, first), second), [], 0, 0
    for group in groups:
        starts, ends, earlier, later, edits = zip(*group, strict=True)
        start, new_start = starts[0] - before, starts[0] + after
        before, after = before + sum(earlier), after + sum(later)
        end, replacement = max(ends) - before, result[new_start : max(ends) + after]
        if text[start:end] != replacement:
            source, rule = joined(edit.source for edit in edits), joined(edit.rule for edit in edits)
            composed.append(Edit(start, end, replacement, source, sum(edit.score for edit in edits), rule))
    return composed


def composed_kana(text: str) -> tuple[str, Sequence[int]]:
    """`text` with か + U+3099 as が, and where each of its characters began in `text`, then the end of `text`."""
    return _VOICING.fold(text) or (text, range(len(text) + 1))


def joined(names: Iterable[str]) -> str:
    return "+".join(dict.fromkeys(part for name in names for part in name.split("+")))
