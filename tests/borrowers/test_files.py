"""Files of loans as people save them, and what is asked or refused."""

import io

import numpy as np
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from housedash.core.errors import InputError
from housedash.data import table_reading
from housedash.data.files.numbers import read_number, read_numbers, shapes_of
from housedash.data.files.sheet import LARGE, MAX_BYTES, USUAL
from housedash.data.options import Options, UnclearError
from housedash.data.reading import chosen_sheets
from housedash.studies.borrowers.table import LOANS, amounts
from tests.borrowers.samples import run
from tests.data.test_visitors import post, worker

HEAD = "loan,property_value,income,borrower,interest_rate,term_years\n"
PLAIN = HEAD + "200000,250000,50000,first_time,0.035,30\n285000,300000,60000,mover,0.04,25\n"
EXPECTED = [[200000, 285000], [250000, 300000], [50000, 60000], [0.035, 0.04], [30, 25]]
DOUBTFUL = HEAD + "200,250,50,mover,0.15,30\n285,300,60,mover,0.2,25\n"


def read(content, **options):
    content, options = content.encode() if isinstance(content, str) else content, Options(**options)
    header = table_reading.header_of(chosen_sheets(content, options), LOANS)
    return table_reading.read_table(header, "mine.csv", options).table.columns


def workbook():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        rows = [
            ["New lending, 2024"],
            ["Loan", "LTV (%)", "Income", "Buyer type", "Rate", "Term"],
            [200000, 0.8, 50000, "FTB", 3.5, 30],
            [285000, 0.95, "60 000", "Home mover", 4, 25],
        ]
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return file.getvalue()


