import json
import shutil
import subprocess
import sys
from pathlib import Path

import matplotlib
import numpy as np
import pandas as pd
import pytest

matplotlib.use("Agg")


@pytest.fixture
def samples():
    return Path(__file__).resolve().parents[2] / "samples"


@pytest.fixture
def steps():
    """300 rows, whose level changes after 100 and after 220."""
    return np.random.default_rng(1).normal(size=300) + np.repeat([0, 6, -3], [100, 120, 80])


@pytest.fixture
def tumours(samples):
    files = sorted((samples / "tumours").glob("*.tsv"))
    return pd.concat([pd.read_csv(file, sep="\t", float_precision="round_trip").assign(sample=file.stem) for file in files])


@pytest.fixture
def command():
    """Runs the geomfpop command, and gives the objects of its JSON lines."""
    if not shutil.which("geomfpop"):
        pytest.skip("the geomfpop command is not on PATH")

    def run(*arguments):
        words = ["geomfpop", *map(str, arguments), "--format", "jsonl"]
        return [json.loads(line) for line in subprocess.check_output(words, timeout=100).splitlines()]

    return run


@pytest.fixture
def run_python():
    """Runs code in a new Python, and gives what it printed."""

    def run(code, **options):
        return subprocess.run(
            [sys.executable, "-c", code], stdout=subprocess.PIPE, text=True, timeout=100, check=True, **options
        ).stdout

    return run
