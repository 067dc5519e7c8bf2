"""Opening zips. Members are only ever read into memory, so their names cannot reach the file system."""

from __future__ import annotations

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from rulec.errors import InputError
from rulec.files.text import StrPath

MAX_UNPACKED = 4 << 30
MAX_MEMBER = 1 << 30
MAX_RATIO = 200  # far above what real text reaches; a run of one byte packs 1,000 to 1
_HARMLESS = 16 << 20


@contextmanager
def open_zip(path: StrPath) -> Iterator[zipfile.ZipFile]:
    """A zip whose size is within the limits. `zipfile` stops each member at the size that it declares."""
    try:
        with zipfile.ZipFile(path) as archive:
            members = archive.infolist()
            if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
                raise InputError("the zip uses an unusual compression", "Pack it again with deflate", path)
            if any(member.flag_bits & 1 for member in members):
                raise InputError("the zip has a password", "Pack it again without one", path)
            sizes = [member.file_size for member in members]
            allowed = min(MAX_UNPACKED, _HARMLESS + MAX_RATIO * sum(member.compress_size for member in members))
            if sum(sizes) > allowed or max(sizes, default=0) > MAX_MEMBER:
                limits = f"{MAX_UNPACKED >> 30} GB, {MAX_MEMBER >> 30} GB a member and {MAX_RATIO} times its own size"
                problem = f"the zip would unpack to {sum(sizes) >> 20:,} MB; the limits are {limits}"
                raise InputError(problem, "If it is genuine, export it as delimited text", path)
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, NotImplementedError, UnicodeError) as error:
        raise InputError(f"the zip is cut short or damaged ({error})", "Fetch or save it again", path) from None
