//! Tests that drive the real binary: one module for each command or topic.

mod support;

mod convert;
