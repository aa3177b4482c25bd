import pytest

from housedash.data.store import Store


@pytest.fixture
def store(tmp_path, monkeypatch):
    """The user's own store, empty."""
    monkeypatch.setenv("HOUSEDASH_HOME", str(tmp_path / "home"))
    return Store.default()
