//! Reads, checks, repairs and grades Sudoku and Killer Sudoku.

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
