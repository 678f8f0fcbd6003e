// The arithmetic. A generator is { kind, radix, width, m, a, c, seed }, in BigInt but for the radix and width, which
// are 0 for a modulus that is no word.

// Below 2^20 a product is under 2^40, so a walk is exact in plain numbers, and takes a moment.
const MOST_WALKED = 2n ** 20n;
const MOST_FACTORED = 2n ** 40n;
const WIDEST = { bits: 128n, digits: 40n };
const LARGEST_MODULUS = 10n ** 40n;

// A sum of products of powers, such as 2^31-1. Throws a sentence if the text is not one.
function readNumber(text) {
  const atom = digits => {
    if (!/^(\d+|0b[01]+|0o[0-7]+|0x[\da-f]+)$/i.test(digits)) throw "write a whole number, such as 109, 5^13 or 0b0101";
    return BigInt(digits);
  };
  const raise = (exponent, base) => {
    if (exponent > 400n || base > LARGEST_MODULUS) throw "that is far too large";
    return base ** exponent;
  };
  const power = factor => factor.split("^").map(atom).reduceRight(raise);
  const product = term => term.split("*").map(power).reduce((all, factor) => all * factor);
  const signed = term => (term[0] === "-" ? -1n : 1n) * product(term.replace(/^[+-]/, ""));
  if (text.length > 300) throw "that is too long";
  const terms = text.replace(/[\s_]/g, "").replaceAll("**", "^").split(/(?=[+-])/);
  const value = terms.map(signed).reduce((all, term) => all + term);
  if (value < 0n) throw "give a number that is 0 or more";
  return value;
}

// From the text of each field. Throws { field, message }.
function readGenerator(fields) {
  const read = (field, least, most, range) => {
    try {
      const value = readNumber(fields[field]);
      if (value < least || value > most) throw `give a number from ${least} to ${range ?? most}`;
      return value;
    } catch (message) {
      throw { field, message };
    }
  };
  const { kind } = fields, radix = { bits: 2, digits: 10, m: 0 }[kind];
  const size = radix ? read("size", 1n, WIDEST[kind]) : read("size", 2n, LARGEST_MODULUS, "10^40");
  const m = radix ? BigInt(radix) ** size : size;
  const hint = field => radix === 2 && /^[01]+$/.test(fields[field]) ? `; for binary, write 0b${fields[field]}` : "";
  const [a, c, seed] = ["a", "c", "seed"].map(field => read(field, 0n, m - 1n, `${m - 1n}${hint(field)}`));
  // A modulus such as 256 is a word, however it was given.
  const base = [2, 10].find(base => /^10+$/.test(m.toString(base))) ?? 0;
  return { kind, radix: base, width: base && m.toString(base).length - 1, m, a, c, seed };
}

function outputs({ m, a, c, seed }, count) {
  let u = seed;
  return Array.from({ length: count }, () => u = (a * u + c) % m);
}

// The generator on a smaller modulus that divides its own: its lowest bits or digits.
function stepper({ a, c }, m) {
  const [multiplier, increment, modulus] = [a % m, c % m, m].map(Number);
  return u => (multiplier * u + increment) % modulus;
}

// Steps from the seed until a state comes back. Gives the steps before the cycle, and the states on it.
function walk(generator, m = generator.m) {
  const step = stepper(generator, m), path = new Uint32Array(Number(m)), metAt = new Int32Array(Number(m)).fill(-1);
  let u = Number(generator.seed % m), steps = 0;
  for (; metAt[u] < 0; u = step(u)) {
    metAt[u] = steps;
    path[steps++] = u;
  }
  return { tail: metAt[u], cycle: path.subarray(metAt[u], steps) };
}

function primesOf(n) {
  const primes = [];
  for (let p = 2; p * p <= n; p++) {
    if (n % p === 0) primes.push(p);
    while (n % p === 0) n /= p;
  }
  return n > 1 ? [...primes, n] : primes;
}

// The period of one bit or digit, or null if the word that ends with it is too wide to walk.
function positionPeriod(generator, position) {
  const m = BigInt(generator.radix) ** BigInt(position + 1), unit = generator.radix ** position;
  if (m > MOST_WALKED) return null;
  const digits = walk(generator, m).cycle.map(u => u / unit);
  let period = digits.length;
  const repeatsAfter = steps => digits.subarray(steps).every((digit, at) => digit === digits[at]);
  for (const prime of primesOf(period)) {
    while (period % prime === 0 && repeatsAfter(period / prime)) period /= prime;
  }
  return period;
}

// Every cycle, as [length, { count, example }] from the longest, and the count of states that are on none.
function census(generator) {
  const states = Number(generator.m), step = stepper(generator, generator.m);
  const metFrom = new Int32Array(states).fill(-1), byLength = new Map();
  let onTails = states;
  for (let start = 0; start < states; start++) {
    let u = start, length = 1;
    if (metFrom[u] >= 0) continue;
    for (; metFrom[u] < 0; u = step(u)) metFrom[u] = start;
    if (metFrom[u] !== start) continue;
    for (let v = step(u); v !== u; v = step(v)) length++;
    if (!byLength.has(length)) byLength.set(length, { count: 0, example: u });
    byLength.get(length).count++;
    onTails -= length;
  }
  return { cycles: [...byLength].sort(([one], [other]) => other - one), onTails };
}

const gcd = (x, y) => y ? gcd(y, x % y) : x;
const powerMod = (x, n, m) => n ? powerMod(x * x % m, n / 2n, m) * (n % 2n ? x : 1n) % m : 1n;

