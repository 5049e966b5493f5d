//! The model: digits, cells, geometry, cages and the record. It imports no other module.

mod bits;
mod cage;
mod cell;
mod check;
pub(crate) mod combinations;
mod digit;
mod draft;
mod geometry;
mod grade;
mod grid;
mod notation;
mod origin;
mod record;
mod region;
mod set;
mod shape;
mod sound;
mod source;
mod turn;
mod wire;
pub(crate) mod words;

pub use cage::Cage;
pub use cell::Cell;
pub use check::{Check, Problem, Repair, Status};
pub use digit::Digit;
pub use draft::Draft;
pub use grade::{Grade, Level, RuleUse};
pub use grid::{Grid, GridError};
pub use record::Record;
pub use shape::{Layout, Shape, ShapeError};
pub use source::Source;

pub(crate) use bits::{Bits, Narrow, Wide, Width, with_width};
pub(crate) use geometry::{Geometry, House, HouseId, HouseKind, HouseName};
pub(crate) use notation::Notation;
pub(crate) use origin::{CageMarks, GivenMarks, Listing, Marks, Origin, Span};
pub(crate) use region::Region;
pub(crate) use set::{CellSet, DigitSet};
pub(crate) use sound::Puzzle;
pub(crate) use turn::Turn;
