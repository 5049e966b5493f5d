//! Pictures and pages: a puzzle for the terminal, as SVG, PNG and PDF.
//!
//! A [`Figure`] says what to show. [`terminal`] draws it in characters, and [`board`] lays it out as
//! a [`scene::Scene`] of lines and text, which each picture format then writes down.

pub(crate) mod board;
mod figure;
#[cfg(feature = "pictures")]
mod font;
mod outline;
#[cfg(feature = "pictures")]
pub(crate) mod pdf;
#[cfg(feature = "pictures")]
pub(crate) mod png;
pub(crate) mod scene;
pub(crate) mod svg;
pub(crate) mod terminal;

pub(crate) use figure::Figure;
