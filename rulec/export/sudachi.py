"""A Sudachi user dictionary, in which the normalised form of a word is its entry's headword."""

from __future__ import annotations

import re
import subprocess
import sys
import tempfile
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from rulec.analyzers import open_analyzer
from rulec.analyzers.sudachi import SudachiAnalyzer
from rulec.analyzers.user_dictionary import can_list
from rulec.data import data_rows
from rulec.errors import StorageError
from rulec.export.equivalents import equivalents, spelling
from rulec.files.atomic import replacing
from rulec.files.text import StrPath
from rulec.japanese.kana import to_katakana
from rulec.link.linker import Linker, engine_of

_ESTIMATED = "-32768"  # Sudachi works out a cost that beats its own cut of the word
_SPECIAL = re.compile(r'[,"\\/*]')


class Dictionary:
    """Words that inflect are left out: Sudachi does not tell the context ids that their forms would need."""

    def __init__(self, linker: Linker) -> None:
        self._linker = linker
        self._models = {row["pos"]: row for row in data_rows("export-models.tsv")}
        self.words = [
            rule
            for rule in equivalents(linker)
            if len(rule.targets) == 1 and rule.pos in self._models and can_list(spelling(rule))
        ]

    def rows(self) -> Iterator[str]:
        for rule in self.words:
            text, model = spelling(rule), self._models[rule.pos]
            index = unicodedata.normalize("NFKC", text.lower())  # as Sudachi rewrites its input
            index, text, reading, headword = map(
                _escaped, (index, text, to_katakana(rule.reading or text), rule.targets[0].headword)
            )
            context, tag = model["sudachi_context"], model["sudachi_tag"]
            yield f"{index},{context},{context},{_ESTIMATED},{text},{tag},{reading},{headword},*,A,*,*,*\n"

    def build(self, path: StrPath) -> None:
        """For the table's own system dictionary if that is Sudachi's, else for the core one."""
        own = self._linker.info["analyzer"]["identity"].startswith("sudachi")
        analyzer = engine_of(self._linker).analyzer if own else open_analyzer("sudachi")
        assert isinstance(analyzer, SudachiAnalyzer)
        with tempfile.TemporaryDirectory(prefix="rulec-") as folder:
            source, built = Path(folder, "user.csv"), Path(folder, "user.dic")
            source.write_text("".join(self.rows()), "utf-8")
            program = "from sudachipy.command_line import main; main()"
            command = [sys.executable, "-c", program, "ubuild", "-s", analyzer.system, "-o", str(built), str(source)]
            result = subprocess.run(command, capture_output=True)
            if result.returncode or not built.exists():
                reason = result.stderr.decode(errors="replace").strip().rpartition("\n")[2]
                remedy = "Export the CSV instead, and correct it"
                raise StorageError(f"Sudachi could not build the user dictionary: {reason}", remedy, path)
            with replacing(path) as file:
                file.write(built.read_bytes())


def _escaped(text: str) -> str:
    return _SPECIAL.sub(lambda found: f"\\u{ord(found[0]):04x}", text)
