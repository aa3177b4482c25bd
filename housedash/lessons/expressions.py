"""The arithmetic in a lesson's text and checks, such as `irf.peak - before.irf.peak`.

It is parsed and never executed, so a lesson from elsewhere can do nothing but read results.
"""

import ast
import operator
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from housedash.core.errors import InputError, quote, unknown
from housedash.core.result import Result
from housedash.core.words import MINUS

BEFORE = "before"
Lookup = Callable[[str, bool], Result]  # Takes an experiment, and whether it is before the step.

_LONGEST = 300
_PLACEHOLDER = re.compile(r"\{([^{}:]*)(?::([^{}]*))?\}")
_SURROGATE = re.compile("[\ud800-\udfff]")  # Half a character, which no page or terminal can take.
_STYLE = re.compile(r"(\+?,?\.\d[f%])?")
_FUNCTIONS: dict[str, Callable[[Any], Any]] = {
    "abs": np.abs,
    "min": lambda values: np.fmin.reduce(values, axis=None),  # Passes over NaN, without a warning.
    "max": lambda values: np.fmax.reduce(values, axis=None),
}
_OPERATORS: dict[type[ast.AST], Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.USub: np.negative,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: lambda one, other: one != other and one == one and other == other,  # Not for NaN.
}
_ALLOWED = "Use results such as irf.peak, numbers, + - * /, comparisons, abs, min and max."


def experiments_in(expression: str) -> set[tuple[str, bool]]:
    """What an expression looks up. Raises `InputError` if it is not well formed."""
    found = set()

    def visit(node: ast.AST) -> None:
        if isinstance(node, ast.Attribute):
            found.add(_reference(node)[:2])
        else:
            for child in _operands(node):
                visit(child)

    visit(_parse(expression))
    return found


def placeholders(text: str) -> list[str]:
    """The expressions in a text's braces."""
    if re.search("[{}]", _PLACEHOLDER.sub("", text)):
        raise InputError("A brace in the text has no partner.")
    for _, style in (found := _PLACEHOLDER.findall(text)):
        if not _STYLE.fullmatch(style):
            raise InputError(f"The style {quote(style)} must read like .1f, +.0% or ,.0f.")
    return [expression for expression, _ in found]


def fill(text: str, lookup: Lookup) -> str:
    """The text with each `{expression:style}` replaced by its value."""

    def written(match: re.Match[str]) -> str:
        value = evaluate(match[1], lookup)
        if isinstance(value, str):
            return value
        if isinstance(value, float) and not np.isfinite(value):
            raise InputError(f"{quote(match[1], 80)} has no value in this scenario.")
        if not match[2] and 100 <= abs(value) < 1e9:
            return str(round(value)).replace("-", MINUS)
        style = re.sub(r"^\+?", r"\g<0>z", match[2] or ".3g")  # No minus before a rounded zero.
        return format(value, style).replace("-", MINUS)

    return _PLACEHOLDER.sub(written, text)


def evaluate(expression: str, lookup: Lookup) -> Any:
    """One number, text or truth value. A value that does not exist is NaN, so comparisons fail."""
    try:
        with np.errstate(all="ignore"):
            return np.asarray(_value(_parse(expression), lookup)).item()
    except InputError:
        raise
    except (TypeError, ValueError, IndexError, OverflowError):
        raise InputError(f"{quote(expression, 80)} does not give one value.") from None


def _parse(expression: str) -> ast.expr:
    if len(expression) > _LONGEST:
        raise InputError(f"{quote(expression)} is longer than {_LONGEST} characters.")
    try:
        return ast.parse(" ".join(expression.split()), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise InputError(f"Cannot read {quote(expression, 80)}. {_ALLOWED}") from None


def _operands(node: ast.AST) -> list[ast.expr]:
    """What a node works on. This is the one list of the syntax that is allowed."""
    match node:
        case ast.Constant(int() | float()):
            return []
        case ast.Constant(str(text)) if not _SURROGATE.search(text):
            return []
        case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
            return [operand]
        case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
            return [left, right]
        case ast.Compare(left, ops, others) if all(type(op) in _OPERATORS for op in ops):
            return [left, *others]
        case ast.Call(ast.Name(name), [argument], []) if name in _FUNCTIONS:
            return [argument]
        case ast.Subscript(column, row):
            return [column, row]
    raise InputError(f"Cannot use {quote(ast.unparse(node))}. {_ALLOWED}")


def _value(node: ast.expr, lookup: Lookup) -> Any:
    if isinstance(node, ast.Attribute):
        experiment, is_before, path = _reference(node)
        return _read(lookup(experiment, is_before), path)
    values = [_value(operand, lookup) for operand in _operands(node)]
    match node:
        case ast.Constant(value):
            return value
        case ast.UnaryOp(op=op) | ast.BinOp(op=op):
            return _OPERATORS[type(op)](*values)
        case ast.Compare(ops=ops):
            return all(_OPERATORS[type(op)](*values[i : i + 2]) for i, op in enumerate(ops))
        case ast.Call(ast.Name(name)):
            return _FUNCTIONS[name](*values)
    return values[0][values[1]]


def _reference(node: ast.Attribute) -> tuple[str, bool, list[str]]:
    """The experiment, whether it is before the step, and a summary's name or a table's column."""
    names = ast.unparse(node).split(".")
    is_before = names[0] == BEFORE
    experiment, *path = names[is_before:]
    if not (all(map(str.isidentifier, names)) and 1 <= len(path) <= 2):
        raise InputError(
            f"{quote('.'.join(names), 80)} must read EXPERIMENT.NAME or EXPERIMENT.TABLE.COLUMN."
        )
    return experiment, is_before, path


def _read(result: Result, path: list[str]) -> Any:
    found: Any = result.summary if len(path) == 1 else result.tables
    for kind, name in zip(
        ("summary value",) if len(path) == 1 else ("table", "column"), path, strict=True
    ):
        if name not in found:
            raise unknown(kind, name, found)
        found = found[name]
    return np.nan if found is None else found
