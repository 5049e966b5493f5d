//! Reading and writing puzzles: one file a format, and one table that lists them.
//!
//! Bytes become text in `decode`, `detect` picks a row of the `table`, and `batch` cuts the text
//! into pieces that can be parsed on any thread. A format's own file sees only a [`Page`].

mod batch;
mod cage_csv;
mod cages;
mod decode;
mod detect;
mod error;
mod grid;
mod holds;
mod jsonl;
pub(crate) mod limits;
mod line;
mod open;
mod page;
mod plain;
mod reader;
mod retype;
mod salam;
mod symbols;
mod table;
mod writer;

pub use error::{ReadError, WriteError};
pub use reader::{ReadOptions, Reader, read, read_str};
pub use table::Format;
pub use writer::Writer;

pub(crate) use batch::{Batch, Batches};
pub(crate) use holds::{Feature, Features};
pub(crate) use open::{Input, uncompressed_name};
pub(crate) use page::{Collector, Item};
pub(crate) use retype::{Replacement, retype};
pub(crate) use writer::{Binder, Joined, safe_file_stem};

use detect::{Fit, Head};
use error::{Code, Fault, Refusal};
use page::Page;
