"""Text files that are read, and the values that they must give."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuss_spec.cli.files import values_in
from fuss_spec.cli.files.hints import Hints
from fuss_spec.model.numbers import exact

VALUES = [Fraction(1, 10), Fraction(-5, 2), Fraction(3)]
LAYOUTS = {
    "one to a line": "0.1\n-2.5\n3",
    "spaces": " 0.1  -2.5 3 \n",
    "commas": "0.1,-2.5,3\n",
    "commas and spaces": "0.1, -2.5, 3,\n",
    "tabs": "0.1\t-2.5\t3\n",
    "semicolons": "0,1;-2,5;3\n",
    "spaces and decimal commas under a header": "fitness\n0,1 -2,5 3\n",
    "labelled line": "Fitness,0.1,-2.5,3\n",
    "header over a line": "fitness\n0.1,-2.5,3\n",
    "title over a line": "My run\n0.1 -2.5 3\n",
    "numbered title over a column": "Run 3\n0.1\n-2.5\n3\n",
    "other spellings": "1/10\n−25E−1\n+3.\n",
    "blank rows": "\n\n0.1\n \n-2.5\n\n3\n\n",
    "trailing delimiters": "0.1,\n-2.5,\n3,\n",
    "leading delimiters": ",fitness\n,0.1\n,-2.5\n,3\n",
    "empty first column": ",0.1\n,-2.5\n,3\n",
    "savetxt": "# run 7, seed 1\n# f\n1.0e-01\n-2.5e+00\n3.0e+00\n# end\n",
    "savetxt row": "# a b c\n0.1 -2.5 3\n",
    "savetxt matrix": "# run 7\n# age fitness\n7 0.1\n8 -2.5\n9 3\n",
    "savetxt with commas": "# age,fitness\n7,0.1\n8,-2.5\n9,3\n",
    "savetxt with a bare mark": "#age fitness\n7 0.1\n8 -2.5\n9 3\n",
    "any header": "best score\n0.1\n-2.5\n3\n",
    "letter case": "age, FITNESS \n7,0.1\n8,-2.5\n9,3\n",
    "only numeric column": "name,score,day\na,0.1,2024-01-02\nb,-2.5,2024-01-03\nc,3,\n",
    "no header": "a,0.1\nb,-2.5\nc,3\n",
    "pandas index": ",score\n0,0.1\n1,-2.5\n2,3.0\n",
    "pandas shuffled index": ",score\n7,0.1\n0,-2.5\n2,3.0\n",
    "pandas series": ",0\n0,0.1\n1,-2.5\n2,3.0\n",
    "pandas saved twice": ",Unnamed: 0,score\n0,0,0.1\n1,1,-2.5\n2,2,3.0\n",
    "pandas tsv": "\tscore\n0\t0.1\n1\t-2.5\n2\t3.0\n",
    "printed frame": "   age  fitness\n0    7      0.1\n1    8     -2.5\n2    9      3.0\n",
    "R write.csv": '"","x"\n"1",0.1\n"2",-2.5\n"3",3\n',
    "R write.csv2": '"";"x"\n"1";0,1\n"2";-2,5\n"3";3\n',
    "R write.table": '"fitness" "age"\n"1" 0.1 7\n"2" -2.5 8\n"3" 3 9\n',
    "unnamed last column": "fitness,\n0.1,0\n-2.5,1\n3,2\n",
    "savetxt with numbered names": "# x1 fitness\n7 0.1\n8 -2.5\n9 3\n",
    "Excel sep": "sep=;\nid;fitness\n1;0,1\n2;-2,5\n3;3\n",
    "Excel sep of any kind": "sep=:\nid:fitness\n1:0.1\n2:-2.5\n3:3\n",
    "Excel column with decimal commas": "Fitness\n0,1\n-2,5\n3\n",
    "quoted decimal commas": '"0,1"\n"-2,5"\n"3"\n',
    "tabs and decimal commas": "a\t0,1\nb\t-2,5\nc\t3\n",
    "title": "Run 3, final\n\nid,fitness\n1,0.1\n2,-2.5\n3,3\n",
    "padded title": "Results;;\n;;\nname;score;\na;0,1;\n;;\nb;-2,5;\nc;3;\n",
    "title that says fitness": "Fitness,\nname,score\na,0.1\nb,-2.5\nc,3\n",
    "title over one column": "Run 3, final\nfitness\n0.1\n-2.5\n3\n",
    "title with a year": "2024\nid,fitness\n1,0.1\n2,-2.5\n3,3\n",
    "quoted cells": 'name,fitness\n"a, ""b""","0.1"\n"c\n# d\n4,5" , -2.5\n5" disk,3\n',
    "semicolons inside cells": "genome,fitness\n1;0;1,0.1\n0;0;1,-2.5\n1;1;1,3\n",
    "spaces inside cells": "genome,fitness\n1 0 1,0.1\n0 0 1,-2.5\n1 1 1,3\n",
    "numbers with a hash": "#,fitness\n#1,0.1\n#2,-2.5\n#3,3\n",
    "remark left out": "id,fitness,remark\n1,0.1\n2,-2.5,worst\n3,3\n",
    "methods": "method,fitness\nmean,0.1\nmax,-2.5\nmode,3\n",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_values_without_a_word(read, capsys, layout):
    assert read(LAYOUTS[layout], "values.csv") == VALUES
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac-roman"],
)
def test_encodings_and_line_ends(read, encoding, newline):
    text = "fitness;Größe\n0,1;1\n-2,5;2\n3;3\n".replace("\n", newline)
    assert read(text.encode(encoding)) == VALUES


