"""The user's datasets and tables on disk: one JSON file each, written whole or not at all."""

import hashlib
import itertools
import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from housedash.core.errors import InputError, quote, unknown
from housedash.core.folders import data_folder, files_in, write_whole
from housedash.data import misread, places, stored_table
from housedash.data.country import CountrySeries, assemble
from housedash.data.dataset import HOUSING, Dataset, Origin, from_bytes, to_bytes
from housedash.data.messages import once_each
from housedash.data.stored_table import StoredTable

__all__ = ["CountrySeries", "Origin", "Store", "bytes_in"]

HOW_TO_GET_DATA = (
    "Download from the OECD or add your own file on the Monitor page, or run "
    "`housedash data update` or `housedash data import FILE`."
)
_TABLES = "tables"  # A subfolder, so that listing the series never opens a large table.
_FILE_ENDING = re.compile(r"^.*[/\\]|\.(csv|tsv|txt|tab|dat|xls[xmb]?|ods)$")  # And any folder.
_FIXED_EURO_AREA = re.compile(r"EA\d\d")
_Opened = Dataset | StoredTable | str  # Text says what is wrong with the file.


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
        datasets = [each for each in self._open(self.folder).values() if isinstance(each, Dataset)]
        return sorted(datasets, key=lambda each: (each.turn, each.origin.name), reverse=True)

    def datasets(self) -> list[Dataset]:
        """Every dataset in view, in order of precedence."""
        return self.own() + (self.beneath.datasets() if self.beneath else [])

    def unreadable(self) -> dict[str, str]:
        """Why each file that cannot be opened is passed over, by a name that `remove` takes."""
        return {path.name: why for path, why in self._open_all().items() if isinstance(why, str)}

    def own_tables(self) -> dict[str, StoredTable]:
        """The plain tables in this store's folder, by kind."""
        opened = self._open(self.folder / _TABLES).values()
        return {each.kind: each for each in opened if isinstance(each, StoredTable)}

    def table(self, kind: str) -> StoredTable | None:
        """The table of a kind: this store's own, or else the one beneath."""
        return self.own_tables().get(kind) or (self.beneath.table(kind) if self.beneath else None)

    def countries(self) -> list[str]:
        """The codes of the countries, and the names of the regions, that have any series."""
        return sorted({country for dataset in self.datasets() for country in dataset.series})

    def country(self, name: str) -> CountrySeries:
        """The series of a country, given by its alpha-2 or alpha-3 code or its name."""
        datasets = self.datasets()
        if any(name in dataset.series for dataset in datasets):
            return assemble(name, datasets)
        names = {code: shown for dataset in datasets for code, shown in dataset.names.items()}
        wanted = (places.named(name).code.casefold(), name.strip().casefold())
        found = [code for code in names if code.casefold() in wanted]
        found += [code for code, shown in names.items() if shown.casefold() in wanted]
        if wanted[0] == "xm":  # With no euro area as such, one of fixed members stands in.
            found += sorted(filter(_FIXED_EURO_AREA.fullmatch, names), reverse=True)
        if found:
            return assemble(found[0], datasets)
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

    def warnings(self) -> list[str]:
        """What is wrong with stored series, and how to repair them."""
        datasets = self.datasets()
        found = list(filter(None, map(misread.warning, datasets)))
        found += [text for code in self.countries() for text in assemble(code, datasets).warnings]
        return once_each(found)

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
            if overwrite or not namesake or misread.replaces(dataset, namesake):
                break
            name = f"{dataset.origin.name}-{number}"
        turn = own[0].turn + 1 if own else 1
        dataset = replace(dataset, origin=replace(dataset.origin, name=name), turn=turn)
        self._write(self._path(name), to_bytes(dataset))
        return dataset

    def add_table(self, table: StoredTable) -> StoredTable | None:
        """Keep a table in place of any of its kind, and return the one that it replaces."""
        earlier = self.own_tables().get(table.kind)
        self._write(self.folder / _TABLES / f"{table.kind}.json", stored_table.to_bytes(table))
        return earlier

    def remove(self, name: str, *, is_table: bool = False) -> None:
        """Delete one of this store's own datasets, or a table by the name of its kind."""
        opened = self._open(self.folder / _TABLES) if is_table else self._open_all()
        paths = {_name(path, found): path for path, found in opened.items()}
        if not paths:
            raise InputError(f"There is no dataset {quote(name)}: you have stored none.")
        folded = {known.casefold(): path for known, path in paths.items()}
        path = folded.get(name.casefold()) or folded.get(_FILE_ENDING.sub("", name.casefold()))
        if path is None:
            raise unknown("dataset", name, sorted(paths))
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"Cannot remove {quote(name)}. {error.strerror}.") from None

    def _path(self, name: str) -> Path:
        digest = hashlib.sha256(name.casefold().encode(errors="replace")).hexdigest()
        return self.folder / f"{digest[:16]}.json"

    def _open_all(self) -> dict[Path, _Opened]:
        return self._open(self.folder / _TABLES) | self._open(self.folder)

    def _open(self, folder: Path) -> dict[Path, _Opened]:
        load = _load if folder == self.folder else _load_table
        opened: dict[Path, _Opened] = {}
        for path in files_in(folder, "*.json"):
            try:
                status = path.stat()
                opened[path] = load(path, (status.st_ino, status.st_mtime_ns, status.st_size))
            except FileNotFoundError:  # Another process has just removed it.
                continue
            except OSError as error:
                opened[path] = f"{error.strerror}."
        return opened

    def _write(self, path: Path, content: bytes) -> None:
        try:
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            path.parent.mkdir(mode=0o700, exist_ok=True)
            write_whole(path, content, lambda: self._check_quota(path))
        except OSError as error:
            raise InputError(
                f"Cannot write to the data store. {error.strerror}. "
                "HOUSEDASH_HOME moves it to another folder."
            ) from None

    def _check_quota(self, replaced: Path) -> None:
        """Counted after writing, so that two processes cannot both take the last of the room."""
        if self.quota is not None and bytes_in(self.folder, but=replaced) > self.quota:
            raise InputError(
                f"Your data would take more than your {self.quota / 1e6:g} MB on this server. "
                "Delete a dataset first."
            )


def bytes_in(folder: Path, but: Path | None = None) -> int:
    """The size of the files in a folder and below it."""
    total = 0
    for path in folder.rglob("*.*"):
        with suppress(FileNotFoundError):
            total += path.stat().st_size if path != but else 0
    return total


def _name(path: Path, found: _Opened) -> str:
    if isinstance(found, str):
        return path.name
    return found.kind if isinstance(found, StoredTable) else found.origin.name


@lru_cache(maxsize=8)  # Few, because each may take tens of megabytes.
def _load_table(path: Path, _version: tuple[int, ...]) -> StoredTable | str:
    try:
        return stored_table.from_bytes(path.read_bytes())
    except InputError as error:
        return str(error)


@lru_cache(maxsize=128)
def _load(path: Path, _version: tuple[int, ...]) -> Dataset | str:
    """The dataset or what is wrong with it. The version sees a write by any process."""
    try:
        return from_bytes(path.read_bytes())
    except InputError as error:
        return str(error)
