//! Seeds for the replications. They come from π, so that nobody could have picked them for their results.

use num_bigint::BigInt;

pub(super) const RULE: &str = "seeds are the decimals of \u{3c0}, ten at a time";

/// The first `count` groups of ten decimals: 1415926535, 8979323846 and so on.
pub(super) fn from_pi(count: usize) -> Vec<u64> {
    const GROUP: usize = 10;
    const GUARD: usize = 10;
    let one = BigInt::from(10).pow((count * GROUP + GUARD) as u32);
    // Machin's formula.
    let pi = (arctangent_of_inverse(5, &one) * 16u8 - arctangent_of_inverse(239, &one) * 4u8).to_string();
    let group = |digits: &[u8]| digits.iter().fold(0, |value, digit| 10 * value + u64::from(digit - b'0'));
    pi.as_bytes()[1..].chunks(GROUP).take(count).map(group).collect()
}

/// The arctangent of 1/n, where `one` stands for 1.
fn arctangent_of_inverse(n: u32, one: &BigInt) -> BigInt {
    let powers = std::iter::successors(Some(one / n), |power| Some(-(power / (n * n))));
    powers.take_while(|power| power.bits() > 0).zip((1u32..).step_by(2)).map(|(power, odd)| power / odd).sum()
}

#[cfg(test)]
mod tests {
    #[test]
    fn they_are_the_published_decimals() {
        let published: String = include_str!("../../../tests/data/samples/pi1000.txt").split_whitespace().collect();
        assert_eq!(super::from_pi(100).iter().map(|group| format!("{group:010}")).collect::<String>(), published);
    }
}
