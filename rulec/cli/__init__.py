"""The `rulec` command. Each subcommand is the `command` of the module with its name, imported when it is used."""

from __future__ import annotations

import importlib
import io
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import click

from rulec.errors import WHILE_LINKING, RulecError
from rulec.version import __version__

_JOBS = {
    "Link text": ("compile", "lookup"),
    "Study and edit text": ("words", "classes", "collocations", "unify"),
    "Check and improve a table": ("coverage", "evaluate", "train", "info", "rules", "diff"),
    "Use a table in other programs": ("export",),
    "Work with informal text and new words": ("analyze", "normalize", "reference", "mine", "segmenter"),
}
_COMMANDS = [name for names in _JOBS.values() for name in names]
_INTERRUPTED, _CLOSED_PIPE = 130, 141  # as a shell reports SIGINT and SIGPIPE


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"rulec.cli.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, _COMMANDS))
        for job, names in _JOBS.items():
            commands = filter(None, (self.get_command(ctx, name) for name in names))
            with formatter.section(job):
                formatter.write_dl([(f"{each.name:{width}}", each.get_short_help_str(200)) for each in commands])

    def invoke(self, ctx: click.Context) -> None:
        try:
            with warnings.catch_warnings(), _tidy_termination():
                warnings.showwarning = lambda message, *_, **__: click.echo(f"Warning: {message}", err=True)
                super().invoke(ctx)
            sys.stdout.flush()
        except RulecError as error:
            raise click.ClickException(str(error)) from error
        except KeyboardInterrupt:
            ctx.exit(_INTERRUPTED)
        except BrokenPipeError:
            _abandon_output()
            ctx.exit(_CLOSED_PIPE)
        except OSError as error:
            # Readers and writers of named files raise their own errors; this is mostly output to a full disk.
            _abandon_output()
            raise click.ClickException(f"{error}. Check the disk and the path, then run it again.") from error
        except Exception as error:
            if WHILE_LINKING not in getattr(error, "__notes__", ()):
                raise
            raise click.ClickException(f"{error!r}. {WHILE_LINKING}.") from error


@contextmanager
def _tidy_termination() -> Iterator[None]:
    """`kill` and a closed terminal unwind the stack, as Ctrl-C does, so that temporary files are removed."""

    def unwind(number: int, _frame: object) -> None:
        for each in caught:  # `timeout` sends its signal twice, and the second must not cut the cleaning short.
            signal.signal(each, signal.SIG_IGN)
        raise SystemExit(128 + number)

    known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    is_main = threading.current_thread() is threading.main_thread()
    caught = [each for each in known if is_main and signal.getsignal(each) is signal.SIG_DFL]  # `nohup` ignores one
    for each in caught:
        signal.signal(each, unwind)
    try:
        yield
    finally:
        for each in caught:
            signal.signal(each, signal.SIG_DFL)


def _abandon_output() -> None:
    """Keep Python from failing again as it flushes standard output on exit."""
    if sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def _show_version(ctx: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        from rulec.link import is_compiled

        click.echo(f"rulec, version {__version__} ({'compiled' if is_compiled() else 'uncompiled'} loop)")
        ctx.exit()


@click.group(cls=_Commands, name="rulec", context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and exit.",
)
def main() -> None:
    """Link the words of Japanese text to the entries of any thesaurus, with any analyzer."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
