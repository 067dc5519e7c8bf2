"""Choosing the encoding of a file. charset-normalizer takes 50 ms to import, so UTF-8 input never reaches it."""

from __future__ import annotations

import codecs
import re
from itertools import islice

from rulec.errors import InputError
from rulec.files import euc_jp

EUC_JP = euc_jp.NAME
EUC_JIS = "euc_jis_2004"  # A built-in codec that takes every byte of real EUC-JP files, as detection needs.
HEAD = 1 << 16  # bytes in which a page may name its encoding
BOMS = {"\ufeff".encode(codec): codec for codec in ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")}
_HALF_WIDTH = re.compile("[\0-\x7f｡-ﾟ]+").fullmatch
# People who say Shift_JIS or EUC-JP have files with ① in them.
_SUPERSETS = {"shift_jis": "cp932", "euc_jp": EUC_JP, "utf-8-sig": "utf-8"}
_LABELS = {"utf-8": "UTF-8", "cp932": "cp932 (Shift_JIS)", EUC_JP: "EUC-JP", EUC_JIS: "EUC-JP"}
_COMMENT = re.compile(rb"<!--.*?(?:-->|\Z)", re.DOTALL)
_META = re.compile(rb"""<meta\s[^<>]*?charset\s*=\s*["']?\s*([\w:.-]+)""", re.IGNORECASE)


def named(encoding: str) -> str:
    """The codec for a name that Python or a browser knows."""
    try:
        "a".encode(encoding)  # refuses hex and rot13 too
    except (LookupError, ValueError):
        if codec := _of_browsers(encoding):
            return codec
        raise InputError(f"there is no encoding {encoding!r}", "Try utf-8, utf-16, cp932 or euc-jp") from None
    name = codecs.lookup(encoding).name
    return _SUPERSETS.get(name, name)


def label(codec: str) -> str:
    return _LABELS.get(codec, codec)


def of_page(head: bytes, sample: bytes) -> str | None:
    """The encoding that a web page names in `<meta>`, if the sample of its text bears that out.

    An editor that saves a page in another encoding leaves the tag as it was.
    """
    found = head.lstrip().startswith(b"<") and _META.search(_COMMENT.sub(b"", head[:HEAD]))
    if not found or is_utf8(sample) or not (codec := _of_browsers(found[1].decode())) or codec.startswith("utf-16"):
        return None
    if (kana := _count_kana(sample, codec)) is None:
        return None
    # Any bytes are valid in Latin-1, and most of EUC-JP is in cp932. Kana show which was meant.
    return None if not kana and any((_count_kana(sample, other) or 0) > 1 for other in ("cp932", EUC_JP)) else codec


def _count_kana(sample: bytes, codec: str) -> int | None:
    """None if the sample is not in this encoding."""
    try:
        return len(re.findall("[ぁ-ヶ]", codecs.getincrementaldecoder(codec)().decode(sample)))
    except UnicodeError:
        return None


def _of_browsers(name: str) -> str | None:
    import webencodings

    found = webencodings.lookup(name) if name.isascii() else None
    if found is None or found.name in ("replacement", "x-user-defined"):
        return None
    return named(found.codec_info.name)


def declared(head: bytes) -> str | None:
    """The encoding that the start of a file shows, by a BOM, an escape sequence or the zero bytes of UTF-16."""
    if bom := next(filter(head.startswith, BOMS), None):
        return BOMS[bom]
    if head.isascii() and b"\x1b$B" in head:
        return "iso2022_jp"
    if is_utf8(head) or (b"\0" not in head and (head.isascii() or b"\n" in head)):
        return None
    head = head[:4096]
    possible = [codec for codec in ("utf-16-le", "utf-16-be") if _may_be_utf16(head, codec)]
    return _best(head, possible) if len(possible) > 1 else next(iter(possible), None)


def is_utf8(sample: bytes) -> bool:
    """Whether it has more Japanese in UTF-8 than chance would give. A few bad bytes do not change the answer."""
    text = codecs.utf_8_decode(sample, "replace")[0]
    enough = 2 + 2 * text.count("\ufffd")
    return len(list(islice((char for char in text if "\u3000" <= char != "\ufffd"), enough))) == enough


def likeliest(sample: bytes) -> tuple[str, bool]:
    """UTF-8, cp932 or EUC-JP, and whether the choice is in doubt."""
    text = codecs.utf_8_decode(sample.replace("\ufffd".encode(), b""), "replace")[0]
    # Some EUC-JP words are valid UTF-8 by chance, but in scripts that nobody meant: 多分 is ¿ʬ.
    by_chance = re.search("[\u0180-\u0390]", text) and not re.search(rb"[\x80-\xa0\xe0-\xff]", sample)
    if is_utf8(sample) or not ("\ufffd" in text or by_chance or text.isascii()):
        return "utf-8", False
    # A damaged file is judged by the lines before the damage, so that the error can name the right line.
    lines = [line for line in sample.splitlines() if not line.isascii() and b"\xff" not in line]
    while lines and not (codec := _best(data := b"\n".join(lines), ["cp932", EUC_JIS])):
        del lines[len(lines) // 2 :]
    if not lines or not codec:
        return "utf-8", False
    return _despite_half_width(data, EUC_JP if codec == EUC_JIS else codec)


def _despite_half_width(data: bytes, codec: str) -> tuple[str, bool]:
    """Half-width kana in either encoding are valid kanji in the other, which misleads charset-normalizer."""
    cp932, euc = data.decode("cp932", "replace"), data.decode(EUC_JIS, "replace")
    if _HALF_WIDTH(euc):  # ｱｲｳ, or 竺軸宍 in cp932
        return EUC_JP if data.count(b"\x8e") > 2 else "cp932", True
    faults = euc.count("\ufffd")
    kana_or_marks = len(re.findall("[\u3000-ヿ！-～]", euc))
    if re.search("[｡-ﾟ]", cp932) and (kana_or_marks > 2 * faults or not (faults or _HALF_WIDTH(cp932))):
        return EUC_JP, False
    if _HALF_WIDTH(cp932) and not faults:  # ﾂｿﾊｬ, or 多分 in EUC-JP
        # A few everyday kanji can look so by chance, but not many, and not rare ones.
        leads = re.findall(rb"([\x80-\xff]).", data)
        return EUC_JP if len(leads) < 6 and max(leads) < b"\xd0" else "cp932", True
    return codec, False


def _may_be_utf16(head: bytes, codec: str) -> bool:
    """Any two letters make some kanji in UTF-16, so only ASCII and kana count as evidence."""
    text = head.decode(codec, "replace")
    evidence = len(re.findall("[\t\r\n -~\u3000-ヿ]", text))
    if len(head) % 2 or "\0" in text or 10 * evidence < len(text):
        return False
    if "\ufffd" in head.decode(errors="replace"):
        return True
    # It could be UTF-8 with a NUL in it, whose line ends would then be lost: ab, NUL, LF would be 慢, LF.
    return 2 * text.count("\n") >= head.count(b"\n") and (codec == "utf-16-le" or evidence >= 3)


def _best(data: bytes, candidates: list[str]) -> str | None:
    from charset_normalizer import from_bytes

    # The default threshold would reject chat, which is full of symbols.
    match = from_bytes(data, cp_isolation=candidates, threshold=1e9, preemptive_behaviour=False).best()
    return None if match is None else codecs.lookup(match.encoding).name