// The theorem that speaks of this generator: { statement, period, conditions }. A condition is [holds, text], and the
// period is the one that the theorem gives if all of them hold.
function theorem(generator) {
  const { radix, width, m, a, c, seed } = generator;
  if (c) return hullDobell(generator);
  if (radix === 2) return {
    statement: "With no increment, the longest period on b bits is 2^(b-2) (IBM, 1959). It is reached when:",
    period: m / 4n,
    conditions: [
      [width >= 3, `the word has at least 3 bits. It has ${width}.`],
      [[3n, 5n].includes(a % 8n),
        `the multiplier is 8t±3, so that it leaves 3 or 5 on division by 8. It leaves ${a % 8n}.`],
      [seed % 2n === 1n, `the seed is odd. It is ${seed}.`],
    ],
  };
  const classes = [3n, 11n, 13n, 19n, 21n, 27n, 29n, 37n, 53n, 59n, 61n, 67n, 69n, 77n, 83n, 91n];
  if (radix === 10) return {
    statement: "With no increment, the longest period on d digits is 5·10^(d-2) (IBM, 1959). It is reached when:",
    period: m / 20n,
    conditions: [
      [width >= 4, `the word has at least 4 digits. It has ${width}.`],
      [classes.some(one => [one, 200n - one].includes(a % 200n)),
        `the multiplier is in one of 32 classes, 200t ± ${classes.join(", ")}. `
          + `It leaves ${a % 200n} on division by 200.`],
      [gcd(seed, 10n) === 1n, `the seed is not a multiple of 2 or 5. It is ${seed}.`],
    ],
  };
  if (m > MOST_FACTORED) return {
    statement: "The theorem needs the factors of m, and this page finds them only up to 2^40.",
    conditions: [],
  };
  const isPrime = BigInt(primesOf(Number(m))[0]) === m;
  const isNeeded = prime => powerMod(a, (m - 1n) / BigInt(prime), m) !== 1n;
  const isRoot = isPrime && a > 0n && primesOf(Number(m - 1n)).every(isNeeded);
  return {
    statement: "With no increment, the period is m - 1, the most that it can be, just when:",
    period: m - 1n,
    conditions: [
      [isPrime, "m is prime."],
      [isRoot, "the multiplier's powers take every value from 1 to m - 1: it is a primitive root."],
      [seed > 0n, "the seed is not 0."],
    ],
  };
}

function hullDobell({ m, a, c }) {
  // What is left of m when every prime of a - 1 has been divided out.
  let rest = m;
  for (let shared; (shared = gcd(a + m - 1n, rest)) > 1n;) rest /= shared;
  return {
    statement: "With an increment, the period is m, and every number occurs (Hull and Dobell, 1962), just when:",
    period: m,
    conditions: [
      [gcd(c, m) === 1n, `c and m have no common factor but 1. Their greatest is ${gcd(c, m)}.`],
      [rest === 1n, `every prime that divides m divides a - 1, which is ${a - 1n}.`],
      [m % 4n > 0n || a % 4n === 1n, "if 4 divides m, then 4 divides a - 1."],
    ],
  };
}

// The least small whole numbers h for which h0·u + h1·u' + h2·u'' is always the same modulo m, if there are any.
function planeNormal({ m: whole, a, c, seed }) {
  // Every state differs from the seed by a multiple of the first step, so only this part of the modulus matters.
  const m = whole / gcd((a * seed + c + whole - seed) % whole, whole);
  const REACH = 40n, size = h => h.reduce((sum, part) => sum + part * part, 0n);
  let best = null;
  for (let h2 = 0n; h2 <= REACH; h2++) for (let h1 = -REACH; h1 <= REACH; h1++) {
    const residue = (-(h1 * a + h2 * a * a) % m + m) % m, h = [2n * residue > m ? residue - m : residue, h1, h2];
    if ((h1 || h2) && size(h) < (best ? size(best) : REACH * REACH)) best = h;
  }
  return best;
}

// The step from u, as a long multiplication in a column.
function working({ radix, width, m, a, c }, u) {
  const whole = a * u + c;
  if (!radix) return [
    `${a} × ${u}${c ? ` + ${c}` : ""} = ${whole}`,
    `${whole} = ${whole / m} × ${m} + ${whole % m}`,
    `Keep the remainder: ${whole % m}`,
  ].join("\n");
  const word = n => n.toString(radix).padStart(width, "0");
  const halved = digits => `${digits.slice(0, -width)} ${digits.slice(-width)}`.padStart(2 * width + 1);
  const row = (mark, digits, remark = "") => `${mark} ${halved(digits)}  ${remark}`.trimEnd();
  const rule = `  ${"-".repeat(2 * width + 1)}`, inDecimal = n => radix === 2 ? `, ${n}` : "";
  const partials = [...a.toString(radix)].reverse().flatMap((digit, place) =>
    digit === "0" ? [] : row(" ", word(u * BigInt(digit)) + " ".repeat(place), `${digit} × ${radix}^${place}`));
  return [
    row(" ", word(u), `u${inDecimal(u)}`), row("×", word(a), `a${inDecimal(a)}`), rule, ...partials,
    ...c ? [row("+", word(c), `c${inDecimal(c)}`)] : [], rule, row(" ", word(whole / m) + word(whole % m)),
    `Keep the low half: ${word(whole % m)}${inDecimal(whole % m)}`.padStart(2 * width + 3),
  ].join("\n");
}
