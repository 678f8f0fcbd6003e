"""Writes scipy.tsv: each test's statistic and p-value by NumPy and SciPy, on numbers made here.

python3 scipy_pins.py > scipy.tsv
"""

import math

import numpy as np
from scipy import stats


def minstd(seed, count):
    values = np.empty(count)
    for index in range(count):
        seed = seed * 48271 % (2**31 - 1)
        values[index] = seed / (2**31 - 1)
    return values


def fit(cells, chances):
    """Pearson's test, merging from the left until each cell expects 5."""
    observed, expected, pending = [], [], np.zeros(2)
    for pair in zip(np.bincount(cells, minlength=len(chances)), np.multiply(chances, len(cells))):
        pending += pair
        if pending[1] >= 5:
            observed.append(pending[0])
            expected.append(pending[1])
            pending = np.zeros(2)
    observed[-1] += pending[0]
    expected[-1] += pending[1]
    return stats.chisquare(observed, expected)


def even(cells, count):
    return fit(cells, [1 / count] * count)


def normal(value, mean, variance):
    z = (value - mean) / math.sqrt(variance)
    return z, stats.norm.sf(z)


def stirling(n, k):
    return sum((-1) ** j * math.comb(k, j) * (k - j) ** n for j in range(k + 1)) // math.factorial(k)


def results(u):
    n = len(u)
    groups = lambda size: u[: n // size * size].reshape(-1, size)
    cell = lambda values, count: (values * count).astype(int)
    changes = lambda signs: np.flatnonzero(np.diff(signs.astype(int)))
    gaps = lambda hits: np.diff(np.flatnonzero(hits), prepend=-1) - 1
    geometric = [0.1 * 0.9**k for k in range(20)] + [0.9**20]
    digits = np.stack([cell(u, 10**place) % 10 for place in (1, 2, 3)], 1).ravel()

    yield "frequency", even(cell(u, 100), 100)
    yield "low-tail", fit(np.minimum(cell(u, 1000), 100), [0.001] * 100 + [0.9])
    yield "high-tail", fit(np.minimum(999 - cell(u, 1000), 100), [0.001] * 100 + [0.9])
    yield "digits", even(digits, 10)
    yield "serial", even(cell(groups(2), 10) @ [10, 1], 100)
    yield "uniformity:dim=4:cells=3", even(cell(groups(4), 3) @ [27, 9, 3, 1], 81)
    for lag in (1, 7, 35000):
        yield f"correlation:lag={lag}", stats.pearsonr(u[:-lag], u[lag:], alternative="greater")
    c = np.mean(u[:-2] * u[2:])
    yield "autocorrelation:lag=2", (c, normal(c, 1 / 4, 13 / 144 / (n - 2))[1])
    yield "runs-up-down", normal(len(changes(np.diff(u) > 0)) + 1, (2 * n - 1) / 3, (16 * n - 29) / 90)
    yield "runs-above-below", normal(len(changes(u >= 0.5)) + 1, (n + 1) / 2, (n - 1) / 4)
    lengths = np.diff(changes(u >= 0.5), prepend=-1, append=n - 1)
    yield "above-below-lengths", fit(lengths - 1, [0.5**k for k in range(1, 60)])
    yield "gap:longest=20", fit(np.minimum(gaps(u < 0.1), 20), geometric)
    yield "digit-gap:longest=20", fit(np.minimum(gaps(digits == 0), 20), geometric)
    hands = [len(set(hand)) - 1 for hand in cell(groups(5), 10)]
    yield "poker", fit(hands, [math.perm(10, r) * stirling(5, r) / 10**5 for r in range(1, 6)])
    _, orders = np.unique(groups(4).argsort(1) @ [64, 16, 4, 1], return_inverse=True)
    yield "permutation", even(orders, 24)
    yield "maximum", even(cell(groups(5).max(1) ** 5, 100), 100)
    yield "minimum", even(cell((1 - groups(5).min(1)) ** 5, 100), 100)

    sets, held, drawn = [], set(), 0
    for kind in cell(u, 3):
        held, drawn = held | {kind}, drawn + 1
        if len(held) == 3:
            sets.append(min(drawn, 16) - 1)
            held, drawn = set(), 0
    chances = [0, 0] + [6 * stirling(r - 1, 2) / 3**r for r in range(3, 16)]
    yield "coupon:cells=3", fit(sets, chances + [1 - sum(chances)])

    spacings = np.diff(np.sort(cell(groups(512), 2**25)), prepend=0)
    repeats = [min(512 - len(set(year)), 3) for year in spacings]
    yield "birthday:most=3", fit(repeats, [*stats.poisson.pmf(range(3), 1), stats.poisson.sf(2, 1)])


def row(seed, count, test, result):
    print(seed, count, test, repr(float(result[0])), repr(float(result[1])), sep="\t")


print("seed\tcount\ttest\tstatistic\tp_value")
for test, result in results(minstd(1959, 100000)):
    row(1959, 100000, test, result)
short = minstd(1959, 50)
row(1959, 50, "correlation", stats.pearsonr(short[:-1], short[1:], alternative="greater"))
for count in (10, 11, 25, 140, 141, 1000, 2000, 2001, 10**4, 10**5, 10**6):
    for seed in range(1000, 1000 + (12 if count < 10**5 else 2) * 7919, 7919):
        row(seed, count, "ks", stats.kstest(minstd(seed, count), "uniform", method="exact"))
