//! All that is said of a typed rule, against brute force on small words.
//!
//! Each random rule is made together with its meaning, which is worked here in the host's integers.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use num_bigint::BigUint;
use proptest::prelude::*;
use proptest::sample::select;
use wordsize::generator::Recipe;
use wordsize::period::{Method, Options, Reason, cycles};

use crate::support::{exact, least_period, orbit, recipe, seeded};

/// The last two are outside the state.
const NAMES: [&str; 5] = ["x", "y", "z", "t", "out"];
const T: usize = 3;
const OUT: usize = 4;

/// An expression's text, and its value from those of the variables.
#[derive(Clone)]
struct Term(String, Rc<Meaning>);

type Meaning = dyn Fn(&[i128]) -> i128;

impl std::fmt::Debug for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

fn number(value: i128) -> Term {
    Term(format!("({value})"), Rc::new(move |_| value))
}

fn variable(place: usize) -> Term {
    Term(NAMES[place].to_owned(), Rc::new(move |values| values[place]))
}

fn operation(left: Term, sign: &'static str, right: Term) -> Term {
    let text = format!("({} {sign} {})", left.0, right.0);
    let value = move |values: &[i128]| {
        let (a, b) = (left.1(values), right.1(values));
        match sign {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "/" => a.div_euclid(b),
            "%" => a.rem_euclid(b),
            "<<" => a << b,
            ">>" => a >> b,
            "&" => a & b,
            "|" => a | b,
            "^" => a ^ b,
            "<" => (a < b).into(),
            ">=" => (a >= b).into(),
            "==" => (a == b).into(),
            _ => unreachable!("{sign}"),
        }
    };
    Term(text, Rc::new(value))
}

fn by(left: Term, sign: &'static str, right: i128) -> Term {
    operation(left, sign, number(right))
}

fn choice(condition: Term, then: Term, otherwise: Term) -> Term {
    let text = format!("({} ? {} : {})", condition.0, then.0, otherwise.0);
    Term(text, Rc::new(move |values| if condition.1(values) != 0 { then.1(values) } else { otherwise.1(values) }))
}

fn joined(sign: &'static str, terms: impl IntoIterator<Item = Term>) -> Term {
    terms.into_iter().reduce(|sum, term| operation(sum, sign, term)).unwrap()
}

type Statements = Vec<(usize, Term)>;

#[derive(Clone, Debug)]
struct Case {
    modulus: i128,
    variables: usize,
    statements: Statements,
}

impl Case {
    /// The rule first reads each variable, so that all are in the state and in this order.
    fn words(&self) -> String {
        let statements = self.statements.iter().map(|(place, term)| format!("; {} = {}", NAMES[*place], term.0));
        format!(
            "-m {} --rule 't = {}{}'",
            self.modulus,
            NAMES[..self.variables].join(" + "),
            String::from_iter(statements)
        )
    }

    fn seeded(&self, state: &[i128]) -> String {
        let values: Vec<_> = NAMES.iter().zip(state).map(|(name, value)| format!("{name}={value}")).collect();
        format!("{} --seed {}", self.words(), values.join(","))
    }

    /// The next state, and the output.
    fn step(&self, state: &[i128]) -> (Vec<i128>, i128) {
        let mut values = [0; 5];
        values[..state.len()].copy_from_slice(state);
        for (place, term) in &self.statements {
            values[*place] = term.1(&values).rem_euclid(self.modulus);
        }
        let (output, _) = self.statements.iter().rfind(|(place, _)| *place != T).unwrap();
        (values[..state.len()].to_vec(), values[*output])
    }

    fn after(&self, state: &[i128], steps: usize) -> Vec<i128> {
        (0..steps).fold(state.to_vec(), |state, _| self.step(&state).0)
    }

    fn states(&self) -> impl Iterator<Item = Vec<i128>> {
        let digits =
            |n: i128| (0..self.variables as u32).rev().map(|k| n / self.modulus.pow(k) % self.modulus).collect();
        (0..self.modulus.pow(self.variables as u32)).map(digits)
    }

    fn radix(&self) -> Option<i128> {
        [2, 10].into_iter().find(|radix| i128::pow(*radix, self.modulus.ilog(*radix)) == self.modulus)
    }
}

fn small(numbers: &[BigUint]) -> Vec<i128> {
    numbers.iter().map(|number| number.try_into().unwrap()).collect()
}

