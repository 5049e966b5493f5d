//! Reading and writing puzzles: one file a format, and one table that lists them.
//!
//! Bytes become text in `decode`, `detect` picks a row of the `table`, and `batch` cuts the text
//! into pieces that can be parsed on any thread. A format's own file sees only a [`Page`].

mod arrows;
mod batch;
mod cage_csv;
mod cage_list;
mod cage_map;
mod cages;
mod columns;
mod csv;
mod decode;
mod detect;
mod drawn;
mod dzn;
mod error;
mod grid;
mod holds;
mod iss;
mod json;
mod json_cages;
mod jsonl;
mod jsudoku;
pub(crate) mod limits;
mod line;
mod link;
pub(crate) mod minizinc;
mod object;
mod open;
mod opensudoku;
mod page;
mod parquet;
mod plain;
mod reader;
mod retype;
mod salam;
mod sdk;
pub(crate) mod site;
mod solo;
mod ss;
mod symbols;
mod table;
#[cfg(test)]
mod tests;
mod value;
mod writer;
mod xlsx;

pub use error::{ReadError, WriteError};
pub use reader::{ReadOptions, Reader, read, read_str};
pub use table::Format;
pub use writer::Writer;

pub(crate) use batch::{Batch, Batches};
pub(crate) use cage_map::template;
pub(crate) use csv::inert_text;
pub(crate) use error::{Code, Fault};
pub(crate) use holds::{Feature, Features};
#[cfg(feature = "fetch")]
pub(crate) use link::{linked_puzzle, sudokupad::short_id};
pub(crate) use open::{Input, uncompressed_name};
pub(crate) use page::{Collector, Item};
pub(crate) use retype::{Replacement, retype};
pub(crate) use writer::{Binder, Joined, safe_file_stem};

use detect::{Fit, Head};
use error::Refusal;
use page::Page;
