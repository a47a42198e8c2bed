import json
import math
import pickle
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

import lotka
from python_support import LOGISTIC


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("1 + 1", 2),
        ("1/4", 0.25),
        ("2^62 + 1", 2**62 + 1),
        ("6.02e23", 6.02e23),
        ("[Inf, -Inf, 0/0]", [math.inf, -math.inf, math.nan]),
        ("[1 < 2, 2 < 1, unknown]", [True, False, None]),
        ('"Lynx ≠ hare"', "Lynx ≠ hare"),
        ("[[1, 2], [], [3]]", [[1, 2], [], [3]]),
        ('table(site=["a", "b"], float=[1, 2.5])', {"site": ["a", "b"], "float": [1, 2.5]}),
        ("1..3", {"from": 1, "to": 3}),
        ("1\nx = 2", None),
        ("# nothing", None),
    ],
)
def test_values_are_plain_data(interpreter, code, expected):
    assert repr(interpreter.eval(code)) == repr(expected)


def test_a_centre_has_imaginary_eigenvalues(interpreter):
    interpreter.eval("model lv\n dN/dt = 4*N - N*P\n dP/dt = N*P - P\nend")
    eigenvalues = interpreter.eval("equilibrium(lv).eigenvalues")
    assert sorted(eigenvalues, key=lambda z: z.imag) == pytest.approx([-2j, 2j])


def test_a_run_is_a_dict_of_its_fields(interpreter):
    run = interpreter.eval(LOGISTIC + "simulate(logistic, to=2, every=1)")
    assert run["N"] == pytest.approx([10 / (1 + 9 * math.exp(-t)) for t in range(3)], rel=1e-5)


@pytest.mark.parametrize("result", ["logistic", "equilibria(logistic)", "analyse(logistic)", "simulate(logistic)"])
def test_results_agree_with_the_command_line(interpreter, program, result):
    printed = subprocess.check_output([program, "eval", "--json", "-e", LOGISTIC + result])
    as_json = json.dumps(interpreter.eval(LOGISTIC + result))
    assert json.loads(as_json, parse_constant=lambda not_finite: None) == json.loads(printed)


def test_a_mistake_has_its_place_and_loses_nothing(interpreter):
    with pytest.raises(lotka.Error) as raised:
        interpreter.eval("hares = 3\n1 + hare")
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.line, error.column) == (2, 5)
    assert "hare" in error.message
    assert "hares" in error.hint
    assert "1 + hare\n        ^" in str(error)
    assert interpreter.eval("hares") == 3


@pytest.mark.parametrize("statement", ['claim "so": 1 > 2', 'refute "so": 1 < 2', 'claim "so": unknown'])
def test_a_failed_claim_is_raised_once_the_rest_has_run(interpreter, statement):
    with pytest.raises(lotka.Error) as raised:
        interpreter.eval(f'claim "fine": true\n{statement}\nafter = 1')
    assert raised.value.line == 2
    assert interpreter.eval("after") == 1


def test_only_print_prints(interpreter, capsys):
    interpreter.eval('1\nprint("hello")\nclaim "fine": true\n2')
    assert capsys.readouterr() == ("hello\n", "")


def test_a_warning_points_at_the_caller(interpreter):
    interpreter.set("d", {"α": [1], "alpha": [2]})
    with pytest.warns(lotka.LotkaWarning, match="<lotka>:1:3") as caught:
        interpreter.eval("d.alpha")
    assert caught[0].filename == __file__


def test_interpreters_share_no_names(interpreter):
    interpreter.eval("K = 1")
    with pytest.raises(lotka.Error, match="K"):
        lotka.Interpreter().eval("K")


def test_files_follow_the_current_folder(interpreter, tmp_path, monkeypatch):
    for count in (1, 2):
        folder = tmp_path / f"site é{count}"
        folder.mkdir()
        (folder / "counts.csv").write_text(f"Year,N\n1990,{count}\n")
        monkeypatch.chdir(folder)
        assert interpreter.eval('read("counts.csv").N') == [count]


def test_each_thread_gets_its_own_answer(interpreter):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda n: interpreter.eval(f"{n}^2"), range(100))) == [n * n for n in range(100)]
