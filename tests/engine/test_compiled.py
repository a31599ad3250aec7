"""The compiled engine gives the plain one's logs, and never stands in for an edited source."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import desim
from desim.binaries import why_unusable

PACKAGE = Path(desim.__file__).parent
DIGESTS = """
import hashlib, sys, warnings, desim
from desim.logs.encoding import encode_part
from desim.runner.one_run import prepare, simulate_tables
warnings.simplefilter("ignore")
for name in sys.argv[1:]:
    tables = simulate_tables(prepare(desim.load_scenario(name, {"years": 3})), 0, 0)
    print({key: hashlib.sha256(encode_part(key, own)).hexdigest() for key, own in tables.items()})
"""
WHICH = """
from desim.binaries import why_plain
from desim.engine.state import slots
print(type(slots.teams_out).__name__, slots.teams_out(0b101), why_plain())
"""
built = pytest.mark.skipif(bool(why_unusable()), reason="the engine is not compiled")


def python(code, *arguments, engine="", folder=PACKAGE.parent):
    return subprocess.run(
        [sys.executable, "-c", code, *arguments],
        cwd=folder,
        env=os.environ | {"DESIM_ENGINE": engine, "PYTHONPATH": str(folder)},
        capture_output=True,
        text=True,
    )


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(PACKAGE, tmp_path / "desim")


@built
def test_both_engines_write_the_same_bytes():
    names = ["dinwoodie", "norfolk", "iea26", "far-shore", "floating", "insured"]
    plain, compiled = (python(DIGESTS, *names, engine=kind) for kind in ("plain", "compiled"))
    assert plain.stdout.count("downtime") == len(names), plain.stderr
    assert compiled.stdout == plain.stdout, compiled.stderr


@built
def test_an_edit_is_run_and_not_the_binary(copy):
    assert python(WHICH, folder=copy.parent).stdout.split() == ["builtin_function_or_method", "2"]
    source = copy / "engine/state/slots.py"
    source.write_text(source.read_text("utf-8").replace("slots.bit_count()", "99"), "utf-8")
    assert python(WHICH, folder=copy.parent).stdout.startswith("function 99 its source has changed")


@built
def test_so_is_an_edit_to_a_constant_that_was_compiled_in(copy):
    with (copy / "scenario/clock.py").open("a", encoding="utf-8") as file:
        file.write("NEVER = 2**39\n")
    assert python(WHICH, folder=copy.parent).stdout.startswith("function 2 its source has changed")


@built
def test_and_one_to_a_type_that_the_engine_reaches_only_through_another_module(copy):
    with (copy / "scenario/maintenance.py").open("a", encoding="utf-8") as file:
        file.write("# edited\n")
    assert python(WHICH, folder=copy.parent).stdout.startswith("function 2 its source has changed")


@built
def test_a_damaged_binary_gives_the_plain_engine(copy):
    next((copy / "binaries").glob("engine__mypyc*")).write_bytes(b"")
    assert python(WHICH, folder=copy.parent).stdout.startswith("function 2 its binary cannot")


def test_with_no_binaries_it_runs_plain_unless_told_not_to(copy):
    (copy / "binaries/built.json").unlink(missing_ok=True)
    assert python(WHICH, folder=copy.parent).stdout.startswith("function 2 it was not compiled")
    refused = python(
        "import desim.binaries as b; b.engine_kind()", engine="compiled", folder=copy.parent
    )
    assert "asks for the compiled engine, but it was not compiled" in refused.stderr
