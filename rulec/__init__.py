"""Make any Japanese morphological analyzer work with any thesaurus or dictionary."""

from rulec.errors import InputError, RulecError, SetupError, StorageError
from rulec.version import __version__

__all__ = ["InputError", "RulecError", "SetupError", "StorageError", "__version__"]
