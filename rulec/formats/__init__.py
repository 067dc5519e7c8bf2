"""What `rulec lookup` reads and prints."""

from typing import TYPE_CHECKING

from rulec.lazy import lazy_names

if TYPE_CHECKING:
    from rulec.formats.rows import match_rows

__all__ = ["match_rows"]

__getattr__ = lazy_names(__name__, {"rows": __all__})
