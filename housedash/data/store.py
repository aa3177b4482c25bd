"""The user's datasets on disk: one JSON file each, written whole or not at all."""

import hashlib
import itertools
import os
import tempfile
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from housedash.core.errors import InputError, quote, unknown
from housedash.core.folders import data_folder
from housedash.data import places
from housedash.data.country import CountrySeries, assemble
from housedash.data.dataset import HOUSING, Dataset, Origin, from_bytes, to_bytes

__all__ = ["CountrySeries", "Origin", "Store", "bytes_in"]

HOW_TO_GET_DATA = (
    "Download from the OECD or add your own file on the Monitor page, or run "
    "`housedash data update` or `housedash data import FILE`."
)


@dataclass(frozen=True)
class Store:
    """The datasets in a folder, which is created by the first write.

    Attributes:
        folder: Where its own datasets are.
        beneath: A store whose datasets show through, but cannot be changed from here.
        quota: The most bytes that the folder may hold.
    """

    folder: Path
    beneath: "Store | None" = None
    quota: int | None = None

    @classmethod
    def default(cls) -> "Store":
        """The user's own store, which the command line uses."""
        return cls(data_folder("data"))

    def own(self) -> list[Dataset]:
        """The datasets in this store's folder, the latest import first."""
        datasets = [found for found in self._open().values() if isinstance(found, Dataset)]
        return sorted(datasets, key=lambda each: (each.turn, each.origin.name), reverse=True)

    def datasets(self) -> list[Dataset]:
        """Every dataset in view, in order of precedence."""
        return self.own() + (self.beneath.datasets() if self.beneath else [])

    def unreadable(self) -> dict[str, str]:
        """Why each file that cannot be opened is passed over, by a name that `remove` takes."""
        return {path.name: found for path, found in self._open().items() if isinstance(found, str)}

    def countries(self) -> list[str]:
        """The codes of the countries, and the names of the regions, that have any series."""
        return sorted({country for dataset in self.datasets() for country in dataset.series})

    def country(self, name: str) -> CountrySeries:
        """The series of a country, given by its alpha-2 or alpha-3 code or its name."""
        datasets = self.datasets()
        if any(name in dataset.series for dataset in datasets):
            return assemble(name, datasets)
        names = {code: shown for dataset in datasets for code, shown in dataset.names.items()}
        wanted = {places.named(name).code.casefold(), name.strip().casefold()}
        for code, shown in names.items():
            if wanted & {code.casefold(), shown.casefold()}:
                return assemble(code, datasets)
        stored = f" There are data for {', '.join(sorted(names))}." if names else ""
        raise InputError(f"There are no data for {quote(name)}.{stored} {HOW_TO_GET_DATA}")

    def missing(self, arrivals: Iterable[Dataset]) -> list[str]:
        """What the countries with new prices or rents still lack, each kind of lack said once."""
        datasets = self.datasets()
        codes = {
            code for each in arrivals for code, held in each.series.items() if held.keys() & HOUSING
        }
        alike = defaultdict(list)
        for code in sorted(codes & {code for each in datasets for code in each.series}):
            found = assemble(code, datasets)
            if found.missing:
                alike[found.missing.removeprefix(found.name)].append(found.name)
        return [
            first + lack + (f" The same goes for {', '.join(rest)}." if rest else "")
            for lack, (first, *rest) in alike.items()
        ]

    def add(self, dataset: Dataset, *, overwrite: bool = False) -> Dataset:
        """Keep a dataset, and return it under the name that it got.

        It replaces one of the same name if it covers that one, or on `overwrite`.
        Otherwise both stay, and it is numbered: many unrelated files are called data.csv.
        """
        own = self.own()
        stored = {self._path(each.origin.name): each for each in own}
        name = dataset.origin.name
        for number in itertools.count(2):
            namesake = stored.get(self._path(name))
            if overwrite or not namesake or dataset.covers(namesake):
                break
            name = f"{dataset.origin.name}-{number}"
        turn = own[0].turn + 1 if own else 1
        dataset = replace(dataset, origin=replace(dataset.origin, name=name), turn=turn)
        try:
            self._write(self._path(name), to_bytes(dataset))
        except OSError as error:
            raise InputError(
                f"Cannot write to the data store. {error.strerror}. "
                "HOUSEDASH_HOME moves it to another folder."
            ) from None
        return dataset

    def remove(self, name: str) -> None:
        """Delete one of this store's own datasets."""
        paths = {
            found.origin.name if isinstance(found, Dataset) else path.name: path
            for path, found in self._open().items()
        }
        if not paths:
            raise InputError(f"There is no dataset {quote(name)}: you have stored none.")
        folded = {known.casefold(): path for known, path in paths.items()}
        path = folded.get(name.casefold()) or folded.get(Path(name).stem.casefold())
        if path is None:
            raise unknown("dataset", name, sorted(paths))
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"Cannot remove {quote(name)}. {error.strerror}.") from None

    def _path(self, name: str) -> Path:
        digest = hashlib.sha256(name.casefold().encode(errors="replace")).hexdigest()
        return self.folder / f"{digest[:16]}.json"

    def _open(self) -> dict[Path, Dataset | str]:
        opened: dict[Path, Dataset | str] = {}
        for path in self.folder.glob("*.json"):
            try:
                status = path.stat()
                opened[path] = _load(path, (status.st_ino, status.st_mtime_ns, status.st_size))
            except FileNotFoundError:  # Another process has just removed it.
                continue
            except OSError as error:
                opened[path] = f"{error.strerror}."
        return opened

    def _write(self, path: Path, content: bytes) -> None:
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        handle, name = tempfile.mkstemp(dir=self.folder, suffix=".part")
        try:
            with os.fdopen(handle, "wb") as file:
                file.write(content)
                file.flush()
                os.fsync(handle)
            # Counted after writing, so that two processes cannot both take the last of the room.
            if self.quota is not None and bytes_in(self.folder, but=path) > self.quota:
                raise InputError(
                    f"Your data would take more than your {self.quota / 1e6:g} MB on this server. "
                    "Delete a dataset first."
                )
            Path(name).replace(path)
        finally:
            Path(name).unlink(missing_ok=True)


def bytes_in(folder: Path, but: Path | None = None) -> int:
    """The size of the files in a folder and below it."""
    total = 0
    for path in folder.rglob("*.*"):
        with suppress(FileNotFoundError):
            total += path.stat().st_size if path != but else 0
    return total


@lru_cache(maxsize=128)
def _load(path: Path, _version: tuple[int, ...]) -> Dataset | str:
    """The dataset or what is wrong with it. The version sees a write by any process."""
    try:
        return from_bytes(path.read_bytes())
    except InputError as error:
        return str(error)
