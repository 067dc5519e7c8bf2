"""Names the endings of a verb or adjective: 食べ + させられなかった is causative, passive, negative, past.

Analyzers cut endings in very different places, so the grammar is a finite-state machine over characters. Tokens only
say where a form may end.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache

from rulec.data import data_rows
from rulec.lexicon import Morpheme, Pos

_Steps = tuple[str, ...]
_Move = tuple[str, _Steps, str]  # the text that is read, the steps that it adds, and the next state

_END = "end"
_STEM_POS = frozenset({Pos.VERB, Pos.ADJECTIVE, Pos.ADJECTIVAL, Pos.AUXILIARY})
_ENDING_POS = frozenset({Pos.VERB, Pos.ADJECTIVE, Pos.PARTICLE})
_CLASS_COLUMNS = ("class", "kind", "bases", "cut", "example")


def may_be_ending(word: Morpheme) -> bool:
    """Whether `word` can be part of a chain of endings."""
    if word.pos is Pos.AUXILIARY:
        return True
    words = _grammar().ending_words
    return word.pos in _ENDING_POS and (word.base in words or word.tag in words)


def stem_class(stem: Morpheme) -> tuple[tuple[str, str], tuple[str, str]] | None:
    """All that `inflection` needs to know of a stem, so stems of one class inflect alike. None if it does not inflect.

    Each pair is a class and the part of the surface that belongs to the endings. The first takes the stem as it is, and
    the second as a form of another verb: 泳げ is (ichidan, nothing) of 泳げる, and (godan-gu, げ) of 泳ぐ.
    """
    if stem.pos not in _STEM_POS:
        return None
    grammar, surface, base = _grammar(), stem.standard or stem.surface, stem.base
    kind = stem.conjugation or stem.pos
    for name, whole, endings, cut in grammar.classes.get(kind, ()):
        if base in whole or base.endswith(endings):
            root = base.removesuffix(cut)
            if not surface.startswith(root):
                return None
            own = name, surface[len(root) :]
            source = grammar.sources.get((kind, base[-2:]))
            return own, ((source, surface[len(base) - 2 :]) if source else own)
    return None


def inflection(stem: Morpheme, following: Sequence[Morpheme], potential: bool = False) -> tuple[int, _Steps] | None:
    """How many characters the longest form goes beyond `stem`, and its steps. None for a plain dictionary form.

    `following` are the next tokens that may be endings. `potential` says that the link is to the verb of which the
    stem's base is the potential form (泳ぐ for 泳げる), or the short causative (買う for 買わす).
    """
    classes = stem_class(stem)
    if classes is None:
        return None
    state, text = classes[potential]
    beyond = {len(text): 0}  # from each token boundary in `text` to its distance from the stem in the caller's text
    distance = 0
    for word in following:
        text += word.standard or word.surface
        distance += len(word.surface)
        beyond[len(text)] = distance

    states = _grammar().states
    best_end, best_steps = -1, _Steps()
    paths = [(0, _Steps(), state)]
    for at, steps, state in paths:
        moves = states[state]
        if at in beyond and at >= best_end:
            for _, last, _ in moves.get("", ()):
                if at > best_end or len(steps + last) < len(best_steps):
                    best_end, best_steps = at, steps + last
        if at < len(text):
            for ending, added, after in moves.get(text[at], ()):
                if text.startswith(ending, at):
                    paths.append((at + len(ending), steps + added, after))
    return (beyond[best_end], best_steps) if best_steps else None


class _States(dict[str, dict[str, list[_Move]]]):
    """Each state's moves by their first character, worked out on first use. The moves under "" complete the form."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: dict[str, list[_Move]] = {}

    def add(self, state: str, texts: str, steps: str, after: str) -> None:
        self.rows.setdefault(state, []).extend((text.strip("0"), tuple(steps.split()), after) for text in texts.split())

    def __missing__(self, state: str) -> dict[str, list[_Move]]:
        moves: dict[str, list[_Move]] = {}
        for move in self._moves(state, ()):
            moves.setdefault(move[0][:1], []).append(move)
        self[state] = moves
        return moves

    def _moves(self, state: str, steps: _Steps) -> Iterator[_Move]:
        """A row that reads no text is replaced by the rows that it leads to."""
        if state == _END:
            yield "", steps, _END
            return
        for text, added, after in self.rows[state]:
            if text:
                yield text, steps + added, after
            else:
                yield from self._moves(after, steps + added)


class _Grammar:
    def __init__(self) -> None:
        self.states = _States()
        self.ending_words: set[str] = set()
        self.classes: dict[str, list[tuple[str, list[str], tuple[str, ...], str]]] = {}
        self.sources: dict[tuple[str, str], str] = {}  # (ichidan, げる) comes from a verb of the class godan-gu
        for row in data_rows("inflection-classes.tsv"):
            name, kind, bases, cut, _ = map(row.pop, _CLASS_COLUMNS)
            endings = tuple(base[1:] for base in bases.split() if base[0] == "-")
            self.classes.setdefault(kind, []).append((name, bases.split(), endings, cut))
            for state, texts in row.items():
                self.states.add(name, texts, "", state)
            if kind == "godan" and row["potential"]:
                self.sources["ichidan", row["potential"] + "る"] = name
            if kind == "godan" and row["short-causative"]:
                self.sources["godan", row["short-causative"] + "す"] = name
        for row in data_rows("inflection-endings.tsv"):
            self.states.add(row["state"], row["text"], row["step"], row["next"])
            self.ending_words.update(row["words"].split())


_grammar = cache(_Grammar)
