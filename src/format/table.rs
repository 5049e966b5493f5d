//! The table of formats. Detection, `--from`, `--to`, `cagewright formats` and the manual all use it.

use std::fmt;
use std::fs::File;

use super::batch::Parser;
use super::page::Context;
use super::*;
use crate::puzzle::Record;

/// Where two formats fit an input equally and surely, the earlier one has it.
static TABLE: &[&Spec] = &[
    &jsonl::FORMAT,
    &json::FORMAT,
    &opensudoku::FORMAT,
    &site::FORMAT,
    &dzn::FORMAT,
    &cage_map::FORMAT,
    &salam::FORMAT,
    &cage_csv::FORMAT,
    &drawn::FORMAT,
    &sdk::FORMAT,
    &jsudoku::FORMAT,
    &iss::FORMAT,
    &solo::FORMAT,
    &arrows::FORMAT,
    &csv::FORMAT,
    &link::fpuzzles::FORMAT,
    &link::sudokuwiki::FORMAT,
    &link::exchange::FORMAT,
    &link::sudokupad::FORMAT,
    &cage_list::FORMAT,
    &line::FORMAT,
    &grid::FORMAT,
    &ss::FORMAT,
    &parquet::FORMAT,
    &xlsx::FORMAT,
    &minizinc::FORMAT,
];

/// All that is known about a format. Each format's file has one.
pub(super) struct Spec {
    pub(super) name: &'static str,
    /// What it is, in one line.
    pub(super) about: &'static str,
    /// The extensions of its files. It is written with the first.
    pub(super) extensions: &'static [&'static str],
    pub(super) holds: Features,
    /// The sizes that it holds; empty for all.
    pub(super) sizes: &'static [usize],
    pub(super) reading: Reading,
    pub(super) writing: Writing,
}

#[derive(Clone, Copy)]
pub(super) enum Reading {
    No,
    Text {
        fit: fn(&Head) -> Fit,
        open: fn(&Head) -> Result<Parser, Fault>,
        /// Whether the text holds the user's data, so that look-alike characters must stay.
        verbatim: bool,
    },
    Binary {
        magic: &'static [u8],
        open: fn(File, Context) -> Result<Box<dyn Batches>, Fault>,
    },
}

impl Reading {
    pub(super) const fn text(
        fit: fn(&Head) -> Fit,
        open: fn(&Head) -> Result<Parser, Fault>,
    ) -> Reading {
        Reading::Text {
            fit,
            open,
            verbatim: false,
        }
    }
}

/// Appends one puzzle, which has passed the format's `holds` and `sizes`.
pub(super) type Encoder = fn(&Record, &mut Vec<u8>) -> Result<(), Refusal>;

#[derive(Clone, Copy)]
pub(super) enum Writing {
    No,
    /// A file holds one puzzle.
    One(Encoder),
    Many(Encoder, fn() -> Box<dyn Binder>),
}

/// A way to write puzzles down, such as `csv` or `salam`. `cagewright formats` lists them.
///
/// ```
/// use cagewright::Format;
///
/// let salam = Format::named("salam").unwrap();
/// assert!(salam.can_read() && salam.can_write());
/// assert!(Format::all().any(|format| format == salam));
/// ```
#[derive(Clone, Copy)]
pub struct Format(pub(super) &'static Spec);

impl Format {
    /// The record itself, one a line.
    pub const JSONL: Format = Format(&jsonl::FORMAT);

    /// What a `.txt` file gets when no format is named.
    pub(crate) const PLAIN: Format = Format(&plain::PLAIN);

    /// The puzzle laid out for a person.
    pub(crate) const READABLE: Format = Format(&plain::READABLE);

    /// Every format.
    pub fn all() -> impl Iterator<Item = Format> + Clone {
        TABLE.iter().map(|spec| Format(spec))
    }

    /// The format that `--from` and `--to` call by this name.
    pub fn named(name: &str) -> Option<Format> {
        Format::all().find(|format| format.name().eq_ignore_ascii_case(name))
    }

    /// Its name for `--from` and `--to`.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// Whether it can be read.
    pub fn can_read(self) -> bool {
        !matches!(self.0.reading, Reading::No)
    }

    /// Whether it can be written.
    pub fn can_write(self) -> bool {
        !matches!(self.0.writing, Writing::No)
    }

    /// The format that an extension stands for. `txt` stands for none, since so many use it.
    pub(crate) fn for_extension(extension: &str) -> Option<Format> {
        let claims = |format: &Format| {
            format
                .0
                .extensions
                .iter()
                .any(|own| own.eq_ignore_ascii_case(extension))
        };
        let claimed = Format::all()
            .find(claims)
            .filter(|_| !extension.eq_ignore_ascii_case("txt"));
        Format::named(extension).or(claimed)
    }

    pub(crate) fn about(self) -> &'static str {
        self.0.about
    }

    /// The extension that its files are written with.
    pub(crate) fn extension(self) -> &'static str {
        self.0.extensions.first().unwrap_or(&"txt")
    }

    pub(crate) fn holds(self) -> Features {
        self.0.holds
    }

    /// The sizes that it holds; empty for all.
    pub(crate) fn sizes(self) -> &'static [usize] {
        self.0.sizes
    }

    /// Whether a file of it has room for one puzzle only.
    pub(crate) fn holds_one(self) -> bool {
        matches!(self.0.writing, Writing::One(_))
    }

    /// Whether its bytes would upset a terminal.
    pub(crate) fn is_binary(self) -> bool {
        matches!(self.0.reading, Reading::Binary { .. })
    }

    /// Appends a puzzle for this format's binder, and returns the notes that were dropped.
    pub(crate) fn encode(self, record: &Record, out: &mut Vec<u8>) -> Result<Features, WriteError> {
        let (Writing::One(encode) | Writing::Many(encode, _)) = self.0.writing else {
            return Err(WriteError::ReadOnly(self.name()));
        };
        let (start, size) = (out.len(), record.draft.shape.size());
        let dropped = self.0.holds.admit(record).and_then(|dropped| {
            if !self.0.sizes.is_empty() && !self.0.sizes.contains(&size) {
                return Err(Refusal(format!("a {size}×{size} grid")));
            }
            encode(record, out).map(|()| dropped)
        });
        dropped.map_err(|Refusal(what)| {
            out.truncate(start);
            WriteError::CannotHold {
                format: self.name(),
                what,
            }
        })
    }

    pub(crate) fn binder(self) -> Result<Box<dyn Binder>, WriteError> {
        match self.0.writing {
            Writing::No => Err(WriteError::ReadOnly(self.name())),
            Writing::One(_) => Ok(Joined::tight()),
            Writing::Many(_, binder) => Ok(binder()),
        }
    }

    /// The name, less its extension, of the file that holds just the puzzle with this id.
    pub(crate) fn file_stem(self, id: &str) -> String {
        if self.name() == cage_csv::FORMAT.name {
            cage_csv::file_stem(id)
        } else {
            id.to_owned()
        }
    }

    pub(super) fn fit(self, head: &Head) -> Fit {
        match self.0.reading {
            Reading::Text { fit, .. } => fit(head),
            Reading::No | Reading::Binary { .. } => Fit::No,
        }
    }

    pub(super) fn in_context(self, context: Context) -> Context {
        let keeps_source = self.0.holds == Features::ALL && self.name() != "csv";
        Context {
            format: self.name(),
            keeps_source,
            ..context
        }
    }
}

impl PartialEq for Format {
    fn eq(&self, other: &Format) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Format {}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Format").field(&self.name()).finish()
    }
}