SAVED = {
    "plain": PLAIN,
    "units": PLAIN.replace("years\n", "years\n-,-,-,,-,-\n"),
    "continental": "Nieuwe leningen\n\n"
    "Loan amount (€);Purchase price;Gross income;Borrower type;Rate;Maturity\n"
    "€ 200.000,00;250.000;50 000;First-time buyer;3,5;30\n€ 285.000,00;300.000;60 000;Mover;4;25\n",
    "pounds": HEAD + '"£200,000","£250,000","£50,000",FTB,3.5%,30 years\n'
    '"£285,000","£300,000","£60,000",SSB,4%,25 years\n',
    "currency codes": PLAIN.replace("200000", "200 000 kr").replace("250000", "SEK 250'000"),
    "ratios in per cent": "loan,LTV,LTI,borrower,rate,term\n"
    "200000,80,400,ftb,3.5,30\n285000,95,475,mover,4,25\n",
    "ratios as fractions": "loan,LTV,LTI,borrower,rate,term\n"
    "200000,.8,4x,ftb,.035,30\n285000,.95,4.75x,mover,.04,25\n",
    "months": "loan,value,Income (monthly),borrower,rate,Term (months)\n"
    "200000,250000,4166.6666667,ftb,3.5,360\n285000,300000,5000,mover,4,300\n",
    "ids and names": "Loan,Borrower,Loan amount EUR,Valuation,LTV,Income,Borrower type,Rate,Term\n"
    "A1,x,200000,250000,n/a,50000,ftb,3.5,30\nA2,y,285000,300000,95,60000,mover,4,25\n",
    "a total": "id," + PLAIN.replace("\n2", "\n1,2") + "Total,485000,550000,110000,,,\n",
    "workbook": workbook(),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_loans_read_the_same_however_they_are_saved(content):
    columns = read(content)
    found = [*amounts(columns), columns["interest_rate"], columns["term_years"]]
    np.testing.assert_allclose(found, EXPECTED)
    assert columns["borrower"].tolist() == ["first_time", "mover"]


def test_a_flag_can_mark_first_time_buyers():
    columns = read("loan,ltv,lti,FTB,weight\n9,95,4,Y,10\n9,80,4,1,30\n9,95,4,no,60\n")
    assert run(columns, loan_to_value_first_time=0.9).summary["first_time_over_limit"] == 0.25


@given(st.lists(st.text("0159.,- %€e'\np", max_size=9), min_size=1), st.sampled_from(".,"))
def test_a_whole_column_reads_like_its_cells(cells, mark):
    cells += ["1,234.5", "1.234,5", "-€5", "0,123", "", "1 000", "7%", "\u22123"]
    one_by_one = np.array([read_number(cell, mark) for cell in cells], dtype=float)
    np.testing.assert_equal(read_numbers(cells, shapes_of(cells), mark), one_by_one)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("285000", "-285000", r"line 3, column 1, loan is '-######' \(digits hidden\).*above 0"),
        ("285000", "lots", "line 3, column 1, loan is 'lots'"),
        ("285000", "Flat 2 High Street", "line 3, column 1, loan is text"),
        ("60000", "", "line 3, column 3, income is empty"),
        ("60000", "0", "income is '0'"),
        ("mover", "A. Name", "line 3, column 4, borrower is something else: it must be one of"),
        ("0.04,25", "0.04,300", "line 3, column 6, term_years is '###'"),
        ("income", "wage bill", "lacks income or loan_to_income"),
        ("0000,50000,first_time,0.035,30\n285000,300000", "0,50000,ftb,,\n285000,300", "same unit"),
        ("0,first_time,0.035,30\n285000,300000,60000", ",ftb,,\n285000,300000,5000", "for a year"),
    ],
)
def test_a_bad_value_is_located_but_no_figure_is_given_away(cli, tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read(PLAIN.replace(old, new))
    (tmp_path / "bad.csv").write_text(PLAIN.replace(old, new))
    code, out, err = cli("data", "import", tmp_path / "bad.csv")
    assert code == 2
    assert not any(secret in out + err for secret in ("285", "300", "600", "Street", "Name"))


def test_a_column_that_mixes_per_cent_and_fractions_is_not_guessed():
    with pytest.raises(UnclearError, match="mixes"):
        read("loan,ltv,lti\n1,80,4\n1,0.9,4\n1,70,4\n")
    with pytest.raises(InputError, match="line 3, column 2"):
        read("loan,ltv,lti\n1,0.8,4\n1,90,4\n1,0.7,4\n")


def test_the_command_line_asks_and_takes_the_answer(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("HOUSEDASH_HOME", str(tmp_path))
    (path := tmp_path / "low.csv").write_text(DOUBTFUL)
    assert "--percent interest_rate or --fraction" in cli("data", "import", path)[2]
    assert "read as per cent" in cli("data", "import", path, "--percent", "interest_rate")[2]
    assert "Did you mean" in cli("data", "import", path, "--percent", "interest")[2]
    assert read(DOUBTFUL, scales={"interest_rate": "fraction"})["interest_rate"][0] == 0.15
    assert read(DOUBTFUL, scales={"interest_rate": "percent"})["interest_rate"][0] == 0.0015


def test_the_page_asks_one_question_after_another(tmp_path, monkeypatch):
    monkeypatch.setenv("HOUSEDASH_HOME", str(tmp_path))
    client, content = worker(shared=False).test_client(), b"loan;ltv;lti\n200.000;80;18\n"
    asked = post(client, "table", content, table="loans").text
    assert "thousands mark" in asked
    assert "200" not in asked
    answers = {"table": "loans", "decimal": "comma"}
    assert "scale:loan_to_income" in post(client, "table", content, **answers).text
    answers["scale:loan_to_income"] = "percent"
    assert "Imported mine" in post(client, "table", content, **answers).text


def test_loans_have_higher_limits_than_other_files(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("HOUSEDASH_HOME", str(tmp_path))
    client = worker(shared=False).test_client()
    too_long = PLAIN.encode() + b"\n" * LARGE.lines
    assert "limit of 2,000,000 lines" in post(client, "table", too_long, table="loans").text
    assert "limit of 50 MB" in post(client, "table", bytes(MAX_BYTES + 1), table="households").text
    monkeypatch.setattr(table_reading, "USUAL", USUAL._replace(size=100_000))
    (path := tmp_path / "large.csv").write_text(PLAIN + PLAIN.removeprefix(HEAD) * 4000)
    assert "8,002 rows" in cli("data", "import", path)[1]
    with path.open("ab") as file:
        file.truncate(LARGE.size + 1)
    assert "limit of 150 MB" in cli("data", "import", path)[2]