fn first_outputs(recipe: &Recipe) -> Vec<i128> {
    small(&recipe.stream().unwrap().take(6).collect::<Vec<_>>())
}

/// Gives how the period was found.
fn check_seed(case: &Case, seed: &[i128], every: usize, skip: usize) -> Method {
    let words = format!("{} --every {every} --skip {skip}", case.seeded(seed));
    let start = case.after(seed, skip);
    let output = |state: &Vec<i128>| case.step(&case.after(state, every - 1)).1;
    let states = std::iter::successors(Some(start.clone()), |state| Some(case.after(state, every)));
    assert_eq!(
        first_outputs(&recipe(&words)),
        states.take(6).map(|state| output(&state)).collect::<Vec<_>>(),
        "{words}"
    );

    let (tail, cycle) = orbit(start, |state| case.after(state, every));
    let found = exact(&words);
    assert_eq!((&found.length, &found.tail), (&cycle.len().into(), &tail.into()), "{words}");
    let outputs: Vec<i128> = cycle.iter().map(output).collect();
    let period_of =
        |part: &dyn Fn(i128) -> i128| least_period(&outputs.iter().map(|&u| part(u) as u64).collect::<Vec<_>>());
    assert_eq!(found.output_length, Some(period_of(&|output| output)), "{words}");
    let positions =
        |radix: i128| (0..case.modulus.ilog(radix)).map(|k| period_of(&|u| u / radix.pow(k) % radix)).collect();
    assert_eq!(found.positions, case.radix().map(positions), "{words}");

    if let Some(advice) = &found.advice {
        assert!(
            advice.period > found.length && exact(&advice.generator.to_string()).length == advice.period,
            "{words}"
        );
    }
    for reason in &found.reasons {
        check_reason(case, seed, reason, &words);
    }
    check_polynomials(case, seed, &found.reasons, &words);
    // A step back, where it is allowed, comes to a state from which so many steps lead here.
    if let Ok(earlier) = format!("{} --skip -7", case.seeded(seed)).parse::<Recipe>() {
        let again: Vec<_> = earlier.stream().unwrap().skip(7).take(6).collect();
        assert_eq!(small(&again), first_outputs(&recipe(&case.seeded(seed))), "{words}");
    } else if found.method == Method::Proof {
        let mut reached: Vec<_> = case.states().map(|state| case.step(&state).0).collect();
        reached.sort();
        assert!(reached.windows(2).any(|pair| pair[0] == pair[1]), "{words} loses nothing, and should step back");
    }
    found.method
}

fn check_reason(case: &Case, seed: &[i128], reason: &Reason, words: &str) {
    let path = |state: Vec<i128>| std::iter::successors(Some(state), |state| Some(case.step(state).0));
    let place = |name: &str| NAMES.iter().position(|known| *known == name).unwrap();
    let (_, cycle) = orbit(seed.to_vec(), |state| case.step(state).0);
    match reason {
        Reason::Congruential { variable, multiplier, increment, modulus } => {
            let [a, c, m] = small(&[multiplier, increment, modulus].map(Clone::clone))[..] else { unreachable!() };
            let at = place(variable);
            assert!(cycle.iter().all(|state| case.step(state).0[at] == (a * state[at] + c) % m), "{words}: {reason}");
        }
        Reason::Recurrence { variable, coefficients, .. } => {
            let terms: Vec<i128> = path(cycle[0].clone()).take(30).map(|state| state[place(variable)]).collect();
            let products = |run: &[i128]| {
                coefficients.iter().zip(run.iter().rev()).map(|(c, u)| i128::try_from(c).unwrap() * u).sum::<i128>()
            };
            let errors = terms
                .windows(coefficients.len() + 1)
                .map(|run| products(&run[..coefficients.len()]) - run[coefficients.len()]);
            let common = errors.fold(0, num_integer::gcd);
            assert!(common == 0 || terms.iter().all(|&term| term < common), "{words}: {reason}");
        }
        Reason::Maximum { period, among: wordsize::period::Choices::Seeds, every, .. } => {
            let every = usize::try_from(every).unwrap();
            let longest = brute_force(case).lengths.into_keys().map(|n| n / num_integer::gcd(n, every)).max().unwrap();
            assert_eq!(*period, longest.into(), "{words}: {reason}");
        }
        _ => {}
    }
}

