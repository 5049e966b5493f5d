//! Pictures and pages: a puzzle for the terminal, as SVG, PNG and PDF.
//!
//! A [`Figure`] says what to show. [`terminal`] draws it in characters, and [`board`] lays it out as
//! a [`scene::Scene`] of lines and text, which each picture format then writes down.

pub(crate) mod board;
pub(crate) mod chart;
pub(crate) mod explain;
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

use crate::puzzle::Record;

/// The heading of a puzzle: its title or id, and its author.
pub(crate) fn title(record: &Record) -> String {
    let name = record.source.title.as_ref().unwrap_or(&record.id);
    record
        .source
        .author
        .as_ref()
        .map_or_else(|| name.clone(), |author| format!("{name}, by {author}"))
}
