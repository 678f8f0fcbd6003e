//! A whole recipe as a generator in its own right, so that it can feed another.

use num_bigint::BigInt;

use super::Recipe;
use crate::Result;
use crate::algebra::{Algebra, Form};
use crate::generator::engine::Engine;
use crate::generator::member::{AnyGenerator, Member, Start};
use crate::word::WordSize;

impl Start for Recipe {
    fn find_size(&self) -> WordSize {
        self.output_size()
    }

    fn find_algebra(&self) -> Option<Algebra> {
        let whole = Box::new(self.generator.form()?.clone());
        Some(Form::Feeder { whole, passed_over: self.warm_up, every: self.every.clone() }.into())
    }

    fn start(&self) -> Result<Box<dyn Engine>> {
        Ok(self.stream()?.into_engine())
    }
}

impl Member for Recipe {
    /// A recipe always gets there: it jumps if it can, and else takes a longer warm-up.
    fn own_jump(&self, steps: &BigInt) -> Result<Option<AnyGenerator>> {
        Ok(Some(AnyGenerator::of(self.skipping(steps)?)))
    }

    fn feeders(&self) -> Vec<&AnyGenerator> {
        vec![&self.generator]
    }

    fn warm_up(&self) -> u64 {
        self.warm_up
    }
}
