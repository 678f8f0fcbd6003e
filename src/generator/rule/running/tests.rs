//! Each quick way to run a rule, against exact integers.

use proptest::prelude::*;
use proptest::sample::select;
use rstest::rstest;

use super::*;
use crate::circuit::Rows;
use crate::generator::rule::Rule;
use crate::vector::Vectors;
use crate::word::WordSize;

/// Expressions whose values pass 128 bits, go below 0, and divide by 0.
fn expression() -> impl Strategy<Value = String> {
    let leaves = ["x", "y", "x", "y", "0", "1", "3", "64", "255", "0xFFFFFFFFFFFFFFFF", "0x8000000000000001", "-7"];
    let signs = ["*", "*", "/", "%", "+", "-", "<<", ">>", "<", ">=", "==", "&", "^", "|", "&&", "||", "**"];
    select(leaves.to_vec()).prop_map(str::to_owned).prop_recursive(4, 24, 3, move |inner| {
        prop_oneof![
            6 => (inner.clone(), select(signs.to_vec()), inner.clone()).prop_map(|(a, sign, b)| format!("(({a}) {sign} ({b}))")),
            1 => (inner.clone(), inner.clone(), inner).prop_map(|(c, a, b)| format!("({c} ? {a} : ~{b})")),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(3000))]

    #[test]
    fn the_kernel_and_the_bounds_agree_with_exact_integers(
        (first, second) in (expression(), expression()),
        bits in select(vec![3, 8, 32, 63, 64]),
        seed in any::<[u64; 2]>(),
        dropped in 0..64u32,
    ) {
        let text = format!("x = x + {first}; y = y ^ {second}");
        let rule = Rule::parse(&text, &WordSize::binary(bits).unwrap()).unwrap().0;
        let seed = seed.map(|word| (word >> dropped) & (u64::MAX >> (64 - bits)));
        let exact = exact::step(&rule.program, &seed.map(BigUint::from), None);
        prop_assert!(exact.is_ok() || rule.can_fail);
        if let Some(kernel) = &rule.kernel
            && let Some((_, next)) = kernel.step(&mut kernel.registers(), seed.into_iter())
        {
            prop_assert_eq!(Some(next.map(BigUint::from).collect()), exact.ok().map(|stepped| stepped.state));
        }
    }
}

/// Expressions that always have a result, and that mostly fit in two words.
fn total_expression(is_binary: bool) -> impl Strategy<Value = String> {
    let leaves = ["x", "y", "x", "y", "x", "1", "3", "255", "0xFFFFFFFF", "0x8000000000000001", "-7"];
    let mut signs = vec!["*", "+", "-", "-", "<", ">=", ">", "<=", "==", "!=", "&&"];
    let mut endings = vec![">> 3", "<< 5", ">> 13", "** 2", "/ (y + 1)", "% (x + 1)"];
    if is_binary {
        signs.extend(["&", "^", "|"]);
        endings.extend([
            ">> 32",
            ">> 40",
            ">> 64",
            ">> 70",
            "<< 33",
            "& 0xFFFFFFFFFF",
            ">> (y & 63)",
            "<< (x & 31)",
            ">> y",
        ]);
    }
    let divisor = (any::<u64>(), 0..63u32).prop_map(|(bits, dropped)| (bits >> dropped).max(2)).boxed();
    select(leaves.to_vec()).prop_map(str::to_owned).prop_recursive(3, 12, 3, move |inner| {
        prop_oneof![
            5 => (inner.clone(), select(signs.clone()), inner.clone()).prop_map(|(a, sign, b)| format!("(({a}) {sign} ({b}))")),
            3 => (inner.clone(), select(endings.clone())).prop_map(|(a, ending)| format!("(({a}) {ending})")),
            3 => (inner.clone(), select(vec!["/", "%"]), divisor.clone()).prop_map(|(a, sign, by)| format!("(({a}) {sign} {by})")),
            1 => (inner.clone(), inner.clone(), inner).prop_map(|(c, a, b)| format!("({c} ? {a} : {b})")),
        ]
    })
}

/// In each width of circuit and of vector, and in machine code. Gives how many circuits the rule has.
fn circuits_agree(text: &str, size: &WordSize, seeds: &[[u64; 2]]) -> usize {
    let program = &Rule::parse(text, size).unwrap().0.program;
    let (graph, largest) = (whole_graph(program), crate::word::low_u64(&(size.modulus() - 1u8)));
    let within = |word: u64| largest.checked_add(1).map_or(word, |modulus| word % modulus);
    let edges = [[0, 0], [largest, largest], [0, largest], [largest, 1]];
    let seeds: Vec<[u64; 2]> = seeds.iter().map(|seed| seed.map(within)).chain(edges).collect();
    let exactly = |seed: &[u64; 2]| {
        let stepped = exact::step(program, &seed.map(BigUint::from), None).ok()?;
        Some([0, 1].map(|word| crate::word::low_u64(&stepped.state[word])))
    };
    let expected: Vec<_> = seeds.iter().map(exactly).collect();
    let mut circuits = 0;
    for mut rows in Vectors::all().into_iter().flat_map(|vectors| Rows::in_each_width(&graph, vectors)) {
        for (lane, seed) in seeds.iter().enumerate() {
            (0..2).for_each(|word| rows.set(lane, word, seed[word]));
        }
        rows.watch(1, 1, &[0, 0]);
        let found = (0..seeds.len()).map(|lane| Some([rows.get(lane, 0), rows.get(lane, 1)]));
        assert_eq!(Vec::from_iter(found), expected, "{text} on {size}");
        circuits += 1;
    }
    #[cfg(feature = "compiler")]
    for native in Native::in_each_width(&graph) {
        for (&seed, &next) in seeds.iter().zip(&expected) {
            let (mut filled, mut watched, mut output) = (seed, seed, [0]);
            native.fill(&mut filled, &mut output);
            assert_eq!((Some(filled), output[0]), (next, filled[1]), "{text} on {size}");
            let near_miss = [filled[0] ^ 1, filled[1]];
            assert_eq!(native.run_until(&mut watched, &[near_miss, filled].concat(), 9), Some(1));
            assert_eq!(native.run_until(&mut seed.clone(), &[near_miss; 2].concat(), 1), None);
        }
    }
    circuits / Vectors::all().len()
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(200))]

    #[test]
    fn binary_circuits_agree_with_exact_integers(
        (first, second) in (total_expression(true), total_expression(true)),
        bits in select(vec![3, 16, 31, 32, 33, 63, 64]),
        seeds in any::<[[u64; 2]; 16]>(),
    ) {
        let text = format!("x = x + ({first}); y = y ^ ({second})");
        prop_assume!(circuits_agree(&text, &WordSize::binary(bits).unwrap(), &seeds) > 0);
    }

    #[test]
    fn decimal_circuits_agree_with_exact_integers(
        (first, second) in (total_expression(false), total_expression(false)),
        digits in select(vec![1, 4, 9, 10, 18, 19]),
        seeds in any::<[[u64; 2]; 16]>(),
    ) {
        let text = format!("x = x + ({first}); y = y - ({second})");
        prop_assume!(circuits_agree(&text, &WordSize::decimal(digits).unwrap(), &seeds) > 0);
    }

    /// A wrong reciprocal shows first on either side of a large multiple.
    #[test]
    fn division_by_a_constant_is_exact_beside_its_multiples(
        bits in select(vec![30, 32, 61, 64]),
        (divisor, dropped) in (any::<u64>(), 0..28u32),
        others in any::<[u64; 8]>(),
    ) {
        let largest = u64::MAX >> (64 - bits);
        let divisor = ((divisor & largest) >> dropped).max(3);
        let multiples = others.iter().chain([&largest]).map(|&near| (near & largest) / divisor * divisor);
        let seeds: Vec<_> = multiples.flat_map(|multiple| [[multiple, multiple], [multiple.wrapping_sub(1), others[0]]]).collect();
        let text = format!("x = x / {divisor}; y = (y * y + x) % {divisor}");
        prop_assert!(circuits_agree(&text, &WordSize::binary(bits).unwrap(), &seeds) > 0);
    }
}

#[rstest]
fn words_may_be_swapped_shared_or_constant(
    #[values(
        "t = x; x = y; y = t",
        "t = x + y; x = t; y = t",
        "t = x * y; x = 5; y = 5",
        "t = x; x = y; y = y + 0 * t"
    )]
    text: &str,
) {
    assert_eq!(circuits_agree(text, &WordSize::binary(20).unwrap(), &[[12_345, 67_890]]), 2);
}
