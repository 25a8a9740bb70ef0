"""Text files that are refused, and what the message must say."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fuss_spec import FussError, LimitError
from fuss_spec.cli.files import read_fitness, values_in
from fuss_spec.cli.files.hints import Hints
from fuss_spec.model.numbers import exact

REFUSALS = [
    ("", "no fitness values"),
    ("\n# nothing\n", "no fitness values"),
    ("id,fitness\n", "no fitness values"),
    ("1\n2\nabc\n3\n", "line 3: fitness at position 2 is not a finite number: 'abc'"),
    ("1 2 x 4", "line 1: fitness at position 2 .* 'x'"),
    ("x 2 3", "line 1: fitness at position 0 .* 'x'"),
    ("1,,3", "line 1: fitness at position 1 is missing"),
    ("nan\n1\n2\n", "line 1: .* 'nan'"),
    ("NA\n1\n2\n", "line 1: .* 'NA'"),
    ("#N/A\n1\n2\n", "line 1: .* '#N/A'"),
    ("1\n#DIV/0!\n2\n", "line 2: .* '#DIV/0!'"),
    ("1\n-inf\n", "line 2: .* '-inf'"),
    ("1\n1/0\n", "line 2: .* '1/0'"),
    ("1\n1e999999999\n", "line 2: .* past the limit of 10,000 digits"),
    ("1\n" + "9" * 200_000, "line 2: .* past the limit of 10,000 digits"),
    ('fitness\n1.0\n""\n2.0\n', "line 3: fitness at position 1 is missing"),
    ('""\n1.0\n2.0\n', "line 1: fitness at position 0 is missing"),
    (",fitness\n0,\n1,2\n", "line 2: fitness at position 0 is missing"),
    (",score\n0,\n1,2\n2,3\n", "line 2: fitness at position 0 is missing"),
    ("id,fitness\n1,2\n3\n", "line 3: fitness at position 1 is missing"),
    ("a,\nb,2\nc,3\n", "line 1: fitness at position 0 is missing"),
    ("id,fitness\n1,2\n3\n4\n", "line 3: fitness at position 1 is missing"),
    ("a 1,5\nb 2,5\n", "line 1: 'a 1,5' .* --delimiter space"),
    ("gen,fitness\n1,5\n2,6\n\nSource: me\n", "line 5: 'Source: me' .* --last-line 3"),
    ("True\n1\n2\n", "line 1: 'True'"),
    ("0,1,2\n3,4,5\n", "several columns"),
    ("abc\n", "line 1: 'abc' is not a number"),
    ("about 0.5\n2\n3\n", "line 1: 'about 0.5' .* --header 1"),
    ("name,score\nwho,points\na,1\n", "line 2: 'points' .* --header 2"),
    (",name,fitness\n0,a,1\n1,b,2\n2,Total,3\n", "line 4: 'Total'"),
    ("id,fitness,\n1,2,5,\n2,3,5,\n", "line 2: '1,2,5,' has 3"),
    ("name,fitness\na,oops\nb,2\n", "line 2: 'oops' is not a number"),
    ("name,score\na,oops\nb,2\n", "line 2: 'oops' is not a number"),
    ("name,score\na,\nb,2\n", "line 2: .* missing"),
    ("score\noops\n1\n2\n", "line 2: 'oops' is not a number"),
    ('name,fitness\n"a\nb",1\nc,x\n', "line 4: .* 'x'"),
    *(
        (f"{typo}\n2\n3\n", "line 1: .* mistyped .* --header 1")
        for typo in ["1O", "l.5", "1..2", "q1"]
    ),
    ("1.5 x\n2\n3\n", "line 1: "),
    ("a,l.5\nb,2\nc,3\n", "line 1: 'l.5' .* --header 1"),
    ("0\n0.5\n1.0\n", "line 1: '0' .* pandas .* --header 1 .* --header 0"),
    ("name,0\na,0.5\nb,1.0\n", "line 1: '0' .* pandas"),
    ("1\n2\nfitness\n3\n", "line 1: '1' is above the header on line 3"),
    ("fitness\n1\nfitness\n2\n", "line 3: .* 'fitness'"),
    ("seed,42\nid,fitness\n1,5\n", "line 1: '42' .* --header 2"),
    ("1,5\n2,5\n", "line 1: '1,5' .* --decimal comma .* --delimiter ,"),
    ("1\n2,5\n3\n", "line 2: '2,5' .* --decimal comma"),
    ("1,234\n2,345\n", "line 1: '1,234' .* --decimal point"),
    ("1.234,5\n2.345,6\n", "line 1: '1.234,5' .* --decimal comma"),
    ('a,"1,234"\nb,"2,345"\n', "line 1: '1,234' .* thousands .* --decimal"),
    ("a;1.234\nb;2.345\n", "line 1: '1.234' .* thousands .* --decimal"),
    ("a;1,5\nb;2.345\n", "line 2: '2.345' .* thousands .* --decimal"),
    ("a;1,5\nb;2.5\n", "line 2: '2.5' has another decimal mark than line 1: '1,5'"),
    ("id,fitness\n1,2,5\n2,3,5\n", "line 2: '1,2,5' has 3 .* 2"),
    ("id fitness age\n1 2 3\n2 4\n", "line 3: '2 4' has 2 .* 3"),
    ("id,fitness,age\n1,2,3\n4,5\n", "line 3: '4,5' has 2 .* 3"),
    ("1 2\n3 4\n", "line 1: several columns hold numbers; choose with --column from 1, 2"),
    ("fitness\n5 2\n3 4\n", "line 2: "),
    ("1 2 3\n4 5 6\n7\n", "line 1: several columns"),
    ("a,b\n1,2\n", r"--column from 1 \('a'\), 2 \('b'\)"),
    ("age,score\n1,x\n2,y\n3,4\n", "several columns"),
    ("age,score\n1,12%\n2,15%\n", "several columns"),
    ("age,score\n1,NaN\n2,NaN\n", "several columns"),
    ("id,score\n1,\n2,\n", "no column looks like fitness"),
    (",name\n0,a\n1,b\n", "no column looks like fitness"),
    ("Fitness,fitness\n1,2\n", "give --column a number"),
    ("name,fitness\na,1\nb,2\nTotal,3\n", "line 4: 'Total' .* --last-line 3 .* --last-line 4"),
    ("name,fitness\na,1\nb,2\nMean,1.5\n", "line 4: 'Mean' .* --last-line 3"),
    ("name,fitness\na,1\nSubtotal,1\nb,2\n", "line 3: 'Subtotal'"),
    ("name,fitness\na,1\nb,2\n,3\n", "line 4: '3' is the sum .* --last-line 3"),
    ('name,fitness\na,1\n"b,2\nc,3\n', "line 3: the quotes do not pair up"),
    (b"PK\x03\x04\x14\x00", "zip archive, such as .xlsx.* CSV"),
    (b"\xd0\xcf\x11\xe0\xa1\xb1", r"\.xls"),
    (b"\x80\x04\x95", "pickle"),
    (b"\x89PNG\r\n\x1a\n", "binary data"),
    (bytes(64), "binary data"),
    (b"\xff\xfe1\x002", "damaged utf-16"),
]


@pytest.mark.parametrize(("text", "message"), REFUSALS, ids=lambda text: ascii(text[:30]))
def test_the_message_names_the_file_the_line_and_the_cause(read, capsys, text, message):
    with pytest.raises(FussError, match=rf"values\.csv: .*{message}"):
        read(text, "values.csv")
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("text", "hints", "message"),
    [
        ("a,b\n1,2\n", {"column": "c"}, r"no column 'c'; there are 1 \('a'\), 2 \('b'\)"),
        ("1 2\n3 4\n", {"column": "0"}, "no column '0'"),
        ("\na\n1\n", {"header": 1}, "line 1, which --header names, is blank"),
        ("a;1.5\nb;2\n", {"decimal": "comma"}, "line 1: .* no number with a decimal comma"),
        ("1\n2\n", {"delimiter": "ab"}, "delimiter .* 'ab'"),
        ("[1, 2]", {"column": "a"}, "--column does not apply to JSON"),
    ],
)
def test_an_option_that_does_not_fit_the_file(read, text, hints, message):
    with pytest.raises(FussError, match=message):
        read(text, **hints)


@pytest.mark.parametrize("name", ["missing.csv", "."])
def test_a_path_that_cannot_be_read(tmp_path, name):
    with pytest.raises(FussError, match="cannot read"):
        read_fitness(str(tmp_path / name), Hints())


@pytest.mark.parametrize("piece", ["1\n", "1,", "1 ", "\n\n"])
def test_too_many_values_are_refused(read, piece):
    with pytest.raises(LimitError, match="too many"):
        read(piece * 2_100_000)


PIECES = [*'0125,,;.\n\n\n\t "#-/[]e', "fitness", "nan", "Total", "sep=", "234", "# ", "\xa0"]


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(max_examples=500)
@given(
    st.lists(st.sampled_from(PIECES), max_size=25).map("".join),
    st.builds(
        Hints,
        column=st.sampled_from([None, None, "2", "e", ""]),
        header=st.sampled_from([None, None, None, 0, 2]),
        delimiter=st.sampled_from([None, None, None, "none", "space", ";"]),
    ),
)
def test_any_text_gives_values_or_a_one_line_refusal(text, hints):
    try:
        values_in(text.encode(), False, hints, exact)
    except FussError as error:
        message = str(error)
    else:
        message = ""
    assert "\n" not in message
