"""Results as JSON, CSV and Excel, and the Python that reproduces them."""

import csv
import io
import json
from collections.abc import Mapping, Sequence

from housedash.core.result import Result, Table
from housedash.runner.headings import heading, headings
from housedash.runner.scenario import BASELINE, OWN, Scenario, key_of
from housedash.runner.workbooks import rows_in, workbook


def to_json(result: Result) -> str:
    """Strict JSON: null stands where a value does not exist."""
    return json.dumps(result.to_dict(), allow_nan=False) + "\n"


def to_csv(tables: Mapping[str, Table]) -> str:
    """One rectangle. Several tables are stacked, and a first column `table` tells them apart."""
    columns = dict.fromkeys(column for table in tables.values() for column in table)
    text = io.StringIO()
    header = ["table", *columns] if len(tables) > 1 else list(columns)
    writer = csv.DictWriter(text, header, extrasaction="ignore", lineterminator="\n")
    writer.writerow({name: _inert(name) for name in header})
    for name, table in tables.items():
        writer.writerows(
            dict(zip(table, map(_inert, row), strict=True), table=_inert(name))
            for row in rows_in(table)
        )
    return text.getvalue()


def with_units(result: Result) -> dict[str, Table]:
    """A result's tables, with each column under its readable name and its unit."""
    units = result.units
    return {
        name: {
            text + f" ({units[column]})" * (units[column] != "text"): table[column]
            for column, text in headings(table).items()
        }
        for name, table in result.tables.items()
    }


def to_xlsx(result: Result) -> bytes:
    """A workbook with the summary, each table, the names' units and meanings, and the scenario."""
    scenario = result.scenario
    groups = {"scenario": scenario["parameters"], BASELINE: scenario["baseline"] or {}}
    sheets: dict[str, list[Sequence[object]]] = {
        "summary": [
            ("name", "value", "unit"),
            *((name, value, result.units[name]) for name, value in result.summary.items()),
            ("verdict", result.verdict),
            *(("warning", warning) for warning in result.warnings),
        ],
        **{name: [list(table), *rows_in(table)] for name, table in result.tables.items()},
        "units": [("name", "unit"), *result.units.items()],
        "meanings": [("name", "meaning"), *((name, heading(name)) for name in result.units)],
        "scenario": [
            ("part", "name", "value"),
            ("housedash", "version", result.version),
            *(("scenario", name, scenario[name]) for name in ("model", "preset")),
            *(
                (part, name, value)
                for part, values in (groups | scenario["settings"]).items()
                for name, value in values.items()
            ),
        ],
    }
    return workbook(sheets)


def to_python(scenario: Scenario, experiment: str, tables: Sequence[str]) -> str:
    """A script that computes the scenario's tables, and the baseline's if one is pinned."""

    def call(variable: str, arguments: Mapping[str, object]) -> str:
        lines = [f"{scenario.model.name!r}", f"{experiment!r}"]
        lines += [f"preset={scenario.preset!r}"] if scenario.preset else []
        lines += [f"{name}={value!r}" for name, value in arguments.items()]
        return f"{variable} = housedash.run(\n" + "".join(f"    {line},\n" for line in lines) + ")"

    own = {name: value for name, value in scenario.changes_in(OWN).items() if name != "name"}

    def values_of(side: str) -> dict[str, object]:
        return {**own, **scenario.changes_in(side), **dict.fromkeys(scenario.turned_on(side), True)}

    baseline = values_of(BASELINE)

    def arguments(side: str) -> dict[str, object]:
        """A side's values, and each setting that a call with them would otherwise not have."""
        values = values_of(side)
        called = Scenario.of(scenario.model, scenario.preset, values)
        called = called.with_baseline(baseline or None)
        values |= scenario.changes_in(experiment)
        usual = called.edited(
            {key_of(experiment, name): v for name, v in scenario.changes_in(experiment).items()}
        ).settings[experiment]
        values |= {k: v for k, v in scenario.settings[experiment] if v != getattr(usual, k)}
        return values | ({BASELINE: baseline} if baseline else {})

    parts = ["import housedash\n", call("result", arguments(""))]
    if scenario.pinned:
        parts.append(call("baseline", arguments(BASELINE)))
    parts += ["print(result.verdict)", *(f"{name} = result.tables[{name!r}]" for name in tables)]
    return "\n".join(parts) + "\n"


def _inert(cell: object) -> object:
    """Keep a spreadsheet from running a user's text as a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(tuple("=+-@\t\r")) else cell
