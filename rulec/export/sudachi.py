"""A Sudachi user dictionary, in which the normalized form of a word is its entry's headword."""

from __future__ import annotations

import re
import subprocess
import sys
import tempfile
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from rulec.analyzers import open_analyzer
from rulec.analyzers.sudachi import SudachiAnalyzer
from rulec.data import data_rows
from rulec.errors import SetupError, StorageError
from rulec.export.equivalents import UserWord, new_words
from rulec.files.atomic import replacing
from rulec.files.text import StrPath
from rulec.japanese.kana import to_katakana
from rulec.link.linker import Linker, engine_of

_MARGIN = 700  # by which a new word beats Sudachi's own analysis, whose parts may suit other neighbours better
_FRAMES = (("「", "」"), ("の", "を"))  # the neighbours between which costs are measured
_PROBE_COST = -20000  # low enough that a probe always wins
_UNMEASURED_COST = 12000  # that of a rare word, for when Sudachi is not installed
_MAX_COST = 32767  # The lowest, -32768, would ask Sudachi for an estimate, and that beats every system word.
_SPECIAL = re.compile(r'[,"\\/*]')

Model = dict[str, str]
"""A row of export-models.tsv."""


class SudachiUserDictionary:
    """Words that inflect are left out: Sudachi does not tell the context ids that their forms would need."""

    encoding = "utf-8"

    def __init__(self, linker: Linker, path: StrPath) -> None:
        self._linker, self._path = linker, path
        self._models = data_rows("export-models.tsv")
        usual = {model["pos"]: model for model in reversed(self._models)}
        words = [(word, usual[word.rule.pos]) for word in new_words(linker) if word.rule.pos in usual]
        # Sudachi joins digits only after it has cut, so a word that starts with one would cut 19日 as 1 + 9日.
        words = [(word, model) for word, model in words if not (word.text[0].isdigit() or word.text[-1].isdigit())]
        try:
            system = self._system()
        except SetupError:
            self.rows = [_row(word.text, model, _UNMEASURED_COST, word) for word, model in words]
        else:
            self.rows = list(self._measured(words, system))

    def build(self) -> None:
        with tempfile.TemporaryDirectory(prefix="rulec-") as folder:
            built = self._compile(self.rows, self._system(), folder)
            with replacing(self._path) as file:
                file.write(built.read_bytes())

    def _system(self) -> str:
        """The table's own system dictionary if that is Sudachi's, else the core one."""
        own = self._linker.info["analyzer"]["identity"].startswith("sudachi")
        analyzer = engine_of(self._linker).analyzer if own else open_analyzer("sudachi")
        assert isinstance(analyzer, SudachiAnalyzer)
        return analyzer.system

    def _measured(self, words: Iterable[tuple[UserWord, Model]], system: str) -> Iterator[str]:
        """Each word costs just less than Sudachi's own analysis of it, so it wins there and hardly anywhere else."""
        tokenize, overheads = _tokenizer(system), self._overheads(system)
        tagged = {model["sudachi_tag"]: model for model in self._models}
        for word, usual in words:
            analyses = [tokenize(before + word.text + after) for before, after in _FRAMES]
            parts = list(analyses[0])[1:-1]
            if not parts:
                continue
            model = tagged.get(",".join(parts[-1].part_of_speech()))
            if len(parts) == 1 and not parts[0].is_oov():
                if model is None or parts[0].normalized_form() == word.normal_form:
                    continue  # Sudachi knows the word as another part of speech, or needs no help.
            elif model is None or model["pos"] != usual["pos"]:
                model = usual
            costs = zip(analyses, overheads[model["word"]], strict=True)
            cost = min(analysis.get_internal_cost() - overhead for analysis, overhead in costs) - _MARGIN
            yield _row(word.text, model, max(-_MAX_COST, min(_MAX_COST, cost)), word)

    def _overheads(self, system: str) -> dict[str, list[int]]:
        """What each frame costs around each kind of word. Sudachi tells only the cost of a whole path."""
        with tempfile.TemporaryDirectory(prefix="rulec-") as folder:
            probes = self._compile([_row(model["word"], model, _PROBE_COST) for model in self._models], system, folder)
            tokenize = _tokenizer(system, str(probes))
            return {
                word: [tokenize(before + word + after).get_internal_cost() - _PROBE_COST for before, after in _FRAMES]
                for word in (model["word"] for model in self._models)
            }

    def _compile(self, rows: Iterable[str], system: str, folder: str) -> Path:
        source, built = Path(folder, "user.csv"), Path(folder, "user.dic")
        source.write_text("".join(rows), self.encoding)
        program = "from sudachipy.command_line import main; main()"
        command = [sys.executable, "-c", program, "ubuild", "-s", system, "-o", str(built), str(source)]
        result = subprocess.run(command, capture_output=True)
        if result.returncode or not built.exists():
            reason = result.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            remedy = "Check that there is free space. If a word is named, export the CSV and correct it"
            raise StorageError(f"Sudachi could not build the user dictionary: {reason}", remedy, self._path)
        return built


def _tokenizer(system: str, *user_dictionaries: str) -> Any:
    import sudachipy

    return sudachipy.Dictionary(sudachipy.Config(system=system, user=list(user_dictionaries))).tokenizer().tokenize


def _row(text: str, model: Model, cost: int, word: UserWord | None = None) -> str:
    index = unicodedata.normalize("NFKC", text.lower())  # as Sudachi rewrites its input
    reading, normal_form = (word.rule.reading or text, word.normal_form) if word else (text, text)
    index, text, reading, normal_form = map(_escaped, (index, text, to_katakana(reading), normal_form))
    context, tag = model["sudachi_context"], model["sudachi_tag"]
    return f"{index},{context},{context},{cost},{text},{tag},{reading},{normal_form},*,A,*,*,*\n"


def _escaped(text: str) -> str:
    return _SPECIAL.sub(lambda found: f"\\u{ord(found[0]):04x}", text)
