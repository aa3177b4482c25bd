import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings

from tests.homes import CACHE, compile_on_two_cores, with_cache

# Before housedash is imported, so that no test reads or writes the user's own folders.
_FOLDER = tempfile.TemporaryDirectory(prefix="housedash-tests-")
os.environ.setdefault(CACHE, str(Path(_FOLDER.name, "cache")))  # Workers inherit the first.
os.environ.pop("HOUSEDASH_CACHE", None)
os.environ["HOUSEDASH_HOME"] = str(with_cache(Path(_FOLDER.name, "home")))
os.environ["HOUSEDASH_WARM"] = "off"  # Only its own tests let a server prepare pages ahead.

# No test may reach the OECD or this machine's proxy. One that downloads names its own server.
os.environ["HOUSEDASH_OECD_URL"] = "no address"
for _name in [name for name in os.environ if name.lower().endswith("_proxy")]:
    del os.environ[_name]
os.environ["no_proxy"] = "*"  # Without any such variable, Python asks the system for its proxy.

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes():
    compile_on_two_cores()


def pytest_configure(config):
    """Tests read a result's warnings from the result. Naming their class imports housedash."""
    config.addinivalue_line("filterwarnings", "ignore::housedash.HousedashWarning")


def pytest_unconfigure():
    _FOLDER.cleanup()


@pytest.fixture(autouse=True)
def share_the_cache_again():
    """A test that patches a model would otherwise cut its worker off from the shared cache."""
    yield
    if sources := sys.modules.get("housedash.core.sources"):
        sources.alterations.clear()


@pytest.fixture
def cli(monkeypatch, capsys):
    """Run the command line in this process. Gives the exit code, stdout and stderr."""
    from housedash.cli import main  # noqa: PLC0415

    def run(*arguments):
        monkeypatch.setattr("sys.argv", ["housedash", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        return stop.value.code or 0, out, err

    return run


@pytest.fixture(scope="session")
def client():
    """The web application, without a server or a browser."""
    from housedash.runner import warm_up  # noqa: PLC0415
    from housedash.web.app import create_app  # noqa: PLC0415
    from housedash.web.pages import HOME  # noqa: PLC0415

    warm_up.in_background(HOME.model).join()
    return create_app().server.test_client()


@pytest.fixture(scope="session")
def real_data():
    """The folder of real statistics, which the project may not ship."""
    folder = Path(
        os.environ.get("HOUSEDASH_TEST_DATA", Path(__file__).parents[2] / "shared" / "data")
    )
    if not folder.is_dir():
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("no folder of real statistics; name one in HOUSEDASH_TEST_DATA")
    return folder


@pytest.fixture(scope="session")
def stocked_home(real_data, tmp_path_factory):
    """A home folder whose store holds the OECD's prices and rents, with rates and the CPI."""
    home = with_cache(tmp_path_factory.mktemp("stocked"))
    files = [real_data / name for name in ("oecd_house_prices.csv", "macro_quarterly.csv")]
    command = [sys.executable, "-m", "housedash", "data", "import", *files]
    subprocess.run(command, env=os.environ | {"HOUSEDASH_HOME": str(home)}, check=True)
    return home


@pytest.fixture
def stocked(stocked_home, monkeypatch):
    """Make that store the user's own."""
    monkeypatch.setenv("HOUSEDASH_HOME", str(stocked_home))