def test_a_code_page_with_bytes_that_windows_1252_lacks(read):
    assert read("名前,値\nあ,0.1\n、,-2.5\nう,3\n\x1a".encode("cp932")) == VALUES


@pytest.mark.parametrize(
    ("text", "hints", "expected"),
    [
        ("5", {}, "5"),
        ("0\n1\n1\n1\n5\n", {}, "0 1 1 1 5"),
        ("100,200,300", {}, "100 200 300"),
        ("100 200 300", {}, "100 200 300"),
        ("1.234\n2.345\n", {}, "1.234 2.345"),
        ("id,fitness\n7,3\n", {}, "3"),
        ("a;0,125\nb;1,234\n", {}, "0.125 1.234"),
        ("a;1.234,5\nb;2.000\n", {}, "1234.5 2000"),
        ('"1,234.5"\n"2,000"\n', {}, "1234.5 2000"),
        ("a;1\xa0234,5\nb;1 000 000\n", {}, "1234.5 1000000"),
        ("1'234.5\n2\n", {}, "1234.5 2"),
        ("1,5\n2,25\n", {"decimal": "comma"}, "1.5 2.25"),
        ("1,5 2,25\n", {"decimal": "comma"}, "1.5 2.25"),
        ("1,5\n2,25\n", {"column": "2"}, "5 25"),
        ("1,5", {"delimiter": ","}, "1 5"),
        ("1,234\n2,345\n", {"decimal": "point"}, "1234 2345"),
        ("1,234\n2,345\n", {"decimal": "comma"}, "1.234 2.345"),
        ("1.234,5\n2.000\n", {"decimal": "comma"}, "1234.5 2000"),
        ("1 234\n2 345\n", {"delimiter": "none"}, "1234 2345"),
        ("1 2\n3 4\n", {"column": "2"}, "2 4"),
        ("1,5\t2,5\n3,5\t4,5\n", {"column": "2"}, "2.5 4.5"),
        ("a,b\n1,2\n3,4\n", {"column": "B"}, "2 4"),
        ("a,A\n1,2\n3,4\n", {"column": "A"}, "2 4"),
        ("fitness,b\n1,2\n3,4\n", {"column": "2"}, "2 4"),
        (",0,1\n0,5,6\n1,7,8\n", {"column": "1"}, "6 8"),
        ("# a b\n1 2\n3 4\n", {"column": "a"}, "1 3"),
        ("0\n0.5\n1.0\n", {"header": 1}, "0.5 1"),
        ("0\n0.5\n1.0\n", {"header": 0}, "0 0.5 1"),
        ("Results 2024\n0 1 5\n", {"header": 1}, "0 1 5"),
        ("f1\n2\n3\n", {"header": 1}, "2 3"),
        ('"odd\nseed,42\nid,fitness\n1,5\n2,6\n', {"header": 3}, "5 6"),
        ("a,1\nb,2\nTotal,3\n", {"last_line": 2}, "1 2"),
        ("a,1\nb,2\nTotal,3\n", {"last_line": 3}, "1 2 3"),
    ],
)
def test_what_the_file_or_an_option_settles(read, capsys, text, hints, expected):
    assert read(text, **hints) == list(map(Fraction, expected.split()))
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("name", "text", "expected", "note"),
    [
        ("a.csv", "gen,score\n1,\n2,\n", "1 2", r"column 2 \('score'\) is empty"),
        ("a.csv", "0\n1\n5\n", "0 1 5", "line 1: '0' .* pandas .* --header 1"),
        ("a.txt", "0\n0.5\n1.5\n", "0 0.5 1.5", "line 1: '0' .* pandas .* --header 1"),
        ("a.txt", "1\n2\n3\n4\n10\n", "1 2 3 4 10", "line 5: '10' is the sum .* --last-line 4"),
        ("a.csv", "a;1,125\nb;2,375\n", "1.125 2.375", "line 1: '1,125' .* --decimal point"),
        ("a.csv", "a\nb,2\nc,3\n", "2 3", "line 1: 'a' is read as a title"),
        ("a.csv", "My run\nscore\n1\n2\n", "1 2", "line 2: 'score' is read as the header"),
    ],
)
def test_a_likely_reading_comes_with_a_note(read, capsys, name, text, expected, note):
    assert read(text, name) == list(map(Fraction, expected.split()))
    pytest.LineMatcher(capsys.readouterr().err.splitlines()).re_match_lines(
        [f"fuss: note: .*{note}"]
    )


@pytest.mark.filterwarnings("ignore::UserWarning")
@given(
    st.lists(st.decimals(-(10**6), 10**6, places=2), min_size=1, max_size=6),
    st.sampled_from([(",", "."), (";", "."), (";", ","), ("\t", "."), ("\t", ","), (" ", ".")]),
    st.permutations(["id", "fitness", "age"]),
    st.sampled_from(["", "Results\n", "# saved today\n", "Run 7 of 9, final\n\n"]),
    st.sampled_from(["{}", '"{}"']),
)
def test_any_table_with_a_fitness_column_is_read_back(values, marks, names, title, quoting):
    delimiter, decimal = marks
    cells = [{"id": k, "age": 7, "fitness": value} for k, value in enumerate(values)]
    rows = [names, *([str(row[name]).replace(".", decimal) for name in names] for row in cells)]
    text = title + "\n".join(delimiter.join(map(quoting.format, row)) for row in rows)
    assert values_in(text.encode(), True, Hints(), exact) == list(map(Fraction, values))
