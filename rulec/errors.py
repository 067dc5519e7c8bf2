"""The one family of exceptions. Each message says where the fault is and what to do about it."""

from __future__ import annotations

import os
from typing import Self

WHILE_LINKING = "This arose while linking. It is a bug in rulec or in the analyzer, so please report it with the text"
"""The note on an unforeseen exception, which is otherwise passed on as it is."""


class RulecError(Exception):
    """Anything that the user can put right: `path:line: problem. Remedy.`"""

    def __init__(
        self, problem: str, remedy: str = "", path: str | os.PathLike[str] | None = None, line: int | None = None
    ) -> None:
        # Every argument goes to the base class, so that the error survives the trip back from a worker process.
        super().__init__(problem, remedy, path, line)
        self.problem, self.remedy, self.path, self.line = problem, remedy, path, line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.path, self.line) if part is not None)
        message = f"{self.problem}. {self.remedy}." if self.remedy else f"{self.problem}."
        return f"{place}: {message}" if place else message

    def at(self, path: str | os.PathLike[str], line: int | None = None) -> Self:
        """The same fault, placed by a caller that knows the file. Without `line`, it keeps its own."""
        return type(self)(self.problem, self.remedy, path, line or self.line)


class InputError(RulecError):
    """A file or an argument of the user's cannot be used."""


class StorageError(RulecError):
    """A file that rulec makes (a table, a model, an index) cannot be written, or is damaged or of another version."""


class SetupError(RulecError):
    """A package, program or dictionary is missing, or is not the one that a table was built for."""


def missing_extra(what: str, extra: str) -> SetupError:
    return SetupError(f"{what} needs the `{extra}` extra", f'In the rulec checkout, run: pip install ".[{extra}]"')