/// The states of each register obey the polynomial that follows its name, and the factors after that multiply to it.
fn check_polynomials(case: &Case, seed: &[i128], reasons: &[Reason], words: &str) {
    let (_, cycle) = orbit(seed.to_vec(), |state| case.step(state).0);
    for (at, pair) in reasons.windows(2).enumerate() {
        let (variables, polynomial, has_centre) = match pair {
            [Reason::Register { variables, .. }, Reason::LinearInBits { polynomial, .. }] => {
                (variables, polynomial, false)
            }
            [Reason::Register { variables, .. }, Reason::AffineInBits { polynomial, has_centre, .. }] => {
                (variables, polynomial, *has_centre)
            }
            _ => continue,
        };
        let places = || (0..case.variables).filter(|&place| variables.iter().any(|name| name == NAMES[place]));
        let mut sum = cycle[0].clone();
        for place in places() {
            sum[place] = polynomial.powers().fold(0, |sum, power| sum ^ cycle[power as usize % cycle.len()][place]);
        }
        let expected = if has_centre { case.step(&sum).0 } else { vec![0; case.variables] };
        assert!(places().all(|place| sum[place] == expected[place]), "{words}: {}", pair[1]);
        if let Some(Reason::PolynomialFactors(factors)) = reasons.get(at + 2) {
            let each = factors.iter().flat_map(|factor| vec![&factor.polynomial; factor.times as usize]);
            let product =
                each.fold(1u64, |product, factor| factor.powers().fold(0, |sum, power| sum ^ product << power));
            assert_eq!(BigUint::from(product), *polynomial.coefficients(), "{words}");
        }
    }
}

struct Whole {
    /// How many cycles have each length.
    lengths: BTreeMap<usize, usize>,
    /// Each state's tail and period.
    paths: HashMap<Vec<i128>, (usize, usize)>,
}

fn brute_force(case: &Case) -> Whole {
    let mut whole = Whole { lengths: BTreeMap::new(), paths: HashMap::new() };
    for mut state in case.states() {
        let mut path = Vec::new();
        let mut places = HashMap::new();
        while !whole.paths.contains_key(&state) && !places.contains_key(&state) {
            places.insert(state.clone(), path.len());
            let next = case.step(&state).0;
            path.push(std::mem::replace(&mut state, next));
        }
        if let Some(&place) = places.get(&state) {
            let cycle = path.split_off(place);
            *whole.lengths.entry(cycle.len()).or_default() += 1;
            whole.paths.extend(cycle.iter().map(|state| (state.clone(), (0, cycle.len()))));
        }
        let (tail, period) = whole.paths[&state];
        whole.paths.extend(path.into_iter().rev().zip(1..).map(|(state, more)| (state, (tail + more, period))));
    }
    whole
}

/// Gives how the cycles were found.
fn check_census(case: &Case) -> Method {
    let words = case.seeded(&vec![0; case.variables]);
    let (census, whole) = (cycles(&recipe(&words), &Options::default()).unwrap(), brute_force(case));
    let counts =
        census.cycles.iter().map(|class| ((&class.length).try_into().unwrap(), (&class.count).try_into().unwrap()));
    assert_eq!(counts.collect::<BTreeMap<usize, usize>>(), whole.lengths, "{words}");
    for class in &census.cycles {
        let length = usize::try_from(&class.length).unwrap();
        assert_eq!(whole.paths[&small(&class.example)], (0, length), "{words}");
        assert_eq!(class.members.len(), if length <= 32 { whole.lengths[&length].min(16) } else { 0 }, "{words}");
        assert!(class.members.is_sorted_by(|one, other| one < other), "{words}");
        for members in &class.members {
            let listed: Vec<_> = members.iter().map(|state| small(state)).collect();
            assert_eq!(orbit(listed.iter().min().unwrap().clone(), |state| case.step(state).0), (0, listed), "{words}");
        }
    }
    let longest = whole.paths.values().map(|(tail, _)| *tail).max().filter(|&tail| tail > 0);
    assert_eq!(census.longest_tail.as_ref().map(|tail| whole.paths[&small(&tail.seed)].0), longest, "{words}");
    assert_eq!(census.longest_tail.map(|tail| tail.length), longest.map(BigUint::from), "{words}");
    census.method
}

/// Gives how the period and the cycles were found.
fn check(case: &Case, (seed, every, skip): Start) -> [Method; 2] {
    let seed: Vec<i128> = seed[..case.variables].iter().map(|value| value % case.modulus).collect();
    check_seed(case, &seed, every, skip);
    [check_seed(case, &seed, 1, 0), check_census(case)]
}

/// A seed, a stride and a skip.
type Start = ([i128; 3], usize, usize);

