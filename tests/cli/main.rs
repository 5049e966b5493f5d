//! Tests that drive the real binary: one module for each command or topic.

mod support;

mod convert;
mod dataset;
mod experiment;
mod explain;
#[cfg(feature = "fetch")]
mod explain_page;
mod faults;
#[cfg(feature = "fetch")]
mod fetch;
mod formats;
mod generate;
mod grade;
mod layout;
mod manual;
mod server;
mod show;
mod solve;
mod stored;
mod verify;
