"""The package gives what the command gives, and what independent programs do."""

import importlib.metadata
import io
import json
import os
import subprocess
from pathlib import Path

import pandas as pd
import pytest

import geomfpop

pytestmark = pytest.mark.filterwarnings("ignore::geomfpop.GeomFpopWarning")

MODELS = [
    "gaussian",
    "poisson",
    "negbin --dispersion 5",
    "variance",
    "meanvar",
    "covariance",
    "trend",
    "exponential",
    "robust",
    "auto",
]


def options_of(words):
    options = {}
    for word in words:
        if word.startswith("--"):
            name = word[2:].replace("-", "_")
            options[name] = True
        else:
            options[name] = word
    return options


def read(source, separator=","):
    return pd.read_csv(source, sep=separator, float_precision="round_trip", skip_blank_lines=False)


@pytest.mark.parametrize(
    ("file", "words"),
    [
        *(("counts.csv", f"--model {model}") for model in MODELS),
        ("signal.csv", "--model regression --lags 2 --min-length 10 --confidence 0.8"),
        ("signal.csv", "--penalty 0.5bic..20bic --method geomfpop"),
        ("signal.csv", "--changes 0..4 --outliers clip --noise hall --separately"),
        ("latency.csv", "--model auto --min-change 15% --min-length 6h"),
        ("latency.csv", "--period 1d --max-gap 2h --outliers despike"),
        ("tumours/tumour1.tsv", "--call"),
        ("cohort/tumour1.tsv", "--preset copy-number"),
    ],
)
def test_changes_and_costs_are_the_commands_to_the_last_bit(file, words, samples, command):
    result = geomfpop.segment(read(samples / file, "\t" if file.endswith("tsv") else ","), **options_of(words.split()))
    expected = command("segment", samples / file, *words.split())
    assert [(one.changepoints, one.cost) for one in result] == [(one["changepoints"], one["cost"]) for one in expected]


def test_a_long_table_gets_the_calls_of_its_files(tumours, samples, command):
    segments = geomfpop.segment(tumours, by=["sample", "chromosome"], call=True, threshold=0.3).segments
    expected = command("segment", samples / "tumours", "--call", "--threshold", "0.3")
    assert segments[["sample", "chromosome", "start", "mean", "call"]].tolist() == [
        (one["sample"], int(one["chromosome"]), segment["start"], segment["means"][0], segment["call"])
        for one in expected
        for segment in one["segments"]
    ]


@pytest.mark.usefixtures("command")
def test_the_version_is_the_commands():
    version = subprocess.check_output(["geomfpop", "--version"], text=True, timeout=100).split("+")[0].strip()
    assert geomfpop.__version__ == importlib.metadata.version("geomfpop") == version


def cases_of_plain_tables():
    """GEOMFPOP_CASES names a folder of JSON files of cases, with their inputs in ../data."""
    folder = os.environ.get("GEOMFPOP_CASES")
    for file in sorted(Path(folder).glob("*.json")) if folder else []:
        for case in json.loads(file.read_text()):
            name = case.get("input", ["a.csv"])[0].removesuffix(".gz")
            has_plain_header = not case.get("text", "").startswith(("#", "NC_"))
            if name.endswith((".csv", ".tsv")) and not name.startswith("formats/") and has_plain_header and "expect" in case:
                yield pytest.param(case, file.parent.parent / "data", id=case["name"])


@pytest.mark.parametrize(("case", "data"), list(cases_of_plain_tables()))
def test_changes_and_costs_are_those_of_independent_programs(case, data):
    if "text" in case:
        table = read(io.StringIO(case["text"]), "\t" if "\t" in case["text"] else ",")
    else:
        table = read(data / case["input"][0], "\t" if ".tsv" in case["input"][0] else ",")
    result = geomfpop.segment(table, **options_of(case["args"]))
    found = list(zip(result, result._names("sample"), result._names("chromosome")))
    assert case.get("partial") or len(found) == len(case["expect"])
    for want in case["expect"]:
        entry = next(one for one in found if (want.get("sample", one[1]), want.get("chromosome", one[2])) == one[1:])
        found.remove(entry)
        got = entry[0]
        if case.get("ties"):
            price = want["penalty"] * (len(want["changepoints"]) - len(got.changepoints))
            assert got.cost == pytest.approx(want["cost"] + price, rel=1e-7)
            continue
        assert got.changepoints == want["changepoints"] if "changepoints" in want else len(got.changepoints) == want["changes"]
        assert "cost" not in want or got.cost == pytest.approx(want["cost"], rel=1e-6, abs=1e-24)
        assert "intervals" not in want or got.intervals == [tuple(interval) for interval in want["intervals"]]