fn start() -> impl Strategy<Value = Start> {
    ([0..4096i128, 0..4096, 0..4096], 1..7usize, select(vec![0, 0, 1, 2, 600]))
}

fn any_variable(variables: usize) -> impl Strategy<Value = Term> + Clone {
    (0..variables).prop_map(variable)
}

/// Any expression at all. Without `in_bits` it keeps to arithmetic.
fn anything(variables: usize, in_bits: bool) -> BoxedStrategy<Term> {
    let (mut of_two, mut by_constant) = (vec!["+", "+", "-", "*", "<", ">=", "=="], vec!["/", "%", "*", "+"]);
    if in_bits {
        of_two.extend(["^", "^", "^", "&", "|"]);
        by_constant.extend(["<<", ">>", ">>", "&", "&"]);
    }
    let leaf = prop_oneof![4 => any_variable(variables), 1 => (-3..20i128).prop_map(number)];
    let grown = leaf.prop_recursive(3, 8, 2, move |inner| {
        prop_oneof![
            4 => (inner.clone(), select(of_two.clone()), inner.clone()).prop_map(|(a, sign, b)| operation(a, sign, b)),
            4 => (inner.clone(), select(by_constant.clone()), 1..9i128).prop_map(|(a, sign, b)| by(a, sign, b)),
            1 => (inner.clone(), inner.clone(), inner).prop_map(|(c, a, b)| choice(c, a, b)),
        ]
    });
    grown.boxed()
}

/// Each variable in turn gets one of `terms`, and perhaps there is then an output.
fn cases(modulus: i128, variables: usize, terms: BoxedStrategy<Term>) -> impl Strategy<Value = Case> {
    let radix = if modulus % 10 == 0 { 10 } else { 2 };
    let field = (any_variable(variables), 0..3u32, 1..4u32)
        .prop_map(move |(v, low, kept)| by(by(v, "/", i128::pow(radix, low)), "%", i128::pow(radix, kept)));
    let output = prop::option::of(prop_oneof![field, terms.clone(), anything(variables, modulus.count_ones() == 1)]);
    (prop::collection::vec(terms, variables), output).prop_map(move |(terms, output)| {
        let statements = terms.into_iter().enumerate().chain(output.map(|output| (OUT, output))).collect();
        Case { modulus, variables, statements }
    })
}

fn affine_cases() -> impl Strategy<Value = Case> {
    let words =
        vec![(1024, 1), (1000, 1), (997, 1), (64, 2), (32, 2), (45, 2), (27, 2), (100, 2), (16, 3), (10, 3), (7, 3)];
    (select(words), any::<bool>(), 0..1000i128).prop_flat_map(|((word, variables), is_reduced, within)| {
        let modulus = 2 + within % (word - 1);
        let row = (prop::collection::vec(-9..30i128, variables), prop_oneof![Just(0), 0..30i128]);
        let terms = row.prop_map(move |(coefficients, constant)| {
            let products = coefficients.into_iter().enumerate().map(|(place, c)| by(variable(place), "*", c));
            let sum = by(joined("+", products), "+", constant);
            if is_reduced { by(sum, "%", modulus) } else { sum }
        });
        cases(word, variables, terms.boxed())
    })
}

fn bit_cases() -> impl Strategy<Value = Case> {
    select(vec![(10, 1), (8, 1), (7, 1), (5, 2), (4, 2), (3, 3)]).prop_flat_map(|(bits, variables): (i128, usize)| {
        let term = (any_variable(variables), 0..9, 0..bits, 0..1i128 << bits).prop_map(move |(v, kind, k, mask)| {
            let bit = by(by(v.clone(), ">>", k), "&", 1);
            match kind {
                0 => by(v, "<<", k),
                1 => by(v, ">>", k),
                2 => operation(by(v.clone(), "<<", k), "|", by(v, ">>", bits - k)),
                3 => by(v, "&", mask),
                4 => choice(by(v, "&", 1 << k), number(mask), number(0)),
                5 => by(operation(number(0), "-", bit), "&", mask),
                6 => by(by(v, ">=", 1 << (bits - 1)), "*", mask),
                7 => by(v, "^", mask),
                _ => v,
            }
        });
        cases(1 << bits, variables, prop::collection::vec(term, 1..5).prop_map(|terms| joined("^", terms)).boxed())
    })
}

