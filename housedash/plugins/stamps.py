"""What an outside model adds to its cache keys, so that no result is older than its code."""

import ast
import hashlib
import re
import sys
import sysconfig
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from housedash.core import sources
from housedash.core.kernel_digest import text_of
from housedash.core.model import Model

_INSTALLED = [Path(sysconfig.get_path(name)).resolve() for name in ("purelib", "platlib")]
_ADDRESS = re.compile(r" at 0x[0-9A-Fa-f]+")  # In a repr. It differs between processes.
_MOST_BYTES = 2**20  # A larger file, such as a data set, counts by its size and date.


class Stamp:
    """Text that is the same in two processes only if they run the same model.

    A model that stands at the top level of an imported module is stamped with its files, and with
    the functions and constants that its experiments name. One from a notebook or a script gets a
    random stamp, and so shares no results. So does any model once it is changed in memory.
    """

    def __init__(self, model: Model) -> None:
        self._functions: tuple[Callable[..., Any], ...] = (
            *(experiment.compute for experiment in model.experiments.values()),
            *(model.read_move, model.read_passing_move),
        )
        self._seen, self._runs = self._in_memory(), list[None]()
        files = _digest_of_files(model) if self._seen else None
        shared = f"{files} {_ADDRESS.sub('', self._seen)}".encode(errors="replace")
        self._text = hashlib.sha256(shared).hexdigest() if files else uuid.uuid4().hex

    def current(self) -> str:
        """The stamp now. It changes when, say, a notebook's cell redefines a helper."""
        if not self._runs and (found := self._in_memory()) != self._seen:
            self._seen, self._text = found, uuid.uuid4().hex
        return self._text

    @contextmanager
    def running(self) -> Iterator[None]:
        """What the model changes while it runs, such as a memo of its own, is no edit."""
        self._runs.append(None)
        try:
            yield
        finally:
            self._seen = self._in_memory()
            self._runs.pop()

    def _in_memory(self) -> str:
        with suppress(Exception):  # It names an object that cannot be described.
            return text_of(self._functions)
        return ""


def _digest_of_files(model: Model) -> str | None:
    """Covers the model's packages and what they import. None if that may not be what runs."""
    parts = [model.parameters, *(each.compute for each in model.experiments.values())]
    homes = {
        name
        for name, module in list(sys.modules.items())
        if _top(name) not in sys.stdlib_module_names
        and any(value is model for value in list(getattr(module, "__dict__", {}).values()))
    } - {"__main__", "__mp_main__"}
    own = {_top(name) for name in (*homes, *(getattr(p, "__module__", "") or "" for p in parts))}
    if not homes or "__main__" in own:
        return None
    digest, waiting, done = hashlib.sha256(), set(own), {"housedash", *sys.stdlib_module_names}
    try:
        while waiting := waiting - done:
            done.add(package := min(waiting))
            if not (found := list(_files_of(package, whole=package in own))) and package in own:
                return None
            for path, is_read in found:
                status = path.stat()
                if is_read and path.suffix == ".py" and status.st_mtime > sources.IMPORTED_AT:
                    return None  # It may have been saved after Python read it.
                is_read = is_read and status.st_size <= _MOST_BYTES
                size_and_date = f"{status.st_size} {status.st_mtime_ns}".encode()
                content = path.read_bytes() if is_read else size_and_date
                digest.update(f"{package} {path.name} {len(content)} ".encode() + content)
                if is_read and path.suffix == ".py":
                    waiting.update(_imports(content))
    except (OSError, ValueError, SyntaxError, ImportError):
        return None
    return digest.hexdigest()


def _files_of(package: str, *, whole: bool) -> Iterator[tuple[Path, bool]]:
    """Each file, and whether to read it. For an installed library, one file's date is enough."""
    if not (spec := find_spec(package)):
        return
    origin = Path(spec.origin).resolve() if spec.has_location and spec.origin else None
    folders = [Path(folder).resolve() for folder in spec.submodule_search_locations or ()]
    places = [origin] if origin else folders
    if not whole and any(p.is_relative_to(root) for p in places for root in _INSTALLED):
        yield places[0], False
    elif folders:
        for folder in folders:
            for path in sorted(folder.rglob("*")):
                parts = path.relative_to(folder).parts
                if path.is_file() and not any(p.startswith((".", "__pycache__")) for p in parts):
                    yield path, True
    elif origin:
        yield origin, True


def _imports(source: bytes) -> Iterator[str]:
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (_top(each.name) for each in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            yield _top(node.module)


def _top(module: str) -> str:
    return module.partition(".")[0]
