"""The files in a project's folder that are not its own prose, above all those that git ignores."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from pathspec.patterns.gitignore.spec import GitIgnoreSpecPattern

from rulec.files.text import StrPath, read_lines

_NOT_OWN_PROSE = re.compile(r"(?:cmakelists|licen[cs]e)\.(?:txt|md)", re.IGNORECASE).fullmatch


class _IgnoreLine(NamedTuple):
    folder: Path
    pattern: GitIgnoreSpecPattern
    only_folders: bool


class Ignored:
    """Tells which paths under `folder` to pass over. The folder itself was asked for, so it is read even if ignored."""

    def __init__(self, folder: StrPath) -> None:
        self._rules = cache(self._rules_in)
        start = Path(folder).resolve()
        above = [start, *start.parents]
        # Outside a repository, the working folder stands for its root.
        roots = (each for each in above if (each / ".git").exists())
        self._root = next(roots, Path.cwd() if Path.cwd() in above else start)
        if any(map(self._is_ignored, above[: above.index(self._root)])):
            self._root = start
            self._rules.cache_clear()

    def __call__(self, path: str) -> bool:
        """A link may lead out of the project. If it does not, its target is found anyway."""
        given = Path(path)
        return given.is_symlink() or bool(_NOT_OWN_PROSE(given.name)) or self._is_ignored(given.resolve())

    def _is_ignored(self, path: Path) -> bool:
        """The last rule that matches decides. Those of inner folders come last."""
        for folder, pattern, only_folders in reversed(self._rules(path.parent)):
            found = pattern.match_file(path.relative_to(folder).as_posix())
            # pathspec also matches what lies in a matching folder, so !build would bring back all that is in one.
            if found and not any(found.match.groups()) and (path.is_dir() or not only_folders):
                return bool(pattern.include)
        return False

    def _rules_in(self, folder: Path) -> list[_IgnoreLine]:
        is_root = folder == self._root or (folder / ".git").exists()
        rules = [] if is_root else self._rules(folder.parent).copy()
        for file in filter(os.path.isfile, [folder / ".git/info/exclude", folder / ".gitignore"]):
            for line in read_lines(file):
                # Git passes over a line that it cannot read, such as one that ends in a backslash.
                with suppress(ValueError, re.error):
                    only_folders = line.rstrip().endswith("/")
                    pattern = GitIgnoreSpecPattern(line.rstrip()[:-1] if only_folders else line)
                    rules.append(_IgnoreLine(folder, pattern, only_folders))
        return rules
