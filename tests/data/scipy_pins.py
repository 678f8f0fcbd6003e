"""Writes scipy.tsv: each test's statistic and p-value by NumPy and SciPy, on numbers made here.

python3 scipy_pins.py > scipy.tsv
python3 scipy_pins.py decisions > scipy_decisions.tsv
"""

import math
import sys
from collections import Counter
from fractions import Fraction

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


def runs_about(u, centre):
    above = u[u != centre] > centre
    n, pairs = len(above), 2 * int(above.sum()) * int((~above).sum())
    return normal(np.count_nonzero(np.diff(above)) + 1, pairs / n + 1, pairs * (pairs - n) / (n * n * (n - 1)))


def rank(rows):
    """Of a matrix over GF(2), whose rows are integers."""
    basis = []
    for row in rows:
        for other in basis:
            row = min(row, row ^ other)
        basis += [row] * (row > 0)
    return len(basis)


def chance_of_rank(size, r):
    """Matrices of that rank, counted exactly, over all that there are."""
    count = math.prod(Fraction((2**size - 2**i) ** 2, 2**r - 2**i) for i in range(r))
    return float(count / 2 ** (size * size))


def complexity(bits):
    """Berlekamp and Massey's method as the books give it, with the register's polynomial as an integer."""
    now, before, length, changed, latest = 1, 1, 0, -1, 0
    for at, bit in enumerate(bits):
        latest = latest << 1 | int(bit)
        if (now & latest).bit_count() % 2:
            mended = now ^ before << (at - changed)
            if 2 * length <= at:
                before, length, changed = now, at + 1 - length, at
            now = mended
    return length


def blocks_of_complexity(size, length):
    return 2 ** min(2 * size - 2 * length, 2 * length - 1) if length else 1


every_block = Counter(complexity(f"{block:011b}") for block in range(2**11))
assert every_block == {length: blocks_of_complexity(11, length) for length in range(12)}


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

    taken = u[2::7]
    last = len(taken) - 2
    rho = np.mean(taken[:-1] * taken[1:]) - 0.25
    yield "autocorrelation:lag=7:start=3", normal(rho, 0, (13 * last + 7) / (12 * (last + 1)) ** 2)
    yield "runs-mean", runs_about(u, np.mean(u))
    yield "runs-above-below:threshold=0.495:sides=counted", runs_about(u, 0.495)
    yield "runs-median", runs_about(u, np.median(u))
    for places in (3, 4, 5):
        hand = lambda number: tuple(sorted(Counter(f"{number:0{places}}").values(), reverse=True))
        every = Counter(map(hand, range(10**places)))
        hands = sorted(every)
        dealt = [hands.index(hand(number)) for number in cell(u, 10**places)]
        yield f"digit-poker:places={places}", fit(dealt, [every[each] / 10**places for each in hands])

    points = lambda dim, side: np.sort(cell(groups(dim), side) @ side ** np.arange(dim - 1, -1, -1))
    for dim, side in ((2, 2**20), (7, 32), (11, 10)):
        spacings = np.diff(points(dim, side))
        repeats = len(spacings) - len(set(spacings))
        yield f"spacings:dim={dim}:cells={side}", (repeats, stats.poisson.sf(repeats - 1, (n // dim) ** 3 / 4 / side**dim))
    for dim, side in ((2, 4096), (6, 10)):
        count, cells = n // dim, side**dim
        collisions = count - len(set(points(dim, side)))
        mean = count + cells * math.expm1(count * math.log1p(-1 / cells))
        yield f"collisions:dim={dim}:cells={side}", (collisions, stats.poisson.sf(collisions - 1, mean))
    for size, bits in ((8, 1), (32, 31), (64, 16), (130, 24)):
        each = -(-size // bits)
        row = lambda numbers: int("".join(f"{number:0{bits}b}" for number in numbers)[:size], 2)
        matrices = cell(groups(size * each), 2**bits).reshape(-1, size, each)
        short = [min(size - rank(map(row, matrix)), 3) for matrix in matrices]
        chances = [chance_of_rank(size, size - less) for less in range(3)]
        yield f"rank:size={size}:bits={bits}", fit(short, chances + [1 - sum(chances)])
    for size, place in ((500, 1), (101, 7)):
        kind = lambda length: int(np.clip(length - (size + 1) // 2, -3, 3)) + 3
        chances = np.zeros(7)
        for length in range(size + 1):
            chances[kind(length)] += blocks_of_complexity(size, length) / 2**size
        found = [kind(complexity(block)) for block in cell(groups(size), 2**place) % 2]
        yield f"linear-complexity:size={size}:place={place}", fit(found, chances)


def decisions():
    """The count, the test, the level, and the critical values above and below."""
    for alpha in (0.2, 0.05, 0.01, 1e-6):
        for cells in (2, 10, 100, 2000):
            yield 20000, f"frequency:cells={cells}", alpha, stats.chi2.isf(alpha, cells - 1), "-"
        for count in (1, 5, 20, 100, 2000, 20000):
            yield count, "ks", alpha, stats.kstwo.isf(alpha, count), "-"
        z = stats.norm.isf(alpha / 2)
        yield 100, "runs-up-down", alpha, z, -z
        deviation = math.sqrt(13 * 999 - 6) / (12 * 999)
        yield 1000, "autocorrelation", alpha, 0.25 + z * deviation, 0.25 - z * deviation
        for count in (12, 500):
            t = stats.t.isf(alpha / 2, count - 3)
            r = t / math.sqrt(count - 3 + t * t)
            yield count, "correlation", alpha, r, -r
        yield 20000, "spacings:bits=17", alpha, stats.poisson.isf(alpha, 10**12 / 2**36), "-"
        mean = 10**4 + 2**20 * math.expm1(10**4 * math.log1p(-(2**-20)))
        yield 20000, "collisions:bits=10", alpha, stats.poisson.isf(alpha / 2, mean), stats.poisson.ppf(alpha / 2, mean)


def row(seed, count, test, result):
    print(seed, count, test, repr(float(result[0])), repr(float(result[1])), sep="\t")


if sys.argv[1:] == ["decisions"]:
    print("count\ttest\talpha\tcritical_value\tlower_critical_value")
    for decision in decisions():
        print(*decision, sep="\t")
    sys.exit()

print("seed\tcount\ttest\tstatistic\tp_value")
for test, result in results(minstd(1959, 100000)):
    row(1959, 100000, test, result)
short = minstd(1959, 50)
row(1959, 50, "frequency:cells=20:merge=no", stats.chisquare(np.histogram(short, 20, (0, 1))[0]))
rho = np.mean(short[9:30:20] * short[29::20]) - 0.25
row(1959, 50, "autocorrelation:lag=20:start=10", normal(rho, 0, (13 + 7) / 24**2))
row(1959, 50, "correlation", stats.pearsonr(short[:-1], short[1:], alternative="greater"))
for count in (10, 11, 25, 140, 141, 1000, 2000, 2001, 10**4, 10**5, 10**6):
    for seed in range(1000, 1000 + (12 if count < 10**5 else 2) * 7919, 7919):
        row(seed, count, "ks", stats.kstest(minstd(seed, count), "uniform", method="exact"))
