//! Each job beside a peer that does the same job, in the same run, with their answers compared.
//!
//! `cargo bench`, or `cargo bench -- walk stats` for some groups. The peers are Debian's gcc, libgsl-dev, simh,
//! pari-gp, python3-scipy and python3-pandas; `PYTHON` names the Python to use.

mod processors;
mod walks;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use rand_core::Rng;
use wordsize::BigUint;
use wordsize::generator::{Recipe, Stream};
use wordsize::stats::{self, Fractions, Test};

const WORDSIZE: &str = env!("CARGO_BIN_EXE_wordsize");
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");
const PEERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers");

fn main() {
    let asked: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    println!("{:52} {:>10} {:>10} {:>7}", "job", "peer, s", "ours, s", "ratio");
    let groups: [(&str, fn()); 10] = [
        ("walk", walks::congruential),
        ("families", walks::families),
        ("cycles", walks::censuses),
        ("fill", fills),
        ("cpu", processors::all),
        ("stats", statistics),
        ("spectral", spectral),
        ("multipliers", multipliers),
        ("batch", batch),
        ("read", reading),
    ];
    groups
        .iter()
        .filter(|(name, _)| asked.is_empty() || asked.iter().any(|word| word == name))
        .for_each(|(_, group)| group());
}

fn row(job: &str, peer: f64, ours: f64) {
    println!("{job:52} {peer:10.4} {ours:10.4} {:7.2}", peer / ours);
}

/// The least seconds of several rounds, and the last result.
fn timed<T>(rounds: usize, mut job: impl FnMut() -> T) -> (f64, T) {
    let once = |_| {
        let start = Instant::now();
        let result = job();
        (start.elapsed().as_secs_f64(), result)
    };
    (0..rounds).map(once).reduce(|best, next| (best.0.min(next.0), next.1)).unwrap()
}