fn carry_cases() -> impl Strategy<Value = Case> {
    let packed = select(vec![(256, 16), (1024, 8), (100, 10), (1000, 10), (49, 7)]).prop_flat_map(|(modulus, base)| {
        let step = move |a| operation(by(by(variable(0), "%", base), "*", a), "+", by(variable(0), "/", base));
        (2..base).prop_map(move |a| Case { modulus, variables: 1, statements: vec![(0, step(a))] })
    });
    // A sum that is never stored may be wider than the word.
    let apart =
        (select(vec![8, 10, 11, 16]), 0..4i128, 1..4i128, any::<bool>()).prop_map(|(base, newer, older, has_lag)| {
            let carry = 1 + usize::from(has_lag);
            let products = [by(variable(0), "*", older), by(variable(carry - 1), "*", newer), variable(carry)];
            let sum = joined("+", products);
            let mut statements = vec![(OUT, by(sum.clone(), "/", base)), (T, by(sum, "%", base))];
            statements.extend(has_lag.then(|| (0, variable(1))));
            statements.extend([(carry - 1, variable(T)), (carry, variable(OUT)), (OUT, variable(0))]);
            Case { modulus: base, variables: carry + 1, statements }
        });
    prop_oneof![packed, apart]
}

/// A congruential generator, a xorshift and a multiply-with-carry, with any output.
fn cases_side_by_side() -> impl Strategy<Value = Case> {
    let shifted = |(place, count)| by(variable(place), "<<", count);
    let sum = [0..3i128, 0..3, 0..3].prop_map(move |counts| joined("+", counts.into_iter().enumerate().map(shifted)));
    (0..16i128, 0..16i128, 1..4i128, 2..4i128, prop_oneof![sum, anything(3, true)]).prop_map(
        |(a, c, k, mwc, output)| {
            let statements = vec![
                (0, by(by(variable(0), "*", a), "+", c)),
                (1, operation(by(variable(1), ">>", 1), "^", by(by(variable(1), "&", 1), "*", 4 * k))),
                (2, operation(by(by(variable(2), "&", 3), "*", mwc), "+", by(variable(2), ">>", 2))),
                (OUT, output),
            ];
            Case { modulus: 16, variables: 3, statements }
        },
    )
}

/// Two generators of odd moduli, whose halves of a period often negate them.
fn combined_cases() -> impl Strategy<Value = Case> {
    let part = |place| {
        (select(vec![7, 11, 13, 15, 19, 23, 29]), 2..29i128)
            .prop_map(move |(m, a)| (place, by(by(variable(place), "*", a), "%", m)))
    };
    (part(0), part(1), select(vec![1, -1, 2, 4, 3]), 4..33i128).prop_map(|(first, second, weight, modulus)| {
        let output = by(operation(variable(0), "+", by(variable(1), "*", weight)), "%", modulus);
        Case { modulus: 32, variables: 2, statements: vec![first, second, (OUT, output)] }
    })
}

fn any_cases() -> impl Strategy<Value = Case> {
    let words = vec![(256, 1), (64, 1), (100, 1), (37, 1), (16, 2), (32, 2), (10, 2), (8, 3)];
    select(words).prop_flat_map(|(modulus, variables): (i128, usize)| {
        cases(modulus, variables, anything(variables, modulus.count_ones() == 1))
    })
}

fn rules_to_try() -> ProptestConfig {
    let asked = std::env::var("WORDSIZE_RULES").map(|cases| cases.parse().unwrap());
    asked.map_or(seeded(150), |cases| ProptestConfig { cases, ..seeded(0) })
}

proptest! {
    #![proptest_config(rules_to_try())]

    #[test]
    fn affine_rules_are_proved(case in affine_cases(), start in start()) {
        prop_assert_eq!(check(&case, start)[0], Method::Proof);
    }

    #[test]
    fn rules_that_are_linear_in_their_bits_are_proved(case in bit_cases(), start in start()) {
        prop_assert_eq!(check(&case, start)[0], Method::Proof);
    }

    #[test]
    fn rules_with_a_carry_are_proved(case in carry_cases(), start in start()) {
        prop_assert_eq!(check(&case, start), [Method::Proof; 2]);
    }

    #[test]
    fn independent_parts_are_proved(case in prop_oneof![cases_side_by_side(), combined_cases()], start in start()) {
        prop_assert_eq!(check(&case, start)[0], Method::Proof);
    }

    #[test]
    fn any_rule_agrees_with_brute_force(case in any_cases(), start in start()) {
        check(&case, start);
    }
}
