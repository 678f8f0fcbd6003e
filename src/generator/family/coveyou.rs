//! Coveyou's quadratic method.

use crate::Result;
use crate::algebra::{Algebra, Form};
use crate::circuit::Wire;
use crate::generator::engine::Explain;
use crate::generator::member::{AnyGenerator, Member};
use crate::generator::parameters::{Family, Parameters, Value};
use crate::generator::working::{Action, Part, Working};
use crate::generator::{Generator, StateWords, stream_traits};
use crate::word::{Word, with_word};

pub(super) const FAMILY: Family = Family {
    names: &["coveyou"],
    origin: "Coveyou's quadratic method, as Knuth gives it",
    rule: "u' = u*(u+1)",
    takes: "WORD",
    flags: &[],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    let size = parameters.word()?;
    let seed = parameters.or_default("seed", Value::number(2), |seed| seed.fitting(&size))?;
    Ok(with_word!(&size, |zero| AnyGenerator::of(Coveyou::new(zero.with_integer(&seed)))))
}

/// u' = u·(u + 1), keeping the low word. On b bits a seed of the form 4t + 2 gives the period 2^(b-2).
///
/// It is in Knuth, "The Art of Computer Programming", 3.2.2.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coveyou<W> {
    state: W,
}

impl<W: Word> Coveyou<W> {
    /// Any seed is run as given.
    pub fn new(seed: W) -> Self {
        Self { state: seed }
    }
}

impl<W: Word> Generator for Coveyou<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        self.state = self.state.wrapping_mul_add(&self.state, &self.state);
        self.state.clone()
    }

    fn algebra(&self) -> Option<Algebra> {
        let bits = self.state.size().bits()?;
        Some(Form::Quadratic { bits, state: self.state.to_integer() }.into())
    }
}

impl<W: Word> StateWords for Coveyou<W> {
    fn state(&mut self) -> &mut [W] {
        std::slice::from_mut(&mut self.state)
    }
}

impl<W: Word> Explain for Coveyou<W> {
    fn working(&self) -> Option<Working> {
        let successor = self.state.clone() + 1;
        Some(vec![Part::product(&self.state, &successor), Part::Then(Action::KeepLow)])
    }
}

impl<W: Word> Member for Coveyou<W> {
    fn wired<'a>(&self, state: &[Wire<'a>]) -> Option<Vec<Wire<'a>>> {
        Some(vec![(state[0] * state[0] + state[0]) % self.state.size().modulus()])
    }

    fn loses_information(&self) -> bool {
        true
    }
}

stream_traits!([W: Word] Coveyou<W>);
