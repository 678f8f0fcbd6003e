"""Times pandas.read_csv on a file. It prints the least seconds of three, then the count in each eighth of the range.

Its arguments are the file, the bits of its integers or 0 for fractions, and those of read_csv.
"""

import sys
import time

import numpy as np
import pandas as pd

path, bits, arguments = sys.argv[1], int(sys.argv[2]), eval(f"dict({sys.argv[3]})")
times = []
for _ in range(3):
    start = time.perf_counter()
    table = pd.read_csv(path, **arguments)
    times.append(time.perf_counter() - start)

numbers = table.to_numpy().ravel()
eighths = numbers >> (bits - 3) if bits else numbers * 8
print(min(times), np.bincount(eighths.astype(np.intp), minlength=8).tolist())
