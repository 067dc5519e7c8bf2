"""The run-time shim: from a line of text, through the analyzer and one loop, to matches."""

import os
from importlib.util import find_spec


def is_compiled() -> bool:
    """Whether the compiled loop is used, and not the plain one."""
    return not os.environ.get("RULEC_NO_COMPILE") and find_spec("rulec.link.compiled.loop") is not None
