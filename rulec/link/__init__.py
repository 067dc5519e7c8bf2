"""The run-time shim: from a line of text, through the analyzer and one loop, to matches."""

import os
import sys
from importlib.machinery import SOURCE_SUFFIXES, FileFinder, SourceFileLoader
from importlib.util import find_spec

# The tests set this to run the loop as Python although it has been compiled.
if os.environ.get("RULEC_NO_COMPILE"):
    sys.path_importer_cache[__path__[0]] = FileFinder(__path__[0], (SourceFileLoader, SOURCE_SUFFIXES))


def is_compiled() -> bool:
    """Whether the loop runs as C."""
    spec = find_spec("rulec.link.loop")
    return not (spec and isinstance(spec.loader, SourceFileLoader))
