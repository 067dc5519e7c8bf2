"""The path under which `rulec.rewrite` was released."""

from typing import TYPE_CHECKING

from rulec.lazy import alias_package

if TYPE_CHECKING:
    from rulec.rewrite import *  # noqa: F403

alias_package(__name__, "rulec.rewrite")
