"""Compiles the linking loop with Cython where there is a C compiler. Without one, the same files run as Python.

Run as a script, it compiles them in place. RULEC_NO_COMPILE=1 leaves them uncompiled.
"""

import os
import re
import runpy
import shutil
import sys
import tempfile
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).resolve().parent
MODULES = ("loop", "vocabulary", "output")


def compile_loop(target):
    """Puts the extension modules into the folder `target`, and returns their paths. There are all or none."""
    from Cython.Build import cythonize
    from setuptools import Distribution, Extension

    numbers = {
        name: value for name, value in runpy.run_path(ROOT / "rulec/table/layout.py").items() if type(value) is int
    }
    with tempfile.TemporaryDirectory() as scratch:
        extensions = []
        for name in MODULES:
            source = (ROOT / f"rulec/link/{name}.py").read_text("utf-8")
            inlined = re.sub(r"\b[A-Z][A-Z_]+\b", lambda found: str(numbers.get(found[0], found[0])), source)
            Path(scratch, f"{name}.py").write_text(inlined, "utf-8")
            extensions.append(
                Extension(f"rulec.link.{name}", [f"{scratch}/{name}.py"], extra_compile_args=["-O2", "-g0"])
            )
        directives = {"language_level": 3, "wraparound": False, "initializedcheck": False}
        modules = cythonize(extensions, compiler_directives=directives, quiet=True)
        build = Distribution({"ext_modules": modules, "packages": []}).get_command_obj("build_ext")
        build.build_lib = build.build_temp = scratch
        try:
            build.ensure_finalized()
            build.run()
        except Exception as error:  # Each platform has its own errors for a missing compiler or Python.h.
            print(f"rulec's loop is left uncompiled: {error}", file=sys.stderr)
            return []
        built = [Path(path) for path in build.get_outputs()]
        for path in built:
            Path(target, path.name).unlink(missing_ok=True)  # A running process may have the old one mapped.
        return [shutil.copy(path, target) for path in built]


class CompileLoop(BuildHookInterface):
    def initialize(self, version, build_data):
        if os.environ.get("RULEC_NO_COMPILE"):
            return
        if version == "editable":
            compile_loop(ROOT / "rulec/link")
            return
        self.folder = tempfile.TemporaryDirectory()
        if built := compile_loop(self.folder.name):
            build_data.update(pure_python=False, infer_tag=True)
            build_data["force_include"].update({path: f"rulec/link/{Path(path).name}" for path in built})


if __name__ == "__main__":
    compile_loop(ROOT / "rulec/link")
