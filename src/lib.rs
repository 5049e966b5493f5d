//! Reads, checks, repairs and grades Sudoku and Killer Sudoku.
//!
//! Everything works on a [`Record`]: a puzzle as it was read, which is its [`Draft`], and all that is
//! known about it.
//!
//! ```
//! use cagewright::{Format, GradeOptions, Level, Writer};
//!
//! let mut records = cagewright::read_str("1.3..4.22.4..3.1")?;
//! let mut writer = Writer::new(Vec::new(), Format::JSONL)?;
//! for record in &mut records {
//!     match cagewright::grade(record, &GradeOptions::default()) {
//!         Ok(grade) => record.grade = Some(grade),
//!         Err(check) => eprintln!("{}", check.problems[0].message),
//!     }
//!     writer.write(record)?;
//! }
//! assert_eq!(records[0].grade.as_ref().and_then(|grade| grade.level), Some(Level::Easy));
//! assert!(String::from_utf8(writer.finish()?)?.contains(r#""level":"easy""#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | read any format | [`read`], [`read_str`], [`ReadOptions`] |
//! | write one | [`Writer`], [`Format`] |
//! | check and repair | [`verify()`], [`verify_and_suggest`] |
//! | solve | [`solve`] |
//! | grade | [`grade()`], [`GradeOptions`] |
//! | download | `Fetch`, with the `fetch` feature |
//!
//! # Features
//!
//! All are on by default. With none, the crate has no network stack.
//!
//! | Feature | Adds |
//! |---|---|
//! | `fetch` | Downloading, over HTTP or through a browser |
//! | `parquet` | Reading and writing Parquet |
//! | `pictures` | PNG and PDF output in the command |
//! | `xlsx` | Reading Excel workbooks |
//! | `zstd` | Reading and writing `.zst` |

#[doc(hidden)]
pub mod cli;
mod dataset;
mod experiment;
#[cfg(feature = "fetch")]
mod fetch;
mod format;
mod grade;
mod puzzle;
mod render;
mod rules;
mod search;
mod verify;

#[cfg(feature = "fetch")]
pub use fetch::{BrowserUse, Fetch, FetchError, Fetched};
pub use format::{Format, ReadError, ReadOptions, Reader, WriteError, Writer, read, read_str};
pub use grade::{GradeOptions, grade};
pub use puzzle::{
    Cage, Cell, Check, Digit, Draft, Grade, Grid, GridError, Layout, Level, Problem, Record,
    Repair, RuleUse, Shape, ShapeError, Source, Status,
};
pub use rules::UnknownRule;
pub use verify::{solve, verify, verify_and_suggest};
