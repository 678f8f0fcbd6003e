//! What the publications state, as checks.
//!
//! [`verify`] checks the period theorems. A printed value is only ever the thing compared against.

mod verify;

pub use verify::{Check, Edge, Scope, Theorem, Verification, verify};
