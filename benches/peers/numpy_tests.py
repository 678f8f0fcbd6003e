"""Times one statistic on a file of doubles, or on 10^7 that it makes. It prints the least seconds of three, then the statistic."""

import sys
import time

import numpy as np
from scipy import stats


def runs(u):
    rises = u[1:] > u[:-1]
    total = np.count_nonzero(rises[1:] != rises[:-1]) + 1
    z = (total - (2 * len(u) - 1) / 3) / np.sqrt((16 * len(u) - 29) / 90)
    return z, stats.norm.sf(z)


def repeats(values):
    values.sort()
    return np.count_nonzero(values[1:] == values[:-1])


def cells_of_pairs(u, bits):
    sides = (u * 2**bits).astype(np.int64)
    return sides[::2] << bits | sides[1::2]


def runs_about(u, centre):
    above = u > centre
    n, count = len(u), np.count_nonzero(above)
    pairs = 2.0 * count * (n - count)
    total = np.count_nonzero(above[1:] != above[:-1]) + 1
    return [(total - pairs / n - 1) / np.sqrt(pairs * (pairs - n) / (n * n * (n - 1.0)))]


TESTS = {
    "frequency": lambda u: stats.chisquare(np.bincount((u * 100).astype(np.intp), minlength=100)),
    "runs-up-down": runs,
    "ks": lambda u: stats.kstest(u, "uniform", method="asymp"),
    "correlation": lambda u: stats.pearsonr(u[:-1], u[1:]),
    "runs-median": lambda u: runs_about(u, np.median(u)),
    "spacings:bits=30": lambda u: [repeats(np.diff(np.sort(cells_of_pairs(u, 30))))],
    "collisions:bits=16": lambda u: [repeats(cells_of_pairs(u, 16))],
}

numbers, times = np.fromfile(sys.argv[2]) if sys.argv[2:] else None, []
for _ in range(3):
    start = time.perf_counter()
    statistic = TESTS[sys.argv[1]](np.random.default_rng(1).random(10**7) if numbers is None else numbers)[0]
    times.append(time.perf_counter() - start)
print(min(times), statistic)
