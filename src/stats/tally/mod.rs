//! The ways of counting that several tests share.

pub(super) mod cells;
pub(super) mod digits;
pub(super) mod held;
pub(super) mod points;
pub(super) mod products;
pub(super) mod runs;
pub(super) mod waits;
