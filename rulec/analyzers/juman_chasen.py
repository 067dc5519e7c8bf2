"""JUMAN and ChaSen themselves: their S-expression lexicons, and the real programs as tokenizers."""

from __future__ import annotations

import os
import re
import shutil
from abc import abstractmethod
from collections.abc import Iterable, Iterator
from functools import cached_property
from pathlib import Path
from typing import ClassVar

from rulec.analyzers.base import Analyzer, Tokenizer
from rulec.analyzers.fingerprint import checksum
from rulec.analyzers.program import Program
from rulec.analyzers.rows import ChasenRows, JumanRows, Rows
from rulec.analyzers.sexp import Expression, atoms, fields, read_expressions
from rulec.analyzers.standins import restore, stand_ins
from rulec.analyzers.tagsets import Ipadic, Juman
from rulec.errors import InputError, SetupError
from rulec.files.text import read_text
from rulec.lexicon import Morpheme

_CHOICE = re.compile(r"\{([^/}]*)[^}]*\}")  # {サビシ/サミシ}イ: the program gives the first


class NativeAnalyzer(Analyzer):
    """The lexicon in `files`, and the program if there is a settings file, `rc`, to run it with."""

    program: ClassVar[str]
    packages: ClassVar[str]
    folder_keys: ClassVar[tuple[str, ...]]  # the settings that name dictionary folders
    grammar: ClassVar[str]  # a file in the encoding of the compiled dictionary
    rows: ClassVar[type[Rows]]
    full_width: ClassVar[bool]  # whether the dictionary has letters and digits only in that width
    remedy: ClassVar[str]  # for a program that does not work

    def __init__(self, name: str, rc: Path | None, files: list[Path] | None = None) -> None:
        self.name, self._rc = name, rc
        self._folders = self.folders_in(rc) if rc else []
        self._files = files or [file for folder in self._folders for file in _sources(folder)]
        if not self._files:
            raise SetupError(f"the source files (*.dic) of {self.program}'s lexicon are missing", self.install(), rc)

    @classmethod
    def install(cls) -> str:
        return f"On Debian or Ubuntu, run: sudo apt-get install {cls.packages}"

    @classmethod
    def installed_rc(cls) -> Path | None:
        """The settings file that the program itself would read."""
        name = f"{cls.program}rc"
        places = [os.environ.get(name.upper(), ""), f"~/.{name}", f"/etc/{name}", f"/usr/local/etc/{name}"]
        return next((path for place in places if (path := Path(place).expanduser()).is_file()), None)

    @classmethod
    def folders_in(cls, rc: Path) -> list[Path]:
        settings = fields([setting for _, setting in read_expressions(rc)])
        names = (name for key in cls.folder_keys for name in atoms(settings.get(key, [])))
        return [rc.parent / name for name in dict.fromkeys(names)]

    def identity(self) -> str:
        return f"{self.program}:{checksum(self._files)}"

    def source_files(self) -> list[str]:
        return [str(path) for path in (self._rc, *self._files) if path]

    def lexicon(self) -> Iterable[Morpheme]:
        return self.rows.family().lexicon(word for file in self._files for word in self._read(file))

    def tokenizer(self) -> Tokenizer:
        if self._rc is None:
            return super().tokenizer()
        if not shutil.which(self.program):
            raise SetupError(f"the program {self.program} is missing", self.install())
        program = Program([self.program, "-r", str(self._rc), *self._arguments()], self._encoding, self.remedy)
        return _ProgramTokenizer(program, self.rows(), self._encoding, full_width=self.full_width)

    @abstractmethod
    def _read(self, file: Path) -> Iterator[Morpheme]: ...

    @abstractmethod
    def _arguments(self) -> list[str]: ...

    @cached_property
    def _encoding(self) -> str:
        grammars = (path for folder in self._folders if (path := folder / self.grammar).is_file())
        data = next(grammars, self._files[0]).read_bytes()
        for encoding in "utf-8", "euc_jp":
            if "名詞" in data.decode(encoding, "ignore"):
                return encoding
        return "cp932"


