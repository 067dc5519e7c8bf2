"""`load`, and the linker that it returns."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from rulec.analyzers import open_analyzer
from rulec.errors import InputError
from rulec.files.documents.whole import as_one_document
from rulec.files.text import StrPath
from rulec.lexicon import Token
from rulec.link.engine import Engine, Settings
from rulec.link.records import Furigana, Match, Selection
from rulec.parallel import map_batches
from rulec.table.file import Table
from rulec.table.override_file import read_overrides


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
    ignore_spaces: bool = False,
    why: bool = False,
) -> Linker:
    """Open a compiled table.

    `top` keeps that many entries of each match, and `min_confidence` only those that reach it. `unlinked` adds
    the tokens that have no entry, and `glosses` the definitions. `informal` repairs informal spellings, with the
    help of the formal corpus or index `reference` if there is one. `overrides` names a file of corrections.
    `analyzer` says where the table's analyzer dictionary is, if it has moved. `ignore_spaces` finds words that
    have spaces inside them, as text copied from a PDF does. `why` adds to the reasons of each first entry the
    features of the context that decided for it.
    """
    if top is not None and top < 1:
        raise InputError(f"top is {top}", "Give 1 or more, or None for every entry")
    if not 0 <= min_confidence <= 1:
        raise InputError(f"the least confidence is {min_confidence}", "Give a number from 0 to 1")
    table = Table(path)
    settings = Settings(
        _absolute(path),
        Selection(top, unlinked, glosses, max(min_confidence, table.meta["options"]["min_confidence"]), why),
        informal,
        tuple(read_overrides(overrides)) if overrides else (),
        _absolute(reference) if reference else None,
        open_analyzer(analyzer).name if analyzer else None,
        ignore_spaces,
    )
    return Linker(Engine(table, settings))


class Linker:
    """Links text to entries. Get one from `load`. Threads may share it, and it pickles by its table's path."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    @property
    def info(self) -> dict[str, Any]:
        """What the table was built from, as `rulec info --format json` prints it."""
        return self._engine.table.info()

    def link(self, text: str) -> list[Match]:
        """The matches of a text, in order. `text[match.start:match.end]` is always `match.surface`."""
        return self._engine.link_batch([text])[0]

    def link_tokens(self, text: str, tokens: Iterable[Token]) -> list[Match]:
        """The same for a text that is already cut. The tokens are in order, with offsets into `text`."""
        return self._engine.link_tokens(text, tokens)

    def furigana(self, text: str) -> list[Furigana]:
        """Hiragana for every run of kanji as it is read here, linked or not, in order."""
        return self._engine.furigana_batch([text])[0]

    def link_many(
        self, texts: Iterable[str], *, whole: bool = False, workers: int = 1, scheduler: str | None = None
    ) -> Iterator[list[Match]]:
        """The matches of each text, in order, from `workers` processes or the Dask cluster at `scheduler`.

        With `whole`, the texts are the lines of one document, whose names hold throughout.
        """
        lines = map(self._engine.informed, as_one_document(list(texts)) if whole else texts)
        make_job = partial(_batch_linker, self._engine, workers == 1 and scheduler is None)
        for batch in map_batches(make_job, lines, workers=workers, scheduler=scheduler):
            yield from batch

    def __repr__(self) -> str:
        return f"rulec.load({self._engine.settings.path!r})"


def engine_of(linker: Linker) -> Engine:
    """The one way from the public linker to the interface that reports use."""
    return linker._engine  # noqa: SLF001


def showing(linker: Linker, **changes: Any) -> Linker:
    """The same linker with other fields of `Selection`."""
    return Linker(engine_of(linker).showing(**changes))


def _absolute(path: StrPath) -> str:
    """`abspath` would drop a `..` that follows a symbolic link."""
    return os.fspath(path) if os.path.isabs(path) else os.path.join(os.getcwd(), path)


def _batch_linker(engine: Engine, is_local: bool) -> Callable[[Sequence[str]], Iterable[list[Match]]]:
    return engine.link_lazily if is_local else engine.link_batch