fn output(command: &str) -> String {
    let words = shlex::split(command).unwrap();
    let output = Command::new(&words[0]).args(&words[1..]).current_dir(SCRATCH).stdin(Stdio::null()).output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {}: {error}", words[0]));
    assert!(output.status.success(), "{command}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// For a peer that times itself: its seconds, and its answer.
fn self_timed(command: &str) -> (f64, String) {
    output(command)
        .trim()
        .split_once(' ')
        .map(|(seconds, answer)| (seconds.parse().unwrap(), answer.to_owned()))
        .unwrap()
}

fn save(name: &str, contents: impl AsRef<[u8]>) {
    fs::write(Path::new(SCRATCH).join(name), contents).unwrap();
}

/// The answer of one of our commands.
fn json(arguments: &str) -> serde_json::Value {
    serde_json::from_str(&output(&format!("'{WORDSIZE}' {arguments} --json"))).unwrap()
}

fn stream(words: &str) -> Stream {
    words.parse::<Recipe>().unwrap().stream().unwrap()
}

fn fills() {
    const ROUNDS: usize = 50_000;
    output(&format!("gcc -O2 -march=native '{PEERS}/gsl.c' -o gsl -lgsl -lgslcblas -lm"));
    for (theirs, name) in [("randu", "randu"), ("minstd", "minstd0"), ("ranmar", "ranmar")] {
        let (peer, last) = self_timed(&format!("'{SCRATCH}/gsl' {theirs} {ROUNDS}"));
        let (ours, own_last) = timed(3, || {
            let (mut stream, mut buffer) = (stream(&format!("{name} --seed 1")), [0; 4096]);
            (0..ROUNDS).for_each(|_| stream.fill(std::hint::black_box(&mut buffer)));
            buffer[4095]
        });
        assert_eq!(own_last.to_string(), last);
        row(&format!("fill {name} / gsl_rng_get"), peer, ours);
    }
}

fn statistics() {
    let (mut source, python) = (stream("drand48"), std::env::var("PYTHON").unwrap_or("python3".to_owned()));
    let reals: Vec<f64> = (0..10_000_000).map(|_| source.next_fraction()).collect();
    save("reals", bytemuck::cast_slice::<f64, u8>(&reals));
    for name in
        ["frequency", "runs-up-down", "ks", "correlation", "runs-median", "spacings:bits=30", "collisions:bits=16"]
    {
        let (peer, statistic) = self_timed(&format!("{python} '{PEERS}/numpy_tests.py' {name} reals"));
        let (ours, report) = timed(3, || stats::run(&Test::list(name).unwrap(), Fractions::of_reals(&reals)).unwrap());
        assert!(
            (report.outcomes[0].evidence.as_ref().unwrap().statistic / statistic.parse::<f64>().unwrap() - 1.0).abs()
                < 1e-6
        );
        row(&format!("{name}, 10^7 in memory / NumPy"), peer, ours);
        // Each side makes its own numbers here, so the statistics differ.
        let (peer, _) = self_timed(&format!("{python} '{PEERS}/numpy_tests.py' {name}"));
        let (ours, _) = timed(3, || output(&format!("'{WORDSIZE}' test mmix -n 1e7 --only {name}")));
        row(&format!("{name}, 10^7 made too / NumPy"), peer, ours);
    }
}

fn spectral() {
    for bits in [35, 64, 128] {
        let (mut random, modulus) = (stream("uni"), BigUint::from(1u8) << bits);
        let multipliers: Vec<_> = (0..1000)
            .map(|_| (BigUint::from(random.next_u64()) << 64 | BigUint::from(random.next_u64() | 1)) % &modulus)
            .collect();
        let timing = format!(
            "list = {multipliers:?};\nstart = getabstime();\ntotal = vecsum([sum(t = 2, 8, shortest(a, 2^{bits}, t)) | a <- list]);\nprint((getabstime() - start) / 1000., \" \", total);\nquit\n"
        );
        save("spectral.gp", format!("{}{timing}", include_str!("../peers/spectral.gp")));
        let (peer, total) = self_timed("gp -q -D colors=no spectral.gp");
        let lengths = |a| {
            stats::spectral_of_multiplier(a, &modulus, 8)
                .unwrap()
                .dimensions
                .into_iter()
                .map(|dimension| dimension.nu_squared)
        };
        let (ours, own_total) = timed(3, || multipliers.iter().flat_map(lengths).sum::<BigUint>());
        assert_eq!(own_total.to_string(), total);
        row(&format!("spectral to t = 8, 1000 on 2^{bits} / PARI"), peer, ours);
    }
}

/// The peer's time is what PARI would take to test as many, at its rate on 20,000 of them.
fn multipliers() {
    const SAMPLE: usize = 20_000;
    for (modulus, dimensions, search) in [("2^31-1", 6, "--all"), ("2^64", 8, "-c 1"), ("2^64", 8, "-c 1 --tries 1e8")]
    {
        let timing = format!(
            "start = getabstime();\nfor(i = 1, {SAMPLE}, a = random({modulus}); for(t = 2, {dimensions}, shortest(a, {modulus}, t)));\nprint((getabstime() - start) / 1000., \" done\");\nquit\n"
        );
        save("spectral.gp", format!("{}{timing}", include_str!("../peers/spectral.gp")));
        let (peer, _) = self_timed("gp -q -D colors=no spectral.gp");
        let (ours, found) = timed(1, || json(&format!("multipliers -m {modulus} --max-dim {dimensions} {search}")));
        let merit = found["multipliers"][0]["merit"].as_f64().unwrap();
        // Fishman and Moore's best, which is as good as its inverse.
        let best = found["multipliers"].as_array().unwrap().iter().take_while(|other| other["merit"] == merit);
        assert!(search != "--all" || best.into_iter().any(|rating| rating["multiplier"] == "742938285"));
        let tried = found["search"]["tried"].as_f64().unwrap();
        row(&format!("{tried} multipliers on {modulus}, best {merit:.4} / PARI"), peer * tried / SAMPLE as f64, ours);
    }
}

fn batch() {
    let mut random = stream("uni");
    let primes: Vec<u64> = std::iter::repeat_with(|| random.next_u64() | 1 << 63)
        .filter(|&n| num_prime::nt_funcs::is_prime64(n))
        .take(10_000)
        .collect();
    let cases: Vec<_> = primes.into_iter().map(|prime| [random.next_u64() % (prime - 2) + 2, prime]).collect();
    save("batch.txt", cases.iter().map(|[a, m]| format!("-m {m} -a {a}\n")).collect::<String>());
    save("batch.gp", format!("foreach({cases:?}, c, print(znorder(Mod(c[1], c[2]))));\nquit\n"));
    let (peer, orders) = timed(3, || output("gp -q -D colors=no -s 100M batch.gp"));
    let (ours, found) = timed(3, || output(&format!("'{WORDSIZE}' period --batch batch.txt")));
    assert!(
        orders.lines().rev().zip(found.lines().rev()).filter(|(order, line)| line.contains(order)).count()
            == cases.len()
    );
    row("period --batch, 10000 primes / PARI znorder", peer, ours);
}

/// Ten million numbers in each usual form of file. Ours is a whole process that also tests them; pandas only reads.
fn reading() {
    const COUNT: usize = 10_000_000;
    let python = std::env::var("PYTHON").unwrap_or("python3".to_owned());
    /// Writes the number of this index, from a random word and a random fraction.
    type Written = fn(usize, u64, f64) -> String;
    // What the file is, its header, how each number is written, our flags, and the peer's arguments.
    let forms: [(&str, &str, Written, &str, &str); 9] = [
        ("fractions", "", |_, _, u| format!("{u}\n"), "", "header=None"),
        ("fractions of 6 places", "", |_, _, u| format!("{:.6}\n", (u * 1e6).floor() / 1e6), "", "header=None"),
        ("fractions with exponents", "", |_, _, u| with_exponent(u) + "\n", "", "header=None"),
        (
            "fractions, 10 a line",
            "",
            |n, _, u| format!("{u:.12}{}", if n % 10 == 9 { '\n' } else { ' ' }),
            "",
            "header=None, sep=\" \"",
        ),
        ("32-bit integers", "", |_, word, _| format!("{}\n", word >> 32), "--bits 32", "header=None"),
        ("64-bit integers", "", |_, word, _| format!("{word}\n"), "--bits 64", "header=None"),
        (
            "one CSV column of 3",
            "n,x,u\n",
            |n, word, u| format!("{n},{},{u}\n", word >> 32),
            "--column u",
            "usecols=[\"u\"]",
        ),
        ("R's quoted CSV", "\"\",\"u\"\n", |n, _, u| format!("\"{n}\",{u:.15}\n"), "", "usecols=[\"u\"]"),
        ("gzip", "", |_, _, u| format!("{u}\n"), "", "header=None, compression=\"gzip\""),
    ];
    for (name, header, written, flags, arguments) in forms {
        let mut source = stream("mmix");
        let numbers = (0..COUNT).map(|index| written(index, source.next_u64(), source.next_fraction()));
        save("numbers", std::iter::once(header.to_owned()).chain(numbers).collect::<String>());
        if name == "gzip" {
            output("sh -c 'gzip -1f numbers && mv numbers.gz numbers'");
        }
        let bits = flags.strip_prefix("--bits ").unwrap_or("0");
        let (peer, counts) = self_timed(&format!("{python} '{PEERS}/pandas_read.py' numbers {bits} '{arguments}'"));
        let command = format!("'{WORDSIZE}' test --file numbers {flags} --only frequency --cells 8 --json");
        let (ours, json) = timed(3, || output(&command));
        let report: serde_json::Value = serde_json::from_str(&json).unwrap();
        assert_eq!(report["results"][0]["observed"].to_string(), counts.replace(' ', ""));
        row(&format!("read {name} / pandas"), peer, ours);
    }
}

/// As `numpy.savetxt` writes it.
fn with_exponent(real: f64) -> String {
    let text = format!("{real:.18e}");
    let (digits, exponent) = text.split_once('e').unwrap();
    format!("{digits}e{:+03}", exponent.parse::<i32>().unwrap())
}
