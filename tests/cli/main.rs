//! Tests that drive the real binary: one module for each command or topic.

mod support;

mod convert;
mod faults;
#[cfg(feature = "fetch")]
mod fetch;
mod formats;
mod server;
