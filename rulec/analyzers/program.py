"""An analyzer that runs as another process, answering each line with rows and then EOS."""

from __future__ import annotations

import os
import select
import subprocess
import time
import warnings
import weakref
from collections.abc import Sequence

from rulec.errors import SetupError

TIMEOUT = 20.0  # seconds for one line
_MAX_ANSWER = 1 << 24
_GREETING = "犬が走る"


class _NoAnswerError(Exception):
    """The program crashed or, with `hung`, stopped answering."""

    def __init__(self, *, hung: bool) -> None:
        self.hung = hung


class Program:
    """Starts at once, and again after a crash or a hang. `remedy` says what to do if it cannot answer at all."""

    def __init__(self, command: Sequence[str], encoding: str, remedy: str, timeout: float = TIMEOUT) -> None:
        self._command, self._encoding, self._remedy, self._timeout = command, encoding, remedy, timeout
        self._start()

    def rows(self, line: str) -> list[str]:
        """The answer to a short line. What the program cannot get through is left out, with a warning."""
        try:
            # ChaSen gives nothing at all for a line that has a long run of katakana.
            if (rows := self._ask(line)) or len(line.strip(" ")) < 2:
                return rows
        except _NoAnswerError as failure:
            self._stop()
            self._start()
            if failure.hung or len(line) < 2:  # halving finds the culprit, but each hang would cost a timeout
                fault = "hung" if failure.hung else "crashed"
                warnings.warn(f"{self._command[0]} {fault} on {line[:40]!r}, which is left unanalyzed", stacklevel=2)
                return []
        return self.rows(line[: len(line) // 2]) + self.rows(line[len(line) // 2 :])

    def _start(self) -> None:
        pipe = subprocess.PIPE
        try:
            # In its own session, so that Ctrl-C does not look like a crash. It ends when its input does.
            self._process = subprocess.Popen(
                self._command, bufsize=0, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, start_new_session=True
            )
        except OSError as error:
            raise SetupError(f"cannot run {self._command[0]}: {error.strerror}", self._remedy) from error
        self._stop = weakref.finalize(self, _end, self._process)
        try:
            working = any(row.startswith(_GREETING[0]) for row in self._ask(_GREETING))
        except _NoAnswerError:
            working = False
        if not working:
            self._stop()
            raise SetupError(f"{self._command[0]} cannot analyze even {_GREETING}", self._remedy)

    def _ask(self, line: str) -> list[str]:
        source, sink = self._process.stdout, self._process.stdin
        assert source and sink
        try:
            sink.write(f"{line}\n".encode(self._encoding))
        except BrokenPipeError:
            raise _NoAnswerError(hung=False) from None
        answer, deadline = bytearray(b"\n"), time.monotonic() + self._timeout
        while not answer.endswith(b"\nEOS\n"):
            left = deadline - time.monotonic()
            if left <= 0 or len(answer) > _MAX_ANSWER or not select.select([source], [], [], left)[0]:
                raise _NoAnswerError(hung=True)
            if not (more := os.read(source.fileno(), 1 << 16)):
                raise _NoAnswerError(hung=False)
            answer += more
        return answer.decode(self._encoding, "replace").split("\n")[1:-2]


def _end(process: subprocess.Popen[bytes]) -> None:
    with process:
        process.kill()
