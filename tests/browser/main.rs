//! The pages, in headless Chromium.
//!
//! `cargo test --test browser -- --ignored`

mod chromium;
mod lab;
mod report;
