"""Runs, their input, and how they fail."""
import json
import math
import os
import pickle
import signal
import subprocess
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest

import bifmap

FLIP = {"model": "logistic", "continuation": {"parameter": "r", "range": [2, 3.2]}}


def test_a_dict_gives_the_closed_form_and_writes_nothing() -> None:
    result = bifmap.run(FLIP)
    point, = result.summary["special_points"]
    assert (point["type"], point["parameters"]["r"]) == ("PD", pytest.approx(3, abs=1e-14))
    branch = result.table("branch-1")
    np.testing.assert_allclose(branch["x"], 1 - 1 / branch["r"], rtol=1e-13)
    assert os.listdir() == []
    assert pickle.loads(pickle.dumps(result)).summary == result.summary


def test_a_file_with_set_and_out() -> None:
    Path("my run.yaml").write_text("model: logistic\norbit: {steps: 200}\n")
    result = bifmap.run(Path("my run.yaml"), {"r": np.float64(3.9), "x": Fraction(1, 3)}, "out",
                        figures=False)
    assert json.loads(Path("out/summary.json").read_text()) == result.summary
    written = [float(row.split(",")[1]) for row in Path("out/orbit.csv").read_text().split()[1:]]
    assert list(result.table("orbit.csv")["x"]) == written
    assert written[:2] == [1 / 3, pytest.approx(3.9 * 2 / 9, rel=1e-15)]


def test_python_values() -> None:
    Path("m.yaml").write_text("parameters: {s: [1, 1]}\nequations: {NA: 's[1]*NA + s[2]'}\n")
    description = "a\u2028b \x85 🐟 \"µ\" \\ \t {x: [1} # \x7f"
    result = bifmap.run({
        "model": Path("m.yaml"), "description": description, "start": pd.Series({"NA": 1e-20}),
        "bounds": {"NA": (-math.inf, np.inf)},
        "sweep": {"parameter": "s[2]", "values": np.array([1, 2.5]), "steps": np.int64(8)},
        "orbit": {"steps": 1, "perturb": np.float32(0.5)},
        "continuation": {"parameter": "s[2]", "range": range(1, 3), "switch_branches": np.True_},
    }, set={"s": np.array([0.5, 2])})
    assert result.summary["description"] == description
    assert list(result.table("orbit")["NA"]) == [1e-20, 2]
    assert list(result.table("sweep-states")["NA"]) == pytest.approx([2, 5], rel=1e-14)
    assert set(result.table("orbit-neighbours")["perturbed"]) == {"NA"}


@pytest.mark.parametrize("change, message", [
    ({"continuation": {"parameter": "q", "range": [1, 2]}},
     r"^run\['continuation'\]\['parameter'\]: .*'q'"),
    ({"model": {"equations": {"x": "2*x +"}}}, r"^run\['model'\]\['equations'\]\['x'\]: "),
    ({"start": {"x": math.nan}}, r"^run\['start'\]\['x'\]: the value is NaN"),
    ({"start": [1j]}, r"^run\['start'\]\[0\]: .* complex"),
    ({"start": {"x": math.inf}}, r"^run\['start'\]\['x'\]: "),
    ({"model": {"equations": {"x": lambda x: x}}}, "type function"),
])
def test_bad_input_names_its_keys(change: dict[str, Any], message: str) -> None:
    with pytest.raises(bifmap.InputError, match=message):
        bifmap.run({**FLIP, **change})


def test_other_bad_input() -> None:
    Path("bad.yaml").write_text("model: logistic\norbit: {stepz: 3}\n")
    endless: list[Any] = []
    endless.append(endless)
    for arguments, message in [(["bad.yaml"], "bad.yaml:2:9: .*stepz"), (["no.yaml"], "no.yaml"),
                               (["bad.yaml\0"], "NUL"), ([FLIP, {"rr": 1}], "rr"),
                               ([{"start": endless}], "nested"), ([{}], "model")]:
        with pytest.raises(ValueError, match=message):
            bifmap.run(*arguments)
    with pytest.raises(ValueError, match="no table 'orbit'; it has branch-1"):
        bifmap.run(FLIP).table("orbit")


def test_a_failed_analysis_keeps_the_others() -> None:
    with pytest.raises(bifmap.NotComputedError) as caught:
        bifmap.run({"model": {"parameters": {"a": 1}, "equations": {"x": "x + a"}}, "start": [0],
                    "continuation": {"parameter": "a", "range": [1, 2]}, "orbit": {"steps": 2}})
    assert list(caught.value.result.table("orbit")["x"]) == [0, 1, 2]


def test_every_run_warns_with_its_code() -> None:
    with warnings.catch_warnings(record=True) as seen:
        warnings.simplefilter("default")
        for _ in range(2):
            result = bifmap.run(FLIP, set={"r": 1.5})
    assert [(w.category, w.message.code, w.filename) for w in seen] == 2 * [
        (bifmap.BifmapWarning, "value_outside_range", __file__)]
    assert "value_outside_range" in repr(result) and "value_outside_range" in result._repr_html_()


def test_html_keeps_text_as_text() -> None:
    page = bifmap.run({**FLIP, "description": "<b>prey & hunter</b>"})._repr_html_()
    assert "&lt;b&gt;prey &amp; hunter" in page and "<b>" not in page and "flip (PD)" in page


def test_ctrl_c_ends_an_endless_run() -> None:
    def press() -> None:
        while not any(t.name == "bifmap" and t.is_alive() for t in threading.enumerate()):
            over.wait(0.01)
        if not over.wait(0.2):
            os.kill(os.getpid(), signal.SIGINT)

    over = threading.Event()
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=press, daemon=True).start()
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            bifmap.run({"model": "logistic", "parameters": {"r": 3.9},
                        "orbit": {"transient": 10**14}})
    finally:
        over.set()
        signal.signal(signal.SIGINT, before)
    assert caught.value.result.summary["interrupted"]
    assert bifmap.run(FLIP).summary["interrupted"] is False


def test_runs_on_several_threads() -> None:
    def flip(b: float) -> float:
        result = bifmap.run({"model": "henon", "parameters": {"a": 0.1, "b": b}, "start": [1, 0],
                             "continuation": {"parameter": "a", "range": [0.1, 0.8]}})
        return result.summary["special_points"][0]["parameters"]["a"]

    values = [0.1, 0.2, 0.3, 0.4]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(flip, values)) == pytest.approx(
            [0.75 * (1 - b)**2 for b in values], rel=1e-13)


def test_the_standard_library_is_enough(python_environment: dict[str, str]) -> None:
    script = (f"import bifmap; r = bifmap.run({FLIP}); r._repr_html_(); print(r.plots); "
              "r.table('branch-1')")
    ran = subprocess.run([sys.executable, "-S", "-c", script], env=python_environment, text=True,
                         capture_output=True)
    assert ran.stdout == "['diagram', 'multipliers']\n"
    assert "ImportError: bifmap needs pandas" in ran.stderr


def test_a_decimal_keeps_its_digits_for_a_proof() -> None:
    typed = "0.12345678901234567890123"
    run = {"model": {"parameters": {"a": 1}, "equations": {"x": "a*x"}}, "bounds": {"x": [-1, 1]},
           "fixed_points": {}, "certify": {"complete": True}}
    result = bifmap.run(run, {"a": Decimal(typed)})
    assert f"a = {typed}," in result.summary["completeness"]["statement"]
