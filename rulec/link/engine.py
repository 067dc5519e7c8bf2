"""The engine behind a `Linker`. Reports and formats use it directly; it is not part of the public interface."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, TypeVar, cast

from rulec.analyzers import Analyzer, Tokenizer, open_analyzer
from rulec.errors import InputError, SetupError, StorageError
from rulec.lexicon import Morpheme, Token
from rulec.link.columns import LinkRows
from rulec.link.describing import gap
from rulec.link.faults import explained
from rulec.link.known_names import FORCED, KnownName, KnownNames
from rulec.link.preparing import Piece, Preparer
from rulec.link.records import Finding, Furigana, Match, Selection
from rulec.link.rulebook import Rulebook
from rulec.link.worker import Batch, MakeLoop, Worker, default_loop
from rulec.parallel import batched
from rulec.table.file import Table
from rulec.table.hashing import text_hash
from rulec.table.override_file import Override
from rulec.table.overrides import Overrides

T = TypeVar("T")
Render = Callable[[Worker, Batch, Selection], Iterable[T]]
"""Links a batch, and gives one result for each of its lines."""

Read = tuple[list[Match], list[Furigana]]

_AT_ONCE = 100_000  # characters in a batch, however long a line is
_MAX_IDLE = 8  # workers that are kept for the next call


class Settings(NamedTuple):
    """All that it takes to open the same linker in another process."""

    path: str
    selection: Selection = Selection()
    informal: bool = True
    overrides: tuple[Override, ...] = ()
    reference: str | None = None
    analyzer: str | None = None
    ignore_spaces: bool = False


class Engine:
    """An open table with its analyzer. Threads may share it, and it pickles by its table's path."""

    def __init__(self, table: Table, settings: Settings, make_loop: MakeLoop = default_loop) -> None:
        self.table, self.settings, self._make_loop = table, settings, make_loop
        compiled_in = (Override(*row) for row in table.meta["overrides"])
        self.overrides = Overrides(table.index, [*compiled_in, *settings.overrides])
        self._idle: dict[int, list[Worker]] = {}  # by process: a fork must not talk to its parent's external analyzer
        self._preparer = Preparer(table.index, full=table.full, ignore_spaces=settings.ignore_spaces)
        self._forced_names = KnownNames(
            KnownName(piece.text, reading, FORCED, ("override",))
            for name, reading in self.overrides.names.items()
            for space in ("", " ", "　")  # between a family name and a given name
            for piece in self._preparer.pieces(space.join(name.split()))
        )
        if settings.reference and not (settings.informal and table.full):
            remedy = "Use a table compiled with `--method full`, and leave informal repair on"
            raise InputError("a reference corpus serves only informal repair", remedy, table.path)
        # A different dictionary is an error at once. A missing one need not be: `link_tokens` does without it.
        opened = None
        with suppress(SetupError, InputError):
            opened = self._open_analyzer()
        if opened:
            self.analyzer = self._checked(opened)

    def __reduce__(self) -> tuple[Callable[..., Engine], tuple[Settings, int]]:
        return _reopen, (self.settings, self.table.file.checksum)

    def showing(self, **changes: Any) -> Engine:
        """The same engine with other fields of `Selection`. The two share what they have learned of words."""
        other = object.__new__(Engine)
        vars(other).update(vars(self))
        other.settings = self.settings._replace(selection=self.settings.selection._replace(**changes))
        return other

    def link_batch(self, texts: Sequence[str]) -> list[list[Match]]:
        return self.rendered(texts, Worker.matches, list.__add__)

    def link_lazily(self, texts: Sequence[str]) -> Iterator[list[Match]]:
        """The same, one text at a time. That is much quicker if the caller drops each text's matches after use."""
        if sum(map(len, texts)) > _AT_ONCE:
            yield from self.link_batch(texts)
            return
        cut = list(map(self._pieces, texts))
        with self.worker() as worker, suppress(GeneratorExit):  # A caller that stops early leaves the worker sound.
            yield from worker.matches(worker.analyze(texts, cut), self.settings.selection)

    def finding_batch(self, texts: Sequence[str]) -> list[list[Finding]]:
        return cast("list[list[Finding]]", self.showing(findings=True).link_batch(texts))

    def link_rows(self, texts: Sequence[str]) -> list[tuple[Sequence[int], LinkRows]]:
        """Every token's best link. They come in parts, each with the places of its lines among `texts`."""
        selection = self.settings.selection._replace(top=1, unlinked=True, inner=False, why=False, findings=True)
        cut = list(map(self._pieces, texts))
        with self.worker() as worker:
            return [(lines, worker.rows(batch, selection)) for lines, batch in _batches(worker, texts, cut)]

    def link_tokens(self, text: str, tokens: Iterable[Token]) -> list[Match]:
        return self._rendered_tokens(text, tokens, Worker.matches)

    def json_batch(self, texts: Sequence[str]) -> list[bytes]:
        """The matches of each text as a JSON array, without reasons or inner words. It is the fastest way to link."""
        return self.showing(inner=False, why=False).rendered(texts, Worker.json, _joined)

    def json_and_furigana(self, texts: Sequence[str]) -> list[tuple[bytes, bytes]]:
        return self.showing(inner=False, why=False).rendered(texts, Worker.json_and_furigana, _pairwise(_joined))

    def furigana_batch(self, texts: Sequence[str]) -> list[list[Furigana]]:
        return self.rendered(texts, Worker.furigana, list.__add__)

    def read_batch(self, texts: Sequence[str]) -> list[Read]:
        return self.rendered(texts, _matches_and_furigana, _pairwise(list.__add__))

    def read_tokens(self, text: str, tokens: Iterable[Token]) -> Read:
        return self._rendered_tokens(text, tokens, _matches_and_furigana)

    def informed(self, line: str) -> str:
        """The line, once its document has had its first pass. Another process gets the evidence, and not the text."""
        self._known_names(line)
        return line

    def rendered(self, texts: Sequence[str], render: Render[T], join: Callable[[T, T], T]) -> list[T]:
        """One result for each text. `join` puts together those of a text that is too long for one batch."""
        selection = self.settings.selection
        cut = list(map(self._pieces, texts))
        with self.worker() as worker:
            results: dict[int, T] = {}
            for lines, analyzed in _batches(worker, texts, cut):
                for line, result in zip(lines, render(worker, analyzed, selection), strict=True):
                    results[line] = join(results[line], result) if line in results else result
            return list(results.values())

    @contextmanager
    def worker(self) -> Iterator[Worker]:
        """Lends a worker. One whose work was interrupted may be half updated, so it is not taken back."""
        idle = self._idle.setdefault(os.getpid(), [])
        worker = None
        with suppress(IndexError):  # Another thread may take the last one.
            worker = idle.pop()
        with explained(self.table):
            worker = worker or Worker(Rulebook(self.table, self.overrides), self._new_tokenizer, self._make_loop)
            yield worker
        if len(idle) < _MAX_IDLE:
            idle.append(worker)

    @cached_property
    def analyzer(self) -> Analyzer:
        return self._checked(self._open_analyzer())

    def _pieces(self, text: str) -> list[Piece]:
        if not isinstance(text, str):
            raise InputError(f"cannot link a {type(text).__name__}", "Give a str, and fill in missing values first")
        return _with_names(self._preparer.pieces(text), self._known_names(text))

    def _known_names(self, line: str) -> KnownNames:
        """The first pass is made when a line of the document is first linked."""
        if (whole := getattr(line, "whole", None)) is None or not self.table.ranked:
            return self._forced_names
        if self._identity not in whole.evidence:
            from rulec.link.first_pass import names_in, sightings

            found = names_in(whole.lines, self.table, lambda lines: self.rendered(lines, sightings, list.__add__))
            whole.evidence[self._identity] = KnownNames([*found, *self._forced_names.by_text.values()])
        return cast("KnownNames", whole.evidence[self._identity])

    @cached_property
    def _identity(self) -> tuple[int, int]:
        """The same for two engines, in any process, that find the same in a document."""
        return self.table.file.checksum, text_hash(repr(self.settings._replace(selection=Selection())))

    def _rendered_tokens(self, text: str, tokens: Iterable[Token], render: Render[T]) -> T:
        morphemes: list[Morpheme] = []
        end = 0
        for token in tokens:
            if not end <= token.start < token.end or text[token.start : token.end] != token.morpheme.surface:
                problem = f"the token {token.morpheme.surface[:40]!r} is not at {token.start}:{token.end} of the text"
                raise InputError(problem, "Give tokens in order, with offsets in code points of this text")
            if token.start > end:
                morphemes.append(gap(text[end : token.start]))
            morphemes.append(
                token.morpheme if token.morpheme.base else token.morpheme._replace(base=token.morpheme.surface)
            )
            end = token.end
        with self.worker() as worker:
            batch = worker.analyze([text], [_with_names([Piece(text[:end], 0)], self._forced_names)], [morphemes])
            (result,) = render(worker, batch, self.settings.selection)
            return result

    def _new_tokenizer(self) -> Tokenizer:
        if not (self.settings.informal and self.table.full):
            return self.analyzer.tokenizer()
        from rulec.link.repair import repairing

        return repairing(self.analyzer, self.table, self.settings.reference)

    def _open_analyzer(self) -> Analyzer:
        built = self.table.meta["analyzer"]
        return open_analyzer(self.settings.analyzer or built["name"], user_dictionaries=built["user_dictionaries"])

    def _checked(self, analyzer: Analyzer) -> Analyzer:
        built = self.table.meta["analyzer"]
        found = analyzer.identity() if self.table.file.version > 1 else analyzer.first_identity()
        if found != built["identity"]:
            mismatch = f"{built['identity']}, but {analyzer.name} is {found}"
            raise SetupError(
                f"the table was built for another analyzer dictionary: {mismatch}",
                "Compile it again, or name the dictionary that it was built for with --analyzer",
                self.table.path,
            )
        return analyzer


