//! A place in the grid.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A cell, as its index in the bounding square: row by row from 0 at the top left.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(transparent)]
pub struct Cell(u16);

impl Cell {
    /// Stands in a draft for coordinates that lie in no grid, such as column 10 of 9.
    pub(crate) const OUTSIDE: Cell = Cell(u16::MAX);

    /// The cell with this index. Whether a grid has it is for [`Shape::contains`] to say.
    ///
    /// [`Shape::contains`]: crate::Shape::contains
    #[inline]
    pub const fn new(index: u16) -> Cell {
        Cell(index)
    }

    /// The index, row by row from 0.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The cell at a position in a bit set or a table.
    #[inline]
    pub(crate) const fn from_index(index: usize) -> Cell {
        debug_assert!(index <= u16::MAX as usize);
        Cell(index as u16)
    }
}
