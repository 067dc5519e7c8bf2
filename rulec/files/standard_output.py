"""The file that standard output is redirected to, if there is one."""

from __future__ import annotations

import os
import stat
import sys


def output_file() -> os.stat_result | None:
    try:
        status = os.fstat(sys.stdout.fileno())
    except (AttributeError, OSError, ValueError):
        return None
    return status if stat.S_ISREG(status.st_mode) else None


def is_standard_output(path: str) -> bool:
    output = output_file()
    return output is not None and os.path.isfile(path) and os.path.samestat(output, os.stat(path))  # noqa: PTH113, PTH116
