//! A generator's steps, worked as in the appendix of IBM's manual.

use num_bigint::BigUint;
use num_traits::{One, Zero};

use super::Multiplication;
use crate::generator::{Recipe, Rule};
use crate::word::{BigWord, Word};
use crate::{Error, Result};

pub(crate) enum Working {
    /// The low word, with any increment added.
    Product(Multiplication, Option<BigWord>),
    /// The middle of the square.
    Square(Multiplication),
    /// The last two terms, and whether their sum carried.
    Sum([BigWord; 2], bool),
    /// Lehmer's rule: the product, and its digits above and within the number's.
    Folded { multiplier: BigUint, before: BigUint, top: BigUint, rest: BigUint },
}

/// One step, and the word that the generator itself gave.
pub(crate) struct Explained {
    pub(crate) working: Working,
    pub(crate) word: BigWord,
}

pub(crate) fn explain(recipe: &Recipe) -> Result<impl Iterator<Item = Explained> + use<>> {
    let (rule, zero) = (recipe.rule.clone(), BigWord::new(&recipe.word_size(), 0u8)?);
    let mut terms = match &rule {
        Rule::Congruential(lcg) | Rule::Eniac { lcg, .. } => [&lcg.seed; 2].map(Clone::clone),
        Rule::MiddleSquare { seed, .. } | Rule::Coveyou { seed, .. } if recipe.every.is_one() => {
            [seed; 2].map(Clone::clone)
        }
        Rule::Fibonacci { terms, .. } if recipe.every.is_one() => terms.clone(),
        _ => {
            let fix = "use lcg, eniac, coveyou, or fibonacci or middle-square with no --every";
            return Err(Error::input("this generator's step is not one operation on words, so it has no working", fix));
        }
    }
    .map(|term| zero.with_integer(&term));
    // The last step of a warm-up gives the word that the first output comes from.
    let mut earlier = recipe.whole_words();
    earlier.warm_up = recipe.warm_up.saturating_sub(1);
    let mut stream = earlier.stream()?;
    if recipe.warm_up > 0 {
        terms[1] = zero.with_integer(&stream.next_integer());
    }
    Ok(stream.map(move |value| {
        let (word, [older, u]) = (zero.with_integer(&value), &terms);
        let working = match &rule {
            Rule::Congruential(lcg) => Working::Product(
                Multiplication::of(u, &u.with_integer(&lcg.multiplier)),
                (!lcg.increment.is_zero()).then(|| u.with_integer(&lcg.increment)),
            ),
            Rule::Eniac { lcg, .. } => {
                let (product, unit) = (&lcg.multiplier * u.to_integer(), lcg.size.modulus() - 1u8);
                Working::Folded {
                    multiplier: lcg.multiplier.clone(),
                    before: u.to_integer(),
                    top: &product / &unit,
                    rest: product % unit,
                }
            }
            Rule::Coveyou { .. } => Working::Product(Multiplication::of(u, &u.wrapping_add(&u.with_u64(1))), None),
            Rule::MiddleSquare { .. } => Working::Square(Multiplication::of(u, u)),
            _ => Working::Sum(terms.clone(), older.carrying_add(u, false).1),
        };
        terms = [u.clone(), word.clone()];
        Explained { working, word }
    }))
}
