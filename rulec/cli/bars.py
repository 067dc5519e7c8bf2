"""Progress on standard error: bars in a terminal, a line a stage elsewhere."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator

import click

from rulec.progress import Progress, T


class Bars(Progress):
    def track(self, items: Iterable[T], stage: str, total: int | None = None) -> Iterator[T]:
        if not sys.stderr.isatty():
            click.echo(f"{stage}...", err=True)
            yield from items
            return
        from rich import progress
        from rich.console import Console

        columns = (
            progress.TextColumn("{task.description:<32}", markup=False),
            progress.BarColumn(),
            progress.TextColumn("{task.completed:>10,.0f}"),
            progress.TimeElapsedColumn(),
        )
        with progress.Progress(*columns, console=Console(stderr=True), redirect_stdout=False) as bar:
            yield from bar.track(items, total=total, description=stage)

    def warn(self, message: str) -> None:
        click.echo(f"Warning: {message}", err=True)
