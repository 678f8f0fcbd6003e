//! A table whose slots are picked and refilled by other generators, which drive it.
//!
//! Once every slot has been refilled, the table depends only on where its drivers are. So the state has the drivers'
//! period, and the table can add only a tail.

use std::fmt::Debug;
use std::sync::Arc;

use num_bigint::BigUint;

use super::Form;
use crate::Result;

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) drivers: Box<Form>,
    /// The steps that the drivers take for each of the table's.
    pub(crate) terms_per_step: u32,
    pub(crate) slots: usize,
    pub(crate) refill: Arc<dyn Refill>,
}

/// What only running the table can show.
pub(crate) trait Refill: Debug + Send + Sync {
    /// The steps until the table first matches the one of a whole number of the drivers' periods later. `None` if some
    /// slot is hardly ever picked.
    fn tail(&self, drivers_period: &BigUint) -> Result<Option<u64>>;
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        (&self.drivers, self.terms_per_step, self.slots) == (&other.drivers, other.terms_per_step, other.slots)
    }
}
