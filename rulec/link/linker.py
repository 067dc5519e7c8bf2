"""`load`, and the linker that it returns."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache, partial
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from rulec.analyzers import Analyzer, Tokenizer, open_analyzer
from rulec.errors import InputError, SetupError, StorageError
from rulec.lexicon import Morpheme, Token
from rulec.link.context import Context
from rulec.link.findings import Finder, Selection, Span, placed
from rulec.link.folding import Piece, folded_pieces
from rulec.link.records import Match
from rulec.link.scanner import Scanner, skipped
from rulec.matching.override_file import Override, read_overrides
from rulec.matching.rulebook import Rulebook
from rulec.parallel import batched, map_batches
from rulec.table.file import Table
from rulec.text.files import StrPath
from rulec.text.folds import Folder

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


def load(
    path: StrPath,
    *,
    top: int | None = None,
    unlinked: bool = False,
    glosses: bool = False,
    min_confidence: float = 0.0,
    informal: bool = True,
    overrides: StrPath | None = None,
    reference: StrPath | None = None,
    analyzer: StrPath | None = None,
) -> Linker:
    """Open a compiled table.

    `top` keeps that many entries of each match, and `min_confidence` only those that reach it. `unlinked` adds
    the tokens that have no entry, and `glosses` the definitions. `informal` repairs informal spellings, with the
    help of the formal corpus or index `reference` if there is one. `overrides` names a file of corrections.
    `analyzer` says where the table's analyzer dictionary is, if it has moved.
    """
    if top is not None and top < 1:
        raise InputError(f"top is {top}", "Give 1 or more, or None for every entry")
    if not 0 <= min_confidence <= 1:
        raise InputError(f"the least confidence is {min_confidence}", "Give a number from 0 to 1")
    table = Table(path)
    settings = Settings(
        str(Path(path).absolute()),
        Selection(top, unlinked, glosses, max(min_confidence, table.meta["options"]["min_confidence"])),
        informal,
        tuple(read_overrides(overrides)) if overrides else (),
        str(Path(reference).absolute()) if reference else None,
        open_analyzer(analyzer).name if analyzer else None,
    )
    return Linker(table, settings)


class Linker:
    """Links text to entries. Get one from `load`. Threads may share it, and it pickles by its table's path."""

    def __init__(self, table: Table, settings: Settings) -> None:
        self._table, self._settings = table, settings
        self._rulebook = Rulebook(table, settings.overrides)
        self._finder = Finder(self._rulebook, settings.selection)
        self._local = threading.local()
        # The published method folds nothing, but a file whose kana were saved decomposed is the same text.
        self._folder = table.index.folder if self._rulebook.full else Folder({}, only_voicing=True)
        if settings.reference and not (settings.informal and self._rulebook.full):
            remedy = "Use a table compiled with `--method full`, and leave informal repair on"
            raise InputError("a reference corpus serves only informal repair", remedy, table.path)
        # A different dictionary is an error at once. A missing one need not be: `link_tokens` does without it.
        opened = None
        with suppress(SetupError, InputError):
            opened = self._open_analyzer()
        if opened:
            self._analyzer = self._checked(opened)

    @property
    def info(self) -> dict[str, Any]:
        """What the table was built from, as `rulec info --format json` prints it."""
        return self._table.info()

    def link(self, text: str) -> list[Match]:
        """The matches of a text, in order. `text[match.start:match.end]` is always `match.surface`."""
        return placed(self._spans(text))

    def link_tokens(self, text: str, tokens: Iterable[Token]) -> list[Match]:
        """The same for a text that is already cut. The tokens are in order, with offsets into `text`."""
        return placed(self._token_spans(text, tokens))

    def link_many(
        self, texts: Iterable[str], *, workers: int = 1, scheduler: str | None = None
    ) -> Iterator[list[Match]]:
        """The matches of each text, in order, from `workers` processes or the Dask cluster at `scheduler`."""
        for batch in map_batches(partial(_batch_linker, self), texts, workers=workers, scheduler=scheduler):
            yield from batch

    def __reduce__(self) -> tuple[Callable[..., Linker], tuple[Settings, int]]:
        return _reopen, (self._settings, self._table.file.checksum)

    def __repr__(self) -> str:
        return f"rulec.load({self._settings.path!r})"

    def _selecting(self, **changes: Any) -> Linker:
        """The same linker, showing more or less."""
        return Linker(self._table, self._settings._replace(selection=self._settings.selection._replace(**changes)))

    def _spans(self, text: str) -> list[Span]:
        analyze, scan = self._tokenizer().analyze, self._scanner().scan
        spans: list[Span] = []
        for piece in self._pieces(text):
            spans += piece.restored(scan(piece.text, analyze(piece.text), piece.offset))
        return spans

    def _spans_of(self, texts: Sequence[str]) -> list[list[Span]]:
        """The same for many texts, and faster."""
        if sum(map(len, texts)) < _BULK:
            return list(map(self._spans, texts))
        cut = list(map(self._pieces, texts))
        flat = [piece for own in cut for piece in own]
        tokenizer = self._tokenizer()
        if self._local.bulk is None:
            from rulec.link.bulk import BulkScanner

            self._local.bulk = BulkScanner(self._scanner(), tokenizer)
        scanned = chain.from_iterable(
            map(self._local.bulk.scan, batched(flat, lambda piece: len(piece.text), _AT_ONCE))
        )
        restored = map(Piece.restored, flat, scanned)
        return [next(restored) if len(own) == 1 else list(chain(*islice(restored, len(own)))) for own in cut]

    def _pieces(self, text: str) -> list[Piece]:
        if not isinstance(text, str):
            raise InputError(f"cannot link a {type(text).__name__}", "Give a str, and fill in missing values first")
        return folded_pieces(text, self._folder)

    def _token_spans(self, text: str, tokens: Iterable[Token]) -> list[Span]:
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
            context = Context(self._rulebook.full, self._table.index.has_spelling, self._finder.lists)
            scanner = self._local.scanner = Scanner(self._finder, self._rulebook.merger, context)
        return scanner

    def _tokenizer(self) -> Tokenizer:
        """This thread's. A forked process must not talk to its parent's external analyzer."""
        if getattr(self._local, "process", None) != os.getpid():
            self._local.tokenizer, self._local.bulk = self._new_tokenizer(), None
            self._local.process = os.getpid()
        tokenizer: Tokenizer = self._local.tokenizer
        return tokenizer

    def _analyzer_tokenizer(self) -> Tokenizer:
        tokenizer = self._tokenizer()
        return getattr(tokenizer, "plain", tokenizer)

    def _new_tokenizer(self) -> Tokenizer:
        if not (self._settings.informal and self._rulebook.full):
            return self._analyzer.tokenizer()
        from rulec.link.repair import repairing

        return repairing(self._analyzer, self._table, self._finder.confirm, self._settings.reference)

    @cached_property
    def _analyzer(self) -> Analyzer:
        return self._checked(self._open_analyzer())

    def _open_analyzer(self) -> Analyzer:
        built = self._table.meta["analyzer"]
        return open_analyzer(self._settings.analyzer or built["name"], user_dictionaries=built["user_dictionaries"])

    def _checked(self, analyzer: Analyzer) -> Analyzer:
        built, found = self._table.meta["analyzer"], analyzer.identity()
        if found != built["identity"]:
            mismatch = f"{built['identity']}, but {analyzer.name} is {found}"
            raise SetupError(
                f"the table was built for another analyzer dictionary: {mismatch}",
                "Compile it again, or name the dictionary that it was built for with --analyzer",
                self._table.path,
            )
        return analyzer


def _batch_linker(linker: Linker) -> Callable[[Sequence[str]], list[list[Match]]]:
    return lambda texts: list(map(placed, linker._spans_of(texts)))


@lru_cache(maxsize=4)  # a pool pickles the linker again with every task
def _reopen(settings: Settings, checksum: int) -> Linker:
    table = Table(settings.path)
    if table.file.checksum != checksum:
        raise StorageError("the table has changed since it was loaded", "Load it again", settings.path)
    return Linker(table, settings)
