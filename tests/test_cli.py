import csv
import io
import json
import socket
from dataclasses import replace

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

import housedash
from housedash.models import MODELS
from housedash.runner import export

IRF = ("run", "switching", "irf")


def test_json_is_strict_and_equals_the_python_result(cli):
    code, out, _ = cli(
        "run", "switching", "bifurcation", "--preset", "NL", "--set", "interest_rate=0.03"
    )
    printed = json.loads(out, parse_constant=pytest.fail)
    assert code == 0
    assert list(printed) == [
        "scenario",
        "version",
        "summary",
        "tables",
        "units",
        "verdict",
        "warnings",
    ]
    assert None in printed["tables"]["orbits"]["calm_highest"]
    assert (
        printed
        == housedash.run("switching", "bifurcation", preset="NL", interest_rate=0.03).to_dict()
    )


def test_csv_and_workbook_hold_the_same_numbers(cli, tmp_path):
    mean = housedash.run("switching", "irf").tables["response"]["mean"].tolist()
    rows = csv.DictReader(io.StringIO(cli(*IRF, "--format", "csv")[1]))
    assert [float(row["mean"]) for row in rows] == mean
    assert cli(*IRF, "--out", tmp_path / "irf.xlsx")[0] == 0
    book = CalamineWorkbook.from_path(tmp_path / "irf.xlsx")
    header, *rows = book.get_sheet_by_name("response").to_python()
    assert [row[header.index("mean")] for row in rows] == pytest.approx(mean, rel=1e-14)
    assert ["mean", "fraction of the price without the impulse"] in book.get_sheet_by_name(
        "units"
    ).to_python()


def test_several_tables_make_one_rectangle(cli):
    rows = list(
        csv.DictReader(io.StringIO(cli("run", "switching", "stability", "--format", "csv")[1]))
    )
    assert [row["table"] for row in rows] == ["tipping_points"] * 4 + ["eigenvalues"] * 5 + [
        "steady_states"
    ]


def test_text_stays_text_in_a_workbook():
    result = replace(housedash.run("switching", "stability"), verdict="=1+1")
    book = CalamineWorkbook.from_filelike(io.BytesIO(export.to_xlsx(result)))
    assert ["verdict", "=1+1", ""] in book.get_sheet_by_name("summary").to_python()


def test_flags_apply_on_top_of_a_scenario_file(cli, tmp_path):
    file = tmp_path / "saved.json"
    file.write_text(json.dumps(housedash.run("switching", "irf", "NL", table=4, seed=2).scenario))
    printed = json.loads(cli(*IRF, "--scenario", file, "--set", "table=5")[1])
    assert printed == housedash.run("switching", "irf", "NL", table=5, seed=2).to_dict()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("run", "swiching", "irf"), "Did you mean switching?"),
        (("run", "switching", "nothing"), "Allowed: stability, bifurcation"),
        ((*IRF, "--set", "loan_to_value=90"), "from 0.6 to 1.1"),
        ((*IRF, "--set", "loan_to_value"), "NAME=VALUE"),
        ((*IRF, "--set", "seed=1", "--set", "seed=2"), "given twice"),
        ((*IRF, "--format", "pdf"), "'json', 'csv', 'xlsx'"),
        ((*IRF, "--format", "xlsx"), "needs --out"),
        ((*IRF, "--scenario", "missing.json"), "No such file"),
        ((*IRF, "--out", "missing/folder.json"), "Cannot write"),
        (
            ("run", "switching", "regime_map", "--set", "y_axis=interest_rate"),
            "two different levers",
        ),
        (("run", "switching", "bifurcation", "--set", "upper=5"), "from 0 to 0.1"),
        (("verify", "other"), "Unknown model"),
        (("nothing",), "No such command"),
    ],
)
def test_bad_input_exits_2_with_one_line(cli, arguments, words):
    code, out, err = cli(*arguments)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert words in err


def test_a_port_in_use_is_named(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        code, _, err = cli("serve", "--no-browser", "--port", taken.getsockname()[1])
    assert code == 2
    assert "already in use" in err


def test_list_gives_ranges_and_units(cli):
    model = json.loads(cli("list", "--json")[1])["switching"]
    assert list(model["presets"]) == ["US", "JP", "GB", "NL", "CH", "ES", "SE", "BE"]
    rate = model["parameters"]["interest_rate"]
    assert (rate["default"], rate["min"], rate["max"], rate["unit"]) == (
        0.03,
        0,
        0.1,
        "fraction a year",
    )
    assert "policy_quarter" in cli("list")[1]


def test_verify_fails_only_when_a_number_drifts(cli, monkeypatch):
    code, out, _ = cli("verify", "switching")
    assert (code, "does not hold" in out) == (0, True)
    model = MODELS["switching"]
    moved = replace(model.claims[1], tested=(23,))
    monkeypatch.setitem(MODELS, "switching", replace(model, claims=(moved,)))
    code, out, _ = cli("verify", "switching")
    assert (code, "DRIFTED" in out) == (1, True)


def test_text_stays_text_in_a_csv():
    table = {"name": np.array(["=1+1"]), "change": np.array([-1.5])}
    assert export.to_csv({"only": table}) == "name,change\n'=1+1,-1.5\n"
