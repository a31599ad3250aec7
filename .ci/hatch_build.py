"""Compile the engine's hot modules with mypyc, into `desim/binaries`, as desim is installed.

Without a C compiler the install goes on, and the same source runs as plain Python.
`DESIM_ENGINE=plain` skips the attempt, and `DESIM_ENGINE=compiled` makes a failure an error.
`make compile` compiles again after an edit.
"""

import ast
import json
import os
import runpy
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from types import SimpleNamespace

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).resolve().parents[1]
binaries = SimpleNamespace(**runpy.run_path(str(ROOT / "desim/binaries/__init__.py")))

# Other packages' types are left out, so that the binary is right for any version of them.
_MYPY = ["--config-file=", "--no-site-packages", "--ignore-missing-imports"]
_MYPY += ["--follow-imports=silent", "--python-version={}.{}".format(*sys.version_info)]
# So NumPy's arrays have no type, which these would complain of. `make lint` checks them.
_MYPY += [f"--disable-error-code={c}" for c in ("attr-defined", "index", "operator", "valid-type")]


class CompileEngine(BuildHookInterface):
    def initialize(self, version, build_data):
        asked = os.environ.get("DESIM_ENGINE")
        if asked == "plain":
            return
        # In a process of its own, as mypyc and setuptools exit when they fail.
        attempt = subprocess.run([sys.executable, __file__], capture_output=True, check=False)
        if attempt.returncode:
            said = (attempt.stdout + attempt.stderr).decode(errors="replace")[-3000:]
            if asked == "compiled":
                raise RuntimeError(f"The engine could not be compiled:\n{said}")
            self.app.display_warning(f"The engine will run as plain Python:\n{said}")
        elif version != "editable":
            build_data["artifacts"] += [f"/{path.relative_to(ROOT).as_posix()}" for path in built()]
            build_data.update(pure_python=False, infer_tag=True)


def built():
    return [path for path in binaries.FOLDER.glob("*.*") if path.suffix != ".py"]


def hot_sources():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    patterns = settings["tool"]["hatch"]["build"]["targets"]["wheel"]["hooks"]["custom"]
    found, left_out = (
        {path for pattern in patterns[key] for path in ROOT.glob(pattern)}
        for key in ("compile", "except")
    )
    return sorted(path.relative_to(ROOT).as_posix() for path in found - left_out)


def with_imports(sources):
    """The constants and types of the modules that they import, at any depth, are compiled in."""
    nodes = (node for path in sources for node in ast.walk(ast.parse((ROOT / path).read_bytes())))
    names = {
        name
        for node in nodes
        if isinstance(node, ast.ImportFrom)
        for name in (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
    }
    paths = {name.replace(".", "/") + ".py" for name in names}
    found = sorted({*sources, *(path for path in paths if (ROOT / path).is_file())})
    return found if len(found) == len(sources) else with_imports(found)


def compile_engine():
    sources = hot_sources()
    stamp = {
        "suffix": binaries.SUFFIX,
        "compiled": sources,
        "sources": binaries.checksums(with_imports(sources)),
    }
    if binaries.STAMP.exists() and binaries.STAMP.read_text("utf-8") == json.dumps(stamp):
        return
    with tempfile.TemporaryDirectory() as scratch:
        made = _extensions(sources, Path(scratch))
        for path in built():
            path.unlink()
        for name, path in made.items():
            shutil.copy(
                path, binaries.FOLDER / f"{name.removeprefix('desim.binaries.')}{binaries.SUFFIX}"
            )
    binaries.STAMP.write_text(json.dumps(stamp), "utf-8")


def _extensions(sources, scratch):
    """Each binary's file, by the name of its module."""
    from mypyc.build import mypycify
    from setuptools import Distribution, Extension

    def build(extensions):
        command = Distribution({"ext_modules": extensions}).get_command_obj("build_ext")
        command.build_lib = command.build_temp = "built"
        command.ensure_finalized()
        command.run()
        return {e.name: scratch / command.get_ext_fullpath(e.name) for e in extensions}

    shutil.copytree(ROOT / "desim", scratch / "desim", ignore=shutil.ignore_patterns("__pycache__"))
    os.chdir(scratch)  # short paths for Windows, and nothing is left in the source tree
    try:
        # This fails at once where there is no compiler, or Python's headers are missing.
        Path("probe.c").write_text(
            "#include <Python.h>\nPyMODINIT_FUNC PyInit_probe(void) {return 0;}"
        )
        build([Extension("probe", ["probe.c"])])
        extensions = mypycify(
            [*_MYPY, *sources], opt_level="2", debug_level="0", group_name=binaries.LIBRARY
        )
        for extension in extensions if sys.platform != "win32" else ():
            # Python rounds after each operation, and a new compiler's warning is no fault.
            extension.extra_compile_args = [
                *extension.extra_compile_args,
                "-ffp-contract=off",
                "-w",
            ]
        return build(extensions)
    finally:
        os.chdir(ROOT)


if __name__ == "__main__":
    compile_engine()
