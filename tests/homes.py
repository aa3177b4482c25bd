"""Home folders for tests. They share one cache, since compiling and solving take minutes."""

import os
import subprocess
import sys
from pathlib import Path

CACHE = "HOUSEDASH_TEST_CACHE"
_COMPILE = """
import sys
from housedash.models import MODELS
from housedash.runner.warm_up import warm_up
for name in sys.argv[1:]:
    warm_up(MODELS[name])
    MODELS[name].compile_rest()
"""


def with_cache(home, part=""):
    """Make a folder a home that borrows the cache, or only a part of it, such as "kernels"."""
    shared, own = Path(os.environ[CACHE], part), home / "cache" / part
    shared.mkdir(parents=True, exist_ok=True)
    own.parent.mkdir(parents=True, exist_ok=True)
    own.symlink_to(shared, target_is_directory=True)
    return home


def compile_on_two_cores():
    """Left to themselves, two workers and their servers would each compile every model."""
    halves = (["us_boom", "animal_spirits"], ["life_cycle", "switching"])
    for process in [subprocess.Popen([sys.executable, "-c", _COMPILE, *half]) for half in halves]:
        process.wait()
