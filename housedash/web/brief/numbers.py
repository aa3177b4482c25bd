"""The workbook that goes with a brief: every number behind the page, each with its unit."""

from collections.abc import Iterator

from housedash.core.result import Result
from housedash.runner.headings import heading, headings
from housedash.runner.workbooks import Rows, rows_in, workbook
from housedash.web.brief.contents import Contents

_LONGEST_SHEET_NAME = 31  # Excel's limit.


def to_workbook(contents: Contents) -> bytes:
    """Sheets on the brief, its inputs and its summaries, then one for each table of results."""
    results = list(_results(contents))
    sheets: dict[str, Rows] = {
        "brief": _about(contents),
        "parameters": _parameters(contents),
        "summary": [
            ("Case", "Experiment", "Measure", "Value", "Unit", "Name in code"),
            *(
                (case, experiment, heading(name), value, result.units[name], name)
                for case, experiment, result in results
                for name, value in result.summary.items()
            ),
        ],
    }
    tables: dict[str, list[tuple[str, Result, str]]] = {}
    grids = _grids(contents)
    for case, experiment, result in results:
        for name in filter(result.tables.get, result.tables):
            if (experiment, name) not in grids:
                sheet = f"{experiment} {name}"[:_LONGEST_SHEET_NAME]
                tables.setdefault(sheet, []).append((case, result, name))
    sheets["columns"] = [
        ("Sheet", "Column", "Unit", "Name in code"),
        *(
            (sheet, text, units[name], name)
            for sheet, units in zip(tables, map(_units, tables.values()), strict=True)
            for name, text in headings(units).items()
        ),
    ]
    return workbook(sheets | {sheet: _stacked(cases) for sheet, cases in tables.items()})


def _grids(contents: Contents) -> list[tuple[str, str]]:
    """The experiment and the name of each table that is too long to be of use in a workbook."""
    return [
        (panel.experiment, name)
        for panel in contents.view.page.panels
        for name in panel.tables_in(contents.view.scenario)
        if name in panel.grids and panel.experiment in contents.outcomes
    ]


def _results(contents: Contents) -> Iterator[tuple[str, str, Result]]:
    """The case, the experiment and its result: of the scenario, the baseline and any overlaid."""
    view = contents.view
    for name, outcome in contents.outcomes.items():
        yield "scenario", name, outcome.result
        if outcome.baseline:
            yield "baseline", name, outcome.baseline
        if name in view.overlaid_experiments:
            yield from (
                (f"saved: {each.name}", name, outcomes.of(name).result)
                for each, outcomes in view.saved
            )


def _about(contents: Contents) -> Rows:
    view, preface = contents.view, contents.preface
    return [
        ("title", contents.title),
        ("notes", preface.notes),
        ("page", view.page.title),
        *([("country or starting point", contents.subject)] if contents.subject else ()),
        *(("changed", f"{label}: {old} to {new}") for label, old, new in contents.changes),
        *(("chosen", f"{label}: {value}") for label, value in contents.choices),
        *(("verdict", verdict) for verdict in contents.verdicts),
        *(("caveat", caveat) for caveat in contents.caveats),
        *(("citation", citation) for citation in contents.citations),
        *(
            ("left out", f"The cells of the {experiment.replace('_', ' ')}: its CSV has them.")
            for experiment, _ in _grids(contents)
        ),
        ("made with", contents.imprint),
        ("link", contents.link),
    ]


def _parameters(contents: Contents) -> Rows:
    view = contents.view
    scenario, others = view.scenario, [each.scenario for each, _ in view.saved]
    settings = (
        f"{name}.{field}" for name in contents.outcomes for field, _ in scenario.settings[name]
    )
    return [
        (
            "Parameter",
            "Unit",
            "Source",
            "Scenario",
            "Baseline",
            *(f"Saved: {s.name}" for s, _ in view.saved),
            "Name in code",
        ),
        *(
            (
                scenario.label(key),
                scenario.field(key).unit,
                contents.source_of(key),
                scenario.value(key),
                getattr(scenario.baseline, key, scenario.value(key)),
                *(other.value(key) for other in others),
                key,
            )
            for key in (*contents.parameters, *settings)
        ),
    ]


def _units(cases: list[tuple[str, Result, str]]) -> dict[str, str]:
    return {c: result.units[c] for _, result, name in cases for c in result.tables[name]}


def _stacked(cases: list[tuple[str, Result, str]]) -> Rows:
    """One table of several results, under a row of readable names and a row of units."""
    units = _units(cases)
    rows = [
        (case, *map(dict(zip(result.tables[name], row, strict=True)).get, units))
        for case, result, name in cases
        for row in rows_in(result.tables[name])
    ]
    return [("Case", *headings(units).values()), ("Unit", *units.values()), *rows]
