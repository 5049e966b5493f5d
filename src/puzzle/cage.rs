//! A group of cells with a sum.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Cell, Shape};

/// Cells whose digits all differ and add up to a sum.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Cage {
    /// What the digits add up to. Only a freeform puzzle may leave it out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sum: Option<u32>,
    /// The cells, ascending.
    pub cells: Vec<Cell>,
}

impl Cage {
    /// A cage of these cells, which it puts in ascending order.
    pub fn new(sum: Option<u32>, cells: impl IntoIterator<Item = Cell>) -> Cage {
        let mut cells: Vec<Cell> = cells.into_iter().collect();
        cells.sort_unstable();
        Cage { sum, cells }
    }

    /// The cells in groups that are joined by edges: one group for a connected cage.
    pub(crate) fn pieces(&self, shape: Shape) -> Vec<Vec<Cell>> {
        let mut left = self.cells.clone();
        let mut pieces = Vec::new();
        while !left.is_empty() {
            let mut piece = vec![left.remove(0)];
            let mut reached = 0;
            while let Some(&cell) = piece.get(reached) {
                let touches = |other: &mut Cell| shape.neighbours(cell).any(|near| near == *other);
                piece.extend(left.extract_if(.., touches));
                reached += 1;
            }
            piece.sort_unstable();
            pieces.push(piece);
        }
        pieces
    }

    /// Puts cages in the record's order: cells ascending, and cages by their first cell.
    pub(crate) fn sort_all(cages: &mut [Cage]) {
        for cage in cages.iter_mut() {
            cage.cells.sort_unstable();
        }
        cages.sort_by_key(|cage| cage.cells.first().copied());
    }
}
