"""Each form of a file gives the clean file's values, or a message that names the row and the cause."""

import io
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from checks.datafile import DataOptions, read_data
from derive.errors import InputError

VALUES = [1.5, 12.0, 0.25, 7.75, 30.5, 4.0]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        path = tmp_path / "data.csv"
        path.write_bytes(text.encode(encoding))
        return read_data(path, DataOptions(**options))

    return read


@pytest.mark.parametrize(
    "text",
    [
        "1.5\n12\n0.25\n7.75\n30.5\n4",
        "time\r\n1.5\r\n\r\n12\r\n.25\r\n7.75\r\n3.05e1\r\n4.\r\n",
        "Table 2: lives of 6 lamps\n\nlife (hours)\n1.5\n12\n0.25\n7.75\n30.5\n4\n",
        "Lamps\ntime\n1.5\n12\n0.25\n7.75\n30.5\n4\n",
        "1.5, 12, 0.25, 7.75,\n30.5 and 4.",
        "1.5,12,0.25,7.75,30.5,4",
        "1.5, 12 0.25, 7.75,30.5, 4",
        "Lives of lamps\n1.5 12 0.25\n7.75  30.5 4\n",
        "Lives of 6 lamps, in hours\n1.5, 12, 0.25, 7.75\n30.5, 4\n",
        "x <- c(1.5, 12, 0.25,\n 7.75, 30.5, 4)",
        "Data: {1.5; 12; 0.25; 7.75; 30.5; 4}",
        "1.5 & 12 & 0.25 \\\\\n\\hline\n7.75 & 30.5 & 4 \\\\\n",
        "1,5 12 0,25 7,75 30,5 4",
        "1,5; 12; 0,25; 7,75; 30,5; 4",
        "1,5, 12,0, 0,25, 7,75, 30,5, 4,0",
        "Zeit\n1,5\n12,0\n0,25\n7,75\n30,5\n4,0\n",
        "1,5\n12\n0,25\n7,75\n30,5\n4\n",
        'time\n"1,5"\n12\n"0,25"\n"7,75"\n"30,5"\n4\n',
        "sep=;\nLampen;\nNr;Zeit\n1;1,5\n2;12\n;\n3;0,25\n4;7,75\n5;30,5\n6;4\n",
        "name\ttime\nA 1\t1.5\nB\t12\nC\t0.25\nD\t7.75\nE\t30.5\nF\t4\n",
        'name,time\n"Lee, A",1.5\nB,12\nC,0.25\nD,7.75\nE,30.5\nF,4\n',
        ",x\n0,1.5\n1,12\n2,0.25\n3,7.75\n4,30.5\n5,4\n",
        '"x"\n"1" 1.5\n"2" 12\n"3" 0.25\n"4" 7.75\n"5" 30.5\n"6" 4\n',
        "| id | time |\n|---|---|\n| 1 | 1.5 |\n| 2 | 12 |\n| 3 | 0.25 |\n| 4 | 7.75 |\n| 5 | 30.5 |\n| 6 | 4 |\n",
        "# lamps\n1·5\n１２\n2.5×10⁻¹\n7.75\n30.5\n4\n",
    ],
)
def test_forms_of_one_sample(read, text):
    dataset = read(text)
    assert dataset.values.tolist() == VALUES
    assert dataset.events is None


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_column_by_name_in_any_encoding(read, encoding):
    assert read("âge;durée\n60;1,5\n71;2\n", encoding, column="Durée").values.tolist() == [1.5, 2]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("time,status\n5,1\n8,0\n9,1\n", {}),
        ("id,time,censored\n1,5,no\n2,8,yes\n3,9,no\n", {}),
        ("t\tstatus\n5\tdead\n8\talive\n9\tdead\n", {}),
        ("t,cens\n5,0\n8,1\n9,0\n", {"censored": "cens"}),
        ("5 1\n8 0\n9 1\n", {"events": "2"}),
        ('"time","event"\n"5","1"\n"8","0"\n"9","1"\n', {}),
        ("5, 8+, 9", {}),
    ],
)
def test_censoring(read, text, options):
    dataset = read(text, **options)
    assert (dataset.values.tolist(), dataset.events.tolist()) == ([5, 8, 9], [True, False, True])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no numbers"),
        ("time\n", "no numbers"),
        ("time\n1\n\n2x\n3\n", "row 4: '2x' is not a number"),
        ("time\nabc\n2\n3\n", "row 2: 'abc' is not a number"),
        ("time\nabout 5\n2\n3\n", "row 2: 'about' is not a number"),
        ("1O5\n2\n3\n", "row 1: '1O5'"),
        ("NA\n2\n3\n", "row 1: 'NA'"),
        ("1\n#N/A\n3\n", "row 2: '#N/A'"),
        ("1\nnan\n3\n", "row 2: 'nan'"),
        ("1\n1e999\n", "row 2: .* too large"),
        ("1\n12²\n", "row 2"),
        ("1.5, 2.5, oops, 4", "row 1: 'oops'"),
        ("1.5,,2.5,4", "row 1: the value is missing"),
        ("id,time\n1,5\n2,\n3,7\n", "row 3: the value is missing"),
        ("name,time\nA,5\nB,7\nTotal,12\n", "row 4: 'Total'"),
        ("time,status\n1,5,1\n2,5,0\n", "row 2: it has 3 cells"),
        ("time,status\n5,1\n6,2\n", "row 3: '2' does not say"),
        ("a,b\n5,3.5\n6,2\n", "'a', 'b' all hold numbers"),
        ("t,cens\n5,0\n8,1\n", "may mark censoring"),
        ("5.5,1\n8.1,0\n9,1\n", "may mark censoring"),
        ("1,5\n2,7\n3,9\n", "row 1: '1,5' is ambiguous"),
        ("time\n1,250\n980\n2,100\n", "row 2: '1,250' is ambiguous"),
        ("time\n1 250\n980\n2 100\n", "row 2: '1 250' is ambiguous"),
        ("1 250, 980, 2 100", "row 1: '1 250' is ambiguous"),
        ("1\u00a0250 980 2\u00a0100", "is ambiguous"),
        ("12, 15,17, 19, 23, 31", "'15,17' is ambiguous"),
        ("a;t\nx;1,5\ny;2.5\nz;3,5\n", "row 3: '2.5' has the decimal mark"),
    ],
)
def test_bad_or_ambiguous_file_names_the_cause(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_options_settle_what_is_ambiguous(read):
    assert read("1,250\n980\n", decimal="point").values.tolist() == [1250, 980]
    assert read("1,250\n980\n", decimal="comma").values.tolist() == [1.25, 980]
    assert read("1,250\n980\n", delimiter="comma").values.tolist() == [1, 250, 980]
    assert read("1 250\n980\n", delimiter="none").values.tolist() == [1250, 980]


def test_typeset_blanks_group_in_a_column_and_separate_in_a_list(read):
    assert read("time\n1\u202f250\n980\n").values.tolist() == [1250, 980]
    assert read("152\u00a0152\u00a0115\u00a0109").values.tolist() == [152, 152, 115, 109]


def test_skipped_rows_are_told(read):
    dataset = read("time\n1\nNA\n3\n", skip_missing=True)
    assert dataset.values.tolist() == [1, 3]
    assert "Missing values were left out: row 3." in dataset.notes


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"1 2 3")))
    assert read_data("-").values.tolist() == [1, 2, 3]


def test_workbook(tmp_path):
    book, path = Workbook(), tmp_path / "data.xlsx"
    book.active.append(["Read me"])
    sheet = book.create_sheet("lamps")
    for row in (["Lamp test"], [], [None, "time", "event"], [None, 1.234, True], [], [None, "2.5", False]):
        sheet.append(row)
    book.save(path)
    dataset = read_data(path)
    assert (dataset.values.tolist(), dataset.events.tolist()) == ([1.234, 2.5], [True, False])
    sheet.append([None, "=B4*2", True])
    book.save(path)
    with pytest.raises(InputError, match="sheet 'lamps', row 7: '=B4\\*2'"):
        read_data(path)


@given(
    values=st.lists(st.floats(1e-8, 1e8), min_size=1, max_size=30),
    separator=st.sampled_from(["\n", " ", ", ", "\t", "; ", "\r\n"]),
)
def test_written_numbers_read_back(tmp_path_factory, values, separator):
    path = tmp_path_factory.mktemp("data") / "values.txt"
    path.write_bytes(separator.join(map(repr, values)).encode())
    assert read_data(path).values.tolist() == values
