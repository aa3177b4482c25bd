"""Real processes on a disk that lets them down: each ends in a right result or a clear message."""

import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from housedash.data.store import Store
from tests.data.samples import CLEAN, text

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's limits and signals")

# One small kernel, and one cached result.
SCRIPT = """
import json, numpy, housedash
from housedash.models.switching.episodes import _turns, turning_points
turns = turning_points(numpy.array([1, 2, 1, 2, 1.0])).tolist()
result = housedash.run("currency_union", "irf").to_dict()
print(json.dumps({"found": [turns, result], "loaded": bool(_turns.stats.cache_hits)}))
"""
FULL = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))\n"
MAIN = "from housedash.cli import main; main()"


def python(code, home, *arguments, **environment):
    """Run without root's right to ignore permissions, which would make every folder writable."""
    rights = "-dac_override,-dac_read_search"
    unprivileged = ["setpriv", f"--bounding-set={rights}", f"--inh-caps={rights}"]
    return subprocess.run(
        [*unprivileged * (os.geteuid() == 0), sys.executable, "-B", "-c", code, *arguments],
        env=os.environ | {"HOUSEDASH_HOME": str(home)} | environment,
        cwd=Path(__file__).parents[1],
        capture_output=True,
        text=True,
    )


def outcome(home, before="", **environment):
    done = python(before + SCRIPT, home, **environment)
    assert done.returncode == 0, done.stderr
    assert "Traceback" not in done.stderr
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def warm(tmp_path_factory):
    """A home with filled caches, and the right answer."""
    home = tmp_path_factory.mktemp("warm")
    return home, outcome(home)["found"]


def test_damaged_caches_give_the_right_result_and_mend_themselves(warm, tmp_path):
    home = shutil.copytree(warm[0], tmp_path / "home")
    for path in home.rglob("*.*"):
        if path.is_file() and (content := bytearray(path.read_bytes())):
            content[len(content) // 3 :: 97] = b"?" * len(content[len(content) // 3 :: 97])
            path.write_bytes(content)
    assert outcome(home) == {"found": warm[1], "loaded": False}
    assert outcome(home) == {"found": warm[1], "loaded": True}


def test_a_full_disk_costs_only_time(warm, tmp_path):
    assert outcome(tmp_path, FULL)["found"] == warm[1]
    assert not [*tmp_path.rglob("*.kernel"), *tmp_path.rglob("*.part")]


def test_without_a_writable_home_caches_move_and_an_import_is_refused(warm, tmp_path):
    closed, spare, file = tmp_path / "closed", tmp_path / "spare", tmp_path / "mine.csv"
    closed.mkdir(mode=0)
    spare.mkdir()
    file.write_bytes(text(CLEAN))
    assert outcome(closed / "home", TMPDIR=str(spare))["found"] == warm[1]
    assert outcome(closed / "home", TMPDIR=str(spare))["loaded"]
    refused = python(MAIN, closed / "home", "data", "import", file, TMPDIR=str(spare))
    assert (refused.returncode, "Permission denied" in refused.stderr) == (2, True)
    assert "HOUSEDASH_HOME" in refused.stderr.splitlines()[-1]


def test_a_read_only_cache_with_no_temporary_folder_either(warm, tmp_path):
    home = shutil.copytree(warm[0], tmp_path / "home")
    for path in [home, *home.rglob("*")]:
        path.chmod(0o500)
    nowhere = f"import tempfile; tempfile.tempdir = {str(home)!r}\n"
    assert outcome(home, nowhere)["found"] == warm[1]


@pytest.mark.parametrize(
    ("fault", "code"),
    [("import os; os.fsync = lambda _: os.kill(os.getpid(), 9)\n", -signal.SIGKILL), (FULL, 2)],
    ids=["killed", "disk full"],
)
def test_an_import_that_is_cut_short_leaves_the_earlier_one_whole(
    tmp_path, cli, monkeypatch, fault, code
):
    monkeypatch.setenv("HOUSEDASH_HOME", str(tmp_path))
    file = tmp_path / "mine.csv"
    file.write_bytes(text(CLEAN))
    cli("data", "import", file)
    stored = {path: path.read_bytes() for path in Store.default().folder.iterdir()}

    assert python(fault + MAIN, tmp_path, "data", "import", file).returncode == code
    assert {path: path.read_bytes() for path in stored} == stored
    assert (len(Store.default().own()), Store.default().unreadable()) == (1, {})

    for path in Store.default().folder.iterdir():
        os.utime(path, (0, 0))
    assert cli("data", "import", file)[0] == 0
    assert set(Store.default().folder.iterdir()) == stored.keys()
