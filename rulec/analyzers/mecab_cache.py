"""The user's cache of MeCab dictionaries that rulec had to compile."""

from __future__ import annotations

import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from rulec.analyzers.fingerprint import checksum
from rulec.analyzers.mecab_builder import is_whole, run_builder
from rulec.analyzers.mecab_dic import CompiledDictionary, DicRecord
from rulec.errors import StorageError

DICRC = "cost-factor = 800\nbos-feature = BOS/EOS,*,*,*,*,*,*,*,*\n"


def cached_folder(sources: Sequence[Path], make: Callable[[Path, Path], None]) -> Path:
    """The folder that `make(scratch, folder)` fills from `sources`. It is made once, and appears only when whole."""
    target = cache_path(sources)
    if target.is_dir():
        if is_whole(target):
            return target
        shutil.rmtree(target, ignore_errors=True)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
            built = Path(scratch, "built")
            built.mkdir()
            for place in Path(scratch), built:
                (place / "dicrc").write_text(DICRC, "utf-8")
            make(Path(scratch), built)
            built.rename(target)
    except OSError as error:
        if not target.is_dir():  # else another process was quicker
            remedy = "Free some space, or set XDG_CACHE_HOME to a writable folder"
            raise StorageError(f"cannot keep the compiled dictionary: {error.strerror}", remedy, target) from error
    return target


def cache_path(sources: Sequence[Path], salt: str = "") -> Path:
    """A place in the cache that changes whenever the sources do."""
    contents = checksum(sources)
    stamps = [(str(source), source.stat().st_size, source.stat().st_mtime_ns) for source in sources]
    key = hashlib.sha256(ascii((stamps, contents, salt)).encode()).hexdigest()[:24]
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "rulec", "mecab", key).absolute()


def in_utf8(folder: Path) -> Path:
    """A copy of a dictionary compiled in EUC-JP or Shift_JIS. The MeCab inside fugashi knows only UTF-8."""

    def make(scratch: Path, built: Path) -> None:
        shutil.copyfile(folder / "char.bin", built / "char.bin")
        for place in scratch, built:
            shutil.copyfile(folder / "matrix.bin", place / "matrix.bin")
        for name in "unk.dic", "sys.dic":  # The two have the same format.
            _write_csv(CompiledDictionary(str(folder / name)).records(), scratch / "words.csv")
            run_builder(folder, built, "-d", str(scratch), "-o", str(built), "-t", "utf-8", "--build-sysdic")
            (built / "sys.dic").rename(built / name)

    return cached_folder([folder / name for name in ("sys.dic", "unk.dic", "char.bin", "matrix.bin")], make)


def _write_csv(records: Iterable[DicRecord], path: Path) -> None:
    from rulec.analyzers.user_dictionary import csv_field

    with path.open("w", encoding="utf-8") as file:
        file.writelines(
            f"{csv_field(word)},{left},{right},{cost},{rest}\n" for word, left, right, cost, rest in records
        )
