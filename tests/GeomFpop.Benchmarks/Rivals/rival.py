"""Times an installed Python package for the benchmark `versus`. Engine/Rival.cs says what it is given and what it prints.

Usage: python rival.py geomfpop|skchange|ruptures {file} {p} {penalty}
"""

import importlib
import sys
import time
import warnings

import numpy as np

name, file, columns, penalty = sys.argv[1], sys.argv[2], int(sys.argv[3]), float(sys.argv[4])
data = np.asfortranarray(np.fromfile(file).reshape(-1, columns))
package = importlib.import_module("skchange.detectors" if name == "skchange" else name)
solve = {
    "geomfpop": lambda: package.segment(data, sigma=1, penalty=penalty).changepoints,
    "skchange": lambda: package.FPOP(penalty).fit(data).predict(data).tolist(),
    "ruptures": lambda: package.KernelCPD("linear", min_size=1).fit_predict(data, pen=penalty)[:-1],
}[name]

# The first run is not counted, as it may compile.
warnings.simplefilter("ignore")
solve()
times: list[float] = []
while sum(times) < 1:
    start = time.perf_counter()
    changes = solve()
    times.append(time.perf_counter() - start)
print(f"seconds={min(times)} changes={len(changes)} sum={sum(changes)}")
