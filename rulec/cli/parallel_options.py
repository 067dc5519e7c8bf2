"""The options that spread a command's work over processes or a cluster."""

from __future__ import annotations

import click

from rulec.cli.options import F
from rulec.parallel import MAX_WORKERS


def parallel_options(command: F, default: int | None = 1) -> F:
    """Give a command the parameters `workers` and `scheduler`."""
    workers = click.option(
        "--workers",
        type=click.IntRange(1, MAX_WORKERS),
        default=default,
        show_default=bool(default) or "the cores, up to 4",
        metavar="N",
        help="Processes to use. The results and their order stay the same.",
    )
    scheduler = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster (the `dask` extra).")
    return workers(scheduler(command))
