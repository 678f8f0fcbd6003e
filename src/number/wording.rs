//! Numbers as they read best in a sentence.

use num_bigint::BigUint;
use num_traits::One;

use super::Factors;

/// A number as a short multiple of a power of 2 or 10, or a long one as 2^n-1 times a power of 2, if it is one.
pub(crate) fn as_power(n: &BigUint) -> Option<String> {
    let (twos, full) = (n.trailing_zeros()?, n.to_string());
    let (odd, lead) = (n >> twos, full.trim_end_matches('0'));
    let tens = full.len() - lead.len();
    match (twos, tens) {
        (_, 4..) if lead == "1" => Some(format!("10^{tens}")),
        (_, 4..) if lead.len() <= 4 => Some(format!("{lead}\u{b7}10^{tens}")),
        (10.., _) if odd.is_one() => Some(format!("2^{twos}")),
        (10.., _) if odd.bits() <= 10 => Some(format!("{odd}\u{b7}2^{twos}")),
        (0, _) if is_long_run_of_ones(&odd) => Some(format!("2^{}-1", odd.bits())),
        (1, _) if is_long_run_of_ones(&odd) => Some(format!("(2^{}-1)\u{b7}2", odd.bits())),
        (2.., _) if n.bits() > 64 && odd.count_ones() == odd.bits() => {
            Some(format!("(2^{}-1)\u{b7}2^{twos}", odd.bits()))
        }
        _ => None,
    }
}

fn is_long_run_of_ones(n: &BigUint) -> bool {
    n.bits() > 64 && n.count_ones() == n.bits()
}

/// A number for use inside a sentence: in full unless it is long and has a shorter form.
pub(crate) fn compact(n: &BigUint) -> String {
    as_power(n).filter(|_| n.bits() > 16).unwrap_or_else(|| n.to_string())
}

/// A number in full, with its shorter form beside it.
pub(crate) fn in_full(n: &BigUint) -> String {
    as_power(n).map_or_else(|| n.to_string(), |power| format!("{n} = {power}"))
}

/// A product with its value, where that adds something.
pub(crate) fn factored(factors: &Factors) -> String {
    let (value, product) = (factors.value(), factors.to_string());
    if let Some(short) = as_power(&value).filter(|_| factors.iter().any(|(prime, _)| is_long_run_of_ones(prime))) {
        return short;
    }
    if value.to_string() == product || value.bits() > 160 { product } else { format!("{product} = {value}") }
}

pub(crate) fn probability(p: f64) -> String {
    match p {
        ..1e-300 => "0".to_owned(),
        ..0.0001 => format!("{p:.1e}"),
        _ => format!("{p:.4}"),
    }
}

/// About five figures.
pub(crate) fn figure(value: f64) -> String {
    match value.abs() {
        1e9.. => format!("{value:.4e}"),
        100.0.. => format!("{value:.2}"),
        1.0.. => format!("{value:.4}"),
        _ => format!("{value:.6}"),
    }
}

/// Up to six figures, but every digit before the point, and no zeros after the last that matters.
pub(crate) fn shortly(value: f64) -> String {
    const FIGURES: i32 = 6;
    if value == 0.0 {
        return "0".to_owned();
    }
    if !(1e-5..1e15).contains(&value.abs()) {
        return format!("{value:.3e}");
    }
    let places = (FIGURES - 1 - value.abs().log10().floor() as i32).max(0) as usize;
    let text = format!("{value:.places$}");
    if places == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').to_owned() }
}
