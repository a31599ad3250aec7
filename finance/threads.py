"""Groups of runs, two at a time: Arrow and NumPy let other threads run while they work."""

import ctypes
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor

import pyarrow as pa


def for_each(groups: Iterable[range], work: Callable[[range], None]) -> None:
    """Each call must write only its own runs' rows. The earliest group's error is raised."""
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(work, groups))
    release_memory()


def release_memory() -> None:
    """Give back what threads have freed: each keeps its own, where the next step cannot use it."""
    pa.default_memory_pool().release_unused()
    if sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "malloc_trim"):
        libc.malloc_trim(0)  # glibc's, which held NumPy's arrays
