"""Every benchmark in turn, as `make bench` runs them. It takes about 45 minutes on two cores.

python -m tests.benchmarks WOMBAT_PYTHON
"""

import subprocess
import sys
import tempfile


def python(*arguments):
    print(f"\n== {' '.join(arguments)}", flush=True)
    subprocess.run([sys.executable, "-m", *arguments], check=True)


with tempfile.TemporaryDirectory() as scratch:
    python("tests.benchmarks.engine", "wombat", sys.argv[1])  # alone, for its peak of memory
    python("tests.benchmarks.engine", "short", "stages", "growth")
    python("tests.benchmarks.backlog")
    python("tests.benchmarks.maps")
    python("tests.benchmarks.commands", "start", "workers", "tail", "memory", scratch)
    for name in ("cashflow", "insurance"):
        python(f"tests.benchmarks.{name}", f"{scratch}/1000")
    for name in ("many_runs", "tables", "weather", "decisions", "portfolio", "life_extension"):
        python(f"tests.benchmarks.{name}")
