import datetime
import math
import random
import struct
import sys

import pytest

import lotka
from python_support import need


@pytest.fixture
def pd():
    return need("pandas")


@pytest.fixture
def arrived(interpreter):
    def arrived(value):
        interpreter.set("x", value)
        return interpreter.eval("x")

    return arrived


def test_floats_cross_bit_for_bit(arrived):
    generator = random.Random(1)
    floats = [x for x in struct.unpack("5000d", generator.randbytes(40000)) if not math.isnan(x)]
    floats += [generator.random() for _ in range(5000)] + [5e-324, sys.float_info.max, 2.0**53 + 2, 1e23, math.inf]
    for back in (arrived(floats), arrived({"x": floats})["x"]):
        assert back == floats


def test_a_float_is_the_decimal_that_was_typed(interpreter):
    interpreter.set("r", 0.1)
    assert interpreter.eval("3*r == 3/10") is True


def test_text_never_becomes_code(interpreter, arrived):
    texts = ['"; K = 2; "', "{K = 2}", "{K}", "a\nK = 2\n", "\\", "\x00\x1b[2J ", "$x$", "NA", "1", "🐇"]
    interpreter.eval("K = 1")
    assert arrived(dict.fromkeys(texts, texts)) == dict.fromkeys(texts, texts)
    with pytest.raises(lotka.Error, match="cannot be a name"):
        interpreter.set("K = 2; y", 0)
    assert interpreter.eval("K") == 1


def test_a_dict_of_numbers_has_fields(interpreter):
    interpreter.set("p", {"r": 0.5, "K": 10})
    assert interpreter.eval("p.r*p.K") == 5


@pytest.mark.parametrize(
    ("value", "reason"),
    [({1, 2}, "set"), (b"a", "bytes"), ([print], "builtin"), ({"a": [1], "b": [1, 2]}, '"b" has 2 rows')],
)
def test_what_cannot_cross_is_named(interpreter, value, reason):
    with pytest.raises(lotka.Error, match=f"cannot pass x to Lotka: .*{reason}"):
        interpreter.set("x", value)


def test_a_list_that_holds_itself_is_refused(interpreter):
    loop = []
    loop.append(loop)
    with pytest.raises(lotka.Error, match="nested too deeply"):
        interpreter.set("x", loop)


def test_without_pandas_a_table_is_a_dict_of_lists(interpreter, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    interpreter.set("d", {"N": (1, 2), "t": range(2)})
    assert interpreter.get("d") == {"N": [1, 2], "t": [0, 1]}


def test_a_frame_comes_back_the_same(interpreter, pd):
    frame = pd.DataFrame(
        {
            "Year": [1990, 1991, 2**53 + 1],
            "Hare count (×1000)": [1.5, math.nan, 3.0],
            "site": ["a", None, ""],
            "seen": [True, False, True],
        }
    )
    interpreter.set("d", frame)
    pd.testing.assert_frame_equal(interpreter.get("d"), frame, check_exact=True)
    assert interpreter.eval('d["Hare count (×1000)"][1]') == 1.5
    assert interpreter.eval('d.site[1] == "a"') is True


def test_the_kinds_of_column(arrived, pd):
    frame = pd.DataFrame(
        {
            "counted": pd.array([1, None], dtype="Int64"),
            "mixed": pd.Series([1.5, None], dtype=object),
            "seen": pd.array([True, None], dtype="boolean"),
            "site": pd.Categorical(["a", None]),
            "dose": pd.Categorical([2, None]),
            "day": pd.to_datetime(["2020-03-01", None]),
            "time": [datetime.datetime(2020, 3, 1, 12, 30), datetime.datetime(2020, 3, 1, 13)],
            7: [0, 1],
        }
    )
    assert repr(arrived(frame)) == repr(
        {
            "counted": [1, math.nan],
            "mixed": [1.5, math.nan],
            "seen": [True, None],
            "site": ["a", None],
            "dose": [2, math.nan],
            "day": ["2020-03-01", None],
            "time": ["2020-03-01 12:30:00", "2020-03-01 13:00:00"],
            "7": [0, 1],
        }
    )


def test_an_index_is_kept_if_it_means_something(arrived, pd):
    columns = {"site": ["a", "b"], "Year": [1990, 1991], "N": [4, 6]}
    frame = pd.DataFrame(columns)
    assert arrived(frame[frame.N > 5]) == {"site": ["b"], "Year": [1991], "N": [6]}
    assert arrived(frame.set_index(["site", "Year"])) == columns
    assert arrived(frame.set_index("Year", drop=False)) == columns
    assert arrived(pd.DataFrame({"N": [4]}, index=["a"])) == {"index": ["a"], "N": [4]}
    assert arrived(frame.groupby("site").agg({"N": ["max"]})) == {"site": ["a", "b"], "N_max": [4, 6]}


def test_columns_of_one_name_are_refused(interpreter, pd):
    with pytest.raises(lotka.Error, match='two columns are called "N"'):
        interpreter.set("d", pd.DataFrame([[1, 2]], columns=["N", "N"]))


def test_arrays_scalars_and_series(arrived, pd):
    np = need("numpy")
    assert arrived(np.arange(4).reshape(2, 2)) == [[0, 1], [2, 3]]
    scalars = [np.float32(0.1), np.float64(0.1), np.longdouble(0.5), np.uint8(3), np.True_, np.complex64(1j)]
    assert arrived(scalars) == [13421773 / 2**27, 0.1, 0.5, 3, True, 1j]
    assert arrived(np.array(["2020-03-01"], dtype="datetime64[ns]")) == ["2020-03-01"]
    assert arrived(np.array([(1, "a")], dtype=[("N", int), ("site", "U1")])) == {"N": [1], "site": ["a"]}
    assert arrived(pd.Series([4, 6], index=["a", "b"])) == [4, 6]
    with pytest.raises(lotka.Error, match="timedelta"):
        arrived(np.timedelta64(1, "ns"))


def test_a_frame_may_be_far_larger_than_a_cell(interpreter, pd):
    rows = 300_000
    frame = pd.DataFrame({"i": range(rows), "x": need("numpy").random.default_rng(1).random(rows)})
    interpreter.set("d", frame)
    assert interpreter.eval("sum(d.i)") == rows * (rows - 1) // 2
    pd.testing.assert_frame_equal(interpreter.get("d"), frame, check_exact=True)
