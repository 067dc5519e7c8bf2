"""The engine behind a `Linker`. Reports and formats use it directly; it is not part of the public interface."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from itertools import chain, islice
from typing import Any, NamedTuple

from rulec.analyzers import Analyzer, Tokenizer, open_analyzer
from rulec.errors import InputError, SetupError, StorageError
from rulec.lexicon import Morpheme, Token
from rulec.link.context import Context
from rulec.link.findings import Finder, Finding, Selection, Span
from rulec.link.preparing import Piece, Preparer
from rulec.link.rubies import with_rubies
from rulec.link.scanner import Scanner, skipped
from rulec.matching.rulebook import Rulebook
from rulec.parallel import batched
from rulec.table.file import Table
from rulec.table.override_file import Override

_BULK = 8_000  # characters; fewer do not repay importing numpy
_AT_ONCE = 100_000  # characters, however long a line is


class Settings(NamedTuple):
    """All that it takes to open the same linker in another process."""

    path: str
    selection: Selection
    informal: bool
    overrides: tuple[Override, ...]
    reference: str | None
    analyzer: str | None
    ignore_spaces: bool = False


class Engine:
    """An open table with its analyzer. Threads may share it, and it pickles by its table's path."""

    def __init__(self, table: Table, settings: Settings) -> None:
        self.table, self.settings = table, settings
        self.rulebook = Rulebook(table, settings.overrides)
        self._finder = Finder(self.rulebook, settings.selection)
        self._local = threading.local()
        self._preparer = Preparer(table.index, full=self.rulebook.full, ignore_spaces=settings.ignore_spaces)
        if settings.reference and not (settings.informal and self.rulebook.full):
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
        """The same linker, showing more or less."""
        return Engine(self.table, self.settings._replace(selection=self.settings.selection._replace(**changes)))

    def link(self, text: str) -> list[Span]:
        analyze, scan = self._tokenizer().analyze, self._scanner().scan
        spans: list[Span] = []
        for piece in self._pieces(text):
            spans += _restored(text, piece, scan(piece.text, with_rubies(piece, analyze(piece.text)), piece.offset))
        return spans

    def link_batch(self, texts: Sequence[str]) -> list[list[Span]]:
        """The same for many texts, and faster."""
        if sum(map(len, texts)) < _BULK:
            return list(map(self.link, texts))
        cut = list(map(self._pieces, texts))
        if with_ruby := {at for at, own in enumerate(cut) if any(piece.rubies for piece in own)}:
            rest = self.link_batch(["" if at in with_ruby else text for at, text in enumerate(texts)])
            return [self.link(texts[at]) if at in with_ruby else spans for at, spans in enumerate(rest)]
        flat = [piece for own in cut for piece in own]
        tokenizer = self._tokenizer()
        if self._local.bulk is None:
            from rulec.link.bulk import BulkScanner

            self._local.bulk = BulkScanner(self._scanner(), tokenizer)
        scanned = chain.from_iterable(
            map(self._local.bulk.scan, batched(flat, lambda piece: len(piece.text), _AT_ONCE))
        )
        restored = map(_restored, (text for text, own in zip(texts, cut, strict=True) for _ in own), flat, scanned)
        return [next(restored) if len(own) == 1 else list(chain(*islice(restored, len(own)))) for own in cut]

    def _pieces(self, text: str) -> list[Piece]:
        if not isinstance(text, str):
            raise InputError(f"cannot link a {type(text).__name__}", "Give a str, and fill in missing values first")
        return self._preparer.pieces(text)

    def link_tokens(self, text: str, tokens: Iterable[Token]) -> list[Span]:
        morphemes: list[Morpheme] = []
        end = 0
        for token in tokens:
            if not end <= token.start < token.end or text[token.start : token.end] != token.morpheme.surface:
                problem = f"the token {token.morpheme.surface[:40]!r} is not at {token.start}:{token.end} of the text"
                raise InputError(problem, "Give tokens in order, with offsets in code points of this text")
            if token.start > end:
                morphemes.append(skipped(text[end : token.start]))
            morphemes.append(token.morpheme)
            end = token.end
        return self._scanner().scan(text[:end], morphemes)

    def _scanner(self) -> Scanner:
        scanner: Scanner | None = getattr(self._local, "scanner", None)
        if scanner is None:
            context = Context(self.rulebook.full, self.table.index.has_spelling, self._finder.lists)
            scanner = self._local.scanner = Scanner(self._finder, self.rulebook.merger, context)
        return scanner

    def _tokenizer(self) -> Tokenizer:
        """This thread's. A forked process must not talk to its parent's external analyzer."""
        if getattr(self._local, "process", None) != os.getpid():
            self._local.tokenizer, self._local.bulk = self._new_tokenizer(), None
            self._local.process = os.getpid()
        tokenizer: Tokenizer = self._local.tokenizer
        return tokenizer

    def plain_tokenizer(self) -> Tokenizer:
        tokenizer = self._tokenizer()
        return getattr(tokenizer, "plain", tokenizer)

    def _new_tokenizer(self) -> Tokenizer:
        if not (self.settings.informal and self.rulebook.full):
            return self.analyzer.tokenizer()
        from rulec.link.repair import repairing

        return repairing(self.analyzer, self.table, self._finder.confirm, self.settings.reference)

    @cached_property
    def analyzer(self) -> Analyzer:
        return self._checked(self._open_analyzer())

    def _open_analyzer(self) -> Analyzer:
        built = self.table.meta["analyzer"]
        return open_analyzer(self.settings.analyzer or built["name"], user_dictionaries=built["user_dictionaries"])

    def _checked(self, analyzer: Analyzer) -> Analyzer:
        built, found = self.table.meta["analyzer"], analyzer.identity()
        if found != built["identity"]:
            mismatch = f"{built['identity']}, but {analyzer.name} is {found}"
            raise SetupError(
                f"the table was built for another analyzer dictionary: {mismatch}",
                "Compile it again, or name the dictionary that it was built for with --analyzer",
                self.table.path,
            )
        return analyzer


def _restored(line: str, piece: Piece, spans: Iterable[Span], shift: int = 0, origin: int = 0) -> list[Span]:
    """Spans of a piece, which count from its offset, as spans of what the caller wrote."""
    if piece.starts is None or piece.ends is None:
        return list(spans)
    restored = []
    for start, end, found in spans:
        first, stop = piece.starts[shift + start - piece.offset], piece.ends[shift + end - piece.offset - 1]
        if (surface := line[first:stop]) != found.surface:
            inner = tuple(_restored(line, piece, found.inner, shift + start, first))
            via = "spelling" if found.via == "exact" else found.via
            entries = tuple(entry._replace(reasons=("folded", *entry.reasons)) for entry in found.entries)
            found = Finding(surface, found.word, via, entries, found.part, inner)
        restored.append((first - origin, stop - origin, found))
    return restored


@lru_cache(maxsize=4)  # a pool pickles the linker again with every task
def _reopen(settings: Settings, checksum: int) -> Engine:
    table = Table(settings.path)
    if table.file.checksum != checksum:
        raise StorageError("the table has changed since it was loaded", "Load it again", settings.path)
    return Engine(table, settings)
