"""Running MeCab's dictionary builder, and checking what it leaves."""

from __future__ import annotations

import shlex
import struct
import subprocess
import sys
from pathlib import Path

from rulec.analyzers.mecab_dic import CompiledDictionary
from rulec.errors import RulecError, SetupError, StorageError
from rulec.files.text import StrPath


def run_builder(original: StrPath, output: Path, *arguments: str, error: type[RulecError] = SetupError) -> None:
    """Run mecab-dict-index on UTF-8 source, to write `output`: a file or a folder. Messages name `original`."""
    # It has a process of its own, because it prints its progress and exits on any fault.
    program = "import sys, fugashi; fugashi.build_dictionary(sys.argv[1])"
    command = shlex.join(["mecab-dict-index", "-f", "utf-8", *arguments])
    result = subprocess.run([sys.executable, "-c", program, command], capture_output=True)
    if result.returncode:
        reason = result.stderr.decode(errors="replace").strip().rpartition("\n")[2].rpartition("] ")[2]
        raise error(f"MeCab cannot compile the dictionary: {reason[:200]}", "Correct its source", original)
    # It does not check its writes, so on a full disk it reports success.
    if not is_whole(output):
        remedy = "Free some space, or raise the limit on file size"
        raise StorageError("MeCab could not write the whole dictionary", remedy, original)


def is_whole(path: Path) -> bool:
    """Whether a compiled file, or each one in a folder, exists and is as long as its header says."""
    if path.is_dir():
        return all(is_whole(file) for file in path.iterdir() if file.suffix in (".dic", ".bin"))
    try:
        if path.suffix == ".dic":
            return CompiledDictionary(str(path)).size > 0
        with path.open("rb") as file:
            first, second = struct.unpack("<HH", file.read(4))
    except (OSError, SetupError, struct.error):
        return False
    # The matrix has a cost for each pair of ids. char.bin has its categories' names, then an entry for each character.
    body: int = 2 * first * second if path.name == "matrix.bin" else 32 * first + 4 * 0xFFFF
    return path.stat().st_size == 4 + body
