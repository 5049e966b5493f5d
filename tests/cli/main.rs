//! Tests that drive the real binary: one module for each command or topic.

mod support;

mod convert;
mod explain;
#[cfg(feature = "fetch")]
mod explain_page;
mod dataset;
mod experiment;
mod generate;
mod show;
mod solve;
mod verify;
mod faults;
#[cfg(feature = "fetch")]
mod fetch;
mod formats;
mod grade;
mod server;
