"""The engine behaves well in its host's process. Each of these would hang or abort if it did not."""

import multiprocessing
import os
import platform
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

import geomfpop

# The unpruned search of three million rows takes hours.
START = """
import os, signal, threading, time
import numpy as np
import geomfpop
noise = np.random.default_rng(1).normal(size=3_000_000)
def endless(): geomfpop.segment(noise, method="op")
def changes(): return geomfpop.segment(noise[:400_000] + np.repeat([0, 9], 200_000)).changepoints
"""


def test_ctrl_c_stops_a_call_and_the_next_one_works(run_python):
    """The timer's thread can only send the signal if the call has released the GIL."""
    code = """
threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
try: endless()
except KeyboardInterrupt: print(changes())
"""
    assert run_python(START + code) == "[200000]\n"


def test_the_data_of_a_stopped_call_outlive_the_engines_use_of_them(run_python):
    """A regression prepares its sums for seconds, without looking whether it should stop."""
    code = """
threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
try: geomfpop.segment(np.tile(noise, 2), model="regression", lags=2, method="op")
except KeyboardInterrupt: pass
while geomfpop._native._frames_in_use:
    geomfpop.segment([1])
    time.sleep(0.1)
print("freed")
"""
    assert run_python(START + code) == "freed\n"


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_calls_work_in_a_pool_after_one_in_the_parent(method, steps):
    geomfpop.segment(steps)
    with multiprocessing.get_context(method).Pool(2) as pool:
        results = pool.map(geomfpop.segment, [np.tile(steps, 1000)] * 4)
    assert [result.changes["changepoint"][:2].tolist() for result in results] == [[100, 220]] * 4


def test_a_child_and_its_child_work_although_a_thread_was_in_a_call_at_each_fork(run_python):
    code = """
import warnings; warnings.simplefilter("ignore")
for generation in range(2):
    threading.Thread(target=endless, daemon=True).start()
    time.sleep(0.3)
    if child := os.fork():
        os._exit(os.waitpid(child, 0)[1] != 0)
    signal.alarm(60)
    print({tuple(changes()) for _ in range(20)}, flush=True)
"""
    assert run_python(START + code) == "{(200000,)}\n" * 2


def test_threads_can_call_at_once(run_python):
    code = "import concurrent.futures as f; print(set(f.ThreadPoolExecutor(4).map(lambda _: changes()[0], range(24))))"
    assert run_python(START + code) == "{200000}\n"


@pytest.mark.skipif(platform.machine() != "x86_64", reason="other processors have one level")
def test_every_processor_level_gives_the_same_bits(run_python):
    code = """
data = noise[:20_000].reshape(-1, 2) + np.repeat([0, 0.3], 5000)[:, None]
print([geomfpop.segment(data, model=model, penalty=9).segments.tobytes().hex() for model in ("gaussian", "meanvar", "trend")])
print(next(line.split("/")[-1] for line in open("/proc/self/maps") if "/engine-" in line), end="")
"""
    runs = [
        run_python(START + code, env={**os.environ, "GEOMFPOP_LEVEL": level}).splitlines() for level in ("base", "x86-64-v3", "")
    ]
    assert runs[0][1] == "engine-base.so"
    assert runs[0][0] == runs[1][0] == runs[2][0]


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize(("spare", "expected"), [(100, "MemoryError\n" * 2), (1000, "[200000]\nMemoryError\n")])
def test_a_limit_on_the_address_space_gives_an_answer_or_a_memory_error(spare, expected, run_python):
    code = f"""
import resource
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + ({spare} << 20),) * 2)
for call in changes, lambda: geomfpop.segment(noise, model="regression", lags=12):
    try: print(call())
    except MemoryError: print("MemoryError")
"""
    assert run_python(START + code) == expected


def test_an_engine_that_is_missing_is_an_error(run_python, tmp_path):
    shutil.copytree(Path(geomfpop.__file__).parent, tmp_path / "geomfpop", ignore=shutil.ignore_patterns("engine-*"))
    code = "import geomfpop\ntry: geomfpop.segment([1])\nexcept RuntimeError as error: print(error)"
    assert run_python(code, cwd=tmp_path).startswith("the engine cannot be loaded, so install the package again")


def test_numpy_is_the_only_library_that_is_imported(run_python):
    code = (
        "import sys, geomfpop; repr(geomfpop.detect([1.5, 2, 9])); print({'pandas', 'polars', 'matplotlib'} & set(sys.modules))"
    )
    assert run_python(code) == "set()\n"
