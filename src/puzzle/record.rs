//! The record: a puzzle with all that is known about it.

use serde_json::{Map, Value};

use super::{Check, Draft, Grade, Origin, Source};

/// A puzzle with all that is known about it. With serde it is the JSON object that
/// `schemas/puzzle.schema.json` describes.
///
/// ```
/// let text = r#"{"version":1,"id":"tiny","size":4,"givens":"1....2....3....4","shelf":"B"}"#;
/// let record: cagewright::Record = serde_json::from_str(text)?;
/// assert_eq!(record.draft.shape.size(), 4);
/// assert_eq!(serde_json::to_string(&record)?, text);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Record {
    /// The puzzle's name. Readers make one from the file's name where the file gives none.
    pub id: String,
    /// The puzzle itself.
    pub draft: Draft,
    /// Where it came from.
    pub source: Source,
    /// The user's own fields and columns, kept as they came.
    pub meta: Map<String, Value>,
    /// What verifying found.
    pub check: Option<Check>,
    /// What grading found.
    pub grade: Option<Grade>,
    /// Top-level fields that this version does not know, kept as they came.
    pub(crate) other: Map<String, Value>,
    pub(crate) origin: Option<Origin>,
}

impl Record {
    /// The version of the record that this release writes, and the newest that it reads.
    pub const VERSION: u32 = 1;

    /// A record that holds a puzzle and nothing else.
    pub fn new(id: impl Into<String>, draft: Draft) -> Record {
        Record {
            id: id.into(),
            draft,
            ..Record::default()
        }
    }

    /// Where to send a reader for this puzzle: `file:line`, or failing that its id.
    pub(crate) fn place(&self) -> String {
        match &self.origin {
            Some(origin) => format!("{}:{}", origin.listing.file, origin.line),
            None => self.id.clone(),
        }
    }
}
