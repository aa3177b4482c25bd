"""A digest of all that numba builds into a kernel's machine code, from whichever file.

numba freezes the constants and helpers that a kernel names, and its own cache sees only the
kernel's file. Here the values themselves are followed, as they stand when the kernel is compiled.
"""

import hashlib
from collections.abc import Callable, Iterable, Iterator
from enum import Enum
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

_LIBRARIES = ("builtins", "math", "numba", "numpy", "scipy")  # Their versions stand for them.


def digest_of(dispatcher: Callable[..., Any], argument_types: Iterable[Any]) -> str:
    """Covers the kernel's code and options, what it names, and the fields of its arguments."""
    pieces = (*_describe(dispatcher, (), set()), *_field_names(argument_types))
    return hashlib.sha256("\n".join(pieces).encode()).hexdigest()


def text_of(functions: tuple[Callable[..., Any], ...]) -> str:
    """Text that changes with these functions, and with the helpers and constants they name."""
    return "\n".join(_describe(functions, (), set()))


def _describe(value: Any, names: tuple[str, ...], seen: set[object]) -> Iterator[str]:
    """Text that changes with the value. Of a module, only the attributes in `names` count."""
    if isinstance(value, ModuleType):
        if value.__name__.partition(".")[0] not in _LIBRARIES and (value, names) not in seen:
            seen.add((value, names))
            yield from _named_in(vars(value), names, seen)
        yield value.__name__
    elif hasattr(value, "py_func"):
        yield repr(sorted(value.targetoptions.items()))
        yield from _describe(value.py_func, names, seen)
    elif isinstance(value, FunctionType):
        yield f"{value.__module__}.{value.__qualname__}"
        if str(value.__module__).partition(".")[0] not in _LIBRARIES and value not in seen:
            seen.add(value)
            yield from _function(value, seen)
    elif isinstance(value, CodeType):
        yield repr((value.co_code, value.co_names, value.co_varnames))
        yield from _describe(value.co_consts, names, seen)
    elif isinstance(value, np.ndarray):
        yield repr((value.dtype, value.shape, hashlib.sha256(value.tobytes()).hexdigest()))
    elif isinstance(value, tuple):
        yield repr((len(value), getattr(value, "_fields", ())))
        for item in value:
            yield from _describe(item, names, seen)
    elif isinstance(value, type):
        members = list(value) if issubclass(value, Enum) else ()
        fields = getattr(value, "_fields", ()), getattr(value, "_field_defaults", ())
        yield repr((value, members, fields))
    else:
        yield repr(value)


def _function(function: FunctionType, seen: set[object]) -> Iterator[str]:
    names = tuple(sorted(set(_names(function.__code__))))
    enclosed = tuple(cell.cell_contents for cell in function.__closure__ or ())
    yield from _describe((function.__code__, function.__defaults__, enclosed), names, seen)
    yield from _named_in(function.__globals__, names, seen)


def _named_in(space: dict[str, Any], names: tuple[str, ...], seen: set[object]) -> Iterator[str]:
    for name in names:
        if name in space:
            yield name
            yield from _describe(space[name], names, seen)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _field_names(numba_types: Iterable[Any]) -> Iterator[str]:
    """A signature's own text gives the types of a named tuple's fields, but not their order."""
    for each in numba_types:
        yield repr(list(getattr(each, "fields", ())))
        yield from _field_names(getattr(each, "types", ()))