class JumanAnalyzer(NativeAnalyzer):
    program, packages, grammar, rows, full_width = "juman", "juman juman-dic", "JUMAN.grammar", JumanRows, True
    folder_keys = ("文法ファイル", "辞書ファイル")
    notice = "JUMAN dictionary: © Kyoto University, under the BSD licence. Its words from Wikipedia are CC BY-SA."
    remedy = (
        "Debian 12 ships it with empty connection rules. In the rulec checkout, run tools/setup/build-juman "
        "and copy out/juman/jumanrc to ~/.jumanrc"
    )

    def _arguments(self) -> list[str]:
        return ["-b", "-e2"]

    def _read(self, file: Path) -> Iterator[Morpheme]:
        tagset = Juman()

        def words(expression: Expression, levels: tuple[str, ...]) -> Iterator[Morpheme]:
            """(名詞 (普通名詞 ((見出し語 犬) …) …)). A 連語 is a list of such words, then perhaps a cost."""
            if expression and isinstance(head := expression[0], str):
                for item in expression[1:]:
                    if isinstance(item, list):
                        yield from words(item, levels if head == "連語" else (*levels, head))
            elif "見出し語" in (entry := fields(expression)):
                reading, inflection, notes = (_first(entry, key) for key in ("読み", "活用型", "意味情報"))
                for base in atoms(entry["見出し語"]):
                    yield tagset.word(base, base, reading, tagset.tags[levels], inflection or "*", notes)
            else:
                for item in expression:
                    if isinstance(item, list):
                        yield from words(item, levels)

        for line, expression in read_expressions(file):
            if not (found := list(words(expression, ()))):
                raise _no_word(file, line)
            yield from found


class ChasenAnalyzer(NativeAnalyzer):
    program, packages, grammar, rows = "chasen", "chasen ipadic ipadic-common", "grammar.cha", ChasenRows
    folder_keys, full_width = ("GRAMMAR", "文法ファイル"), False
    notice = Ipadic.notice
    remedy = "Check its chasenrc, and that its dictionary is built"

    def _arguments(self) -> list[str]:
        letter = {"utf-8": "w", "euc_jp": "e", "cp932": "s"}[self._encoding]
        return ["-i", letter, "-F", r"%m\t%y\t%M\t%U(%P-)\t%T \t%F \n"]

    def _read(self, file: Path) -> Iterator[Morpheme]:
        """Lists come in pairs: (品詞 (動詞 自立)) ((見出し語 (書く 2884)) (読み カク) (活用型 五段・カ行イ音便))."""
        tagset, tag = Ipadic(), ""
        for line, expression in read_expressions(file):
            if len(expression) == 2 and expression[0] in ("品詞", "POS") and isinstance(expression[1], list):
                tag = "-".join(atoms(expression[1]))
                continue
            entry = fields(expression)
            if not tag or "見出し語" not in entry:
                raise _no_word(file, line)
            reading = _CHOICE.sub(r"\1", _first(entry, "読み"))
            for surface in atoms(entry["見出し語"]):
                yield tagset.word(surface, _first(entry, "原形") or surface, reading, tag, _first(entry, "活用型"))


_KINDS: dict[str, type[NativeAnalyzer]] = {"juman": JumanAnalyzer, "chasen": ChasenAnalyzer}


def open_installed(name: str) -> Analyzer:
    kind = _KINDS[name]
    if (rc := kind.installed_rc()) is None:
        raise SetupError(f"{name} is not installed: there is no {name}rc", kind.install())
    return kind(name, rc)


def open_native(path: Path) -> Analyzer | None:
    """A settings file, a folder with one, or lexicon files alone: one, or a folder of them."""
    for name, kind in _KINDS.items():
        if path.is_file() and name in path.name.lower() and path.name.endswith("rc"):
            return kind(str(path), path)
        if (path / f"{name}rc").is_file():
            return kind(str(path), path / f"{name}rc")
    files = _sources(path) if path.is_dir() else [path] * (path.suffix.lower() == ".dic")
    if not files or "(" not in (start := next(read_text(files[0]), "")):
        return None
    kind = ChasenAnalyzer if re.search(r"\((品詞|POS)\s", start) else JumanAnalyzer
    rc = kind.installed_rc()
    if rc and any(_sources(folder) and _sources(folder)[0].samefile(files[0]) for folder in kind.folders_in(rc)):
        return kind(str(path), rc, files)
    return kind(str(path), None, files)


def _sources(folder: Path) -> list[Path]:
    # Debian keeps JUMAN's compiled files under /usr/lib and their source under /usr/share.
    twin = Path(str(folder).replace("/lib/", "/share/", 1))
    return sorted(folder.glob("*.[dD][iI][cC]")) or sorted(twin.glob("*.dic"))


def _first(entry: dict[str, Expression], key: str) -> str:
    return next(iter(atoms(entry[key])), "") if key in entry else ""


def _no_word(file: Path, line: int) -> InputError:
    return InputError("this is not a word of a JUMAN or ChaSen lexicon", "Give it a POS and a 見出し語", file, line)


class _ProgramTokenizer(Tokenizer):
    def __init__(self, program: Program, rows: Rows, encoding: str, *, full_width: bool) -> None:
        self._program, self._rows, self._stand_ins = program, rows, stand_ins(encoding, full_width=full_width)

    def analyze(self, piece: str) -> list[Morpheme]:
        sent = piece.translate(self._stand_ins)
        morphemes = filter(None, map(self._rows.morphemes.__getitem__, self._program.rows(sent)))
        return self._rows.tagset.in_context(restore(morphemes, sent, piece))