def _with_names(pieces: list[Piece], names: KnownNames) -> list[Piece]:
    return [piece._replace(names=tuple(names.uses(piece.text))) for piece in pieces] if names.by_text else pieces


def _matches_and_furigana(worker: Worker, batch: Batch, selection: Selection) -> Iterable[Read]:
    return zip(worker.matches(batch, selection), worker.furigana(batch, selection), strict=True)


def _pairwise(join: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda first, second: tuple(map(join, first, second))


def _batches(worker: Worker, texts: Sequence[str], cut: Sequence[list[Piece]]) -> Iterator[tuple[Sequence[int], Batch]]:
    """With the places of their lines among `texts`. A long line is in several."""
    if sum(map(len, texts)) <= _AT_ONCE:
        yield range(len(texts)), worker.analyze(texts, cut)
        return
    chunks = ((line, own) for line, pieces in enumerate(cut) for own in _chunks(pieces))
    for batch in batched(chunks, lambda chunk: sum([len(piece.text) for piece in chunk[1]]), _AT_ONCE):
        lines, pieces = zip(*batch, strict=True)
        yield lines, worker.analyze([texts[line] for line in lines], pieces)


def _chunks(pieces: list[Piece]) -> Iterable[list[Piece]]:
    return batched(pieces, lambda piece: len(piece.text), _AT_ONCE) if len(pieces) > 1 else [pieces]


def _joined(first: bytes, second: bytes) -> bytes:
    return b"[%s]" % b", ".join(filter(None, (first[1:-1], second[1:-1])))


@lru_cache(maxsize=4)  # a pool pickles the linker again with every task
def _reopen(settings: Settings, checksum: int) -> Engine:
    table = Table(settings.path)
    if table.file.checksum != checksum:
        raise StorageError("the table has changed since it was loaded", "Load it again", settings.path)
    return Engine(table, settings)
